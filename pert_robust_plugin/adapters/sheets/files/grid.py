"""What every spreadsheet format is read into."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from pert_robust_plugin.adapters.addresses import column_letters
from pert_robust_plugin.adapters.layout import TextFormat
from pert_robust_plugin.adapters.sheets.files.cells import Cell, fold
from pert_robust_plugin.model import Notice, PlanError, Remedy, limits, list_some

Place = tuple[int, int]
"""A row and a column."""


@dataclass
class Grid:
    """One sheet. `rows` starts at A1, its rows are equally long, and a blank cell is ""."""

    name: str
    rows: list[list[Cell]]
    source: str = ""
    """The file's name."""
    hidden: bool = False
    indents: dict[Place, int] = field(default_factory=dict)
    """Where a cell's format indents it."""
    row_levels: dict[int, int] = field(default_factory=dict)
    """The depth of rows that are grouped."""
    field_counts: Sequence[int] = ()
    """In delimited text, how many fields each row had."""
    epoch: datetime = datetime(1899, 12, 30)
    """The date with the serial number 0."""
    row_labels: Sequence[str] = ()
    """For a table that is not from a file: what its rows are called, from below its header."""
    bold: set[Place] = field(default_factory=set)
    moving: set[Place] = field(default_factory=set)
    """The cells whose formulas follow the day on which the file is opened."""
    active: bool = False
    """The workbook was saved with this sheet in front."""
    result_columns: frozenset[int] = frozenset()
    """Those that an earlier run wrote, once they have been blanked."""
    merged: Sequence[tuple[Place, Place]] = ()
    """The first and last cell of each merged range. Only the first holds the value."""
    saved: date | None = None
    """The day on which the file was last saved, where it says."""
    guessed_years: dict[int, tuple[int, str]] = field(default_factory=dict)
    """Column → the year given to the first of its dates that had none, and what that went by."""
    fills: dict[Place, str] = field(default_factory=dict)
    """The colour behind a cell, by any name that tells it from others."""
    groups_are_outline: bool = False
    """The sheet says that a group's summary stands above it. Rows are also grouped just to hide them."""

    @property
    def title(self) -> str:
        return f'{self.source}, sheet "{self.name}"' if self.name else self.source

    def row_name(self, row: int) -> str:
        if self.row_labels:
            return self.row_labels[row - 1] if row else "header"
        return f'sheet "{self.name}", row {row + 1}' if self.name else f"row {row + 1}"

    def error(self, row: int, column: int, problem: str, *remedies: Remedy) -> PlanError:
        place = f"cell {column_letters(column)}{row + 1}"
        if self.row_labels:
            place = f'{self.row_name(row)}, "{self.rows[0][column]}"'
        return PlanError(f"{self.title}, {place}: {problem}", *remedies)


@dataclass(frozen=True)
class Book:
    grids: list[Grid]
    suffix: str
    """What the content is: ".xlsx", ".xlsm", ".xls", ".ods", or ".csv" for any delimited text."""
    text_format: TextFormat | None = None
    notices: tuple[Notice, ...] = ()
    links: Grid | None = None
    """A graph's edges. Its nodes are the one grid, and each of them is a task."""
    read_all: Callable[[], list[Grid]] | None = None
    """Given where `grids` is only the sheet that was asked for."""
    sheet_names: Sequence[str] = ()

    def every_sheet(self) -> list[Grid]:
        return self.read_all() if self.read_all else self.grids


def sheet_named(source: str, names: Sequence[str], wanted: str) -> str:
    """The sheet that the option means: its name in any case, or its number."""
    wanted = str(wanted)
    matches = [name for name in names if name == wanted]
    matches += [name for name in names if fold(name).strip() == fold(wanted).strip()]
    matches += [name for number, name in enumerate(names, 1) if str(number) == wanted]
    if not matches:
        there = list_some([f'"{name}"' for name in names], 20)
        remedy = Remedy(f"Give {{option}} one of {there}.", "sheet", choices=tuple(names))
        raise PlanError(f'{source}: there is no sheet "{wanted}".', remedy)
    return matches[0]


def check_area(title: str, height: int, width: int, cells_before: int = 0) -> int:
    """Refuses a sheet too large to lay out in memory; else returns the file's cells so far."""
    cells = cells_before + height * width
    remedy = (
        f"The values reach row {height:,} and column {column_letters(max(width - 1, 0))}. "
        "Delete stray cells far from the table, or save the task list alone."
    )
    limits.refuse_above(limits.CELLS, cells, "cells", title, remedy)
    return cells


def check_text(source: str, size: int) -> None:
    limits.refuse_above(limits.UNPACKED_BYTES, size, "unpacked bytes", source, "Save the task list alone.")
