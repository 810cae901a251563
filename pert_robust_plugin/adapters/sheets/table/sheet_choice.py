"""Which sheet holds the task list, and what became of the others."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from pert_robust_plugin.adapters.earlier_results import earlier_columns
from pert_robust_plugin.adapters.layout import MERGE_SHEET, SUMMARY_SHEET, SUMMARY_TITLE
from pert_robust_plugin.adapters.sheets.files.cells import Cell, quoted, text_of
from pert_robust_plugin.adapters.sheets.files.grid import Grid
from pert_robust_plugin.adapters.sheets.grammar.headers import LINKS, POINTS
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import means, words_of
from pert_robust_plugin.adapters.sheets.table.contents import is_words
from pert_robust_plugin.adapters.sheets.table.corrections import Corrections, locate
from pert_robust_plugin.adapters.sheets.table.guessed_columns import guess_columns, guess_table
from pert_robust_plugin.adapters.sheets.table.header_row import (
    agreement,
    best_table,
    candidates,
    headers_down,
    table_size,
)
from pert_robust_plugin.adapters.sheets.table.merged_dates import share_merged_dates
from pert_robust_plugin.adapters.sheets.table.name_columns import find_names
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import PlanError, Remedy, list_some

_ROWS_COUNTED = 2000
_IN_FRONT = "the file was saved with it in front"


@dataclass
class SheetChoice:
    """It keeps what it has found, so that a refusal can show that much."""

    source: str
    grids: Sequence[Grid]
    corrections: Corrections
    complete: Callable[[Grid], Grid]
    """Writes out a sheet's short dates."""
    tables: list[Table] = field(default_factory=list)
    """The best of each sheet that has one."""
    chosen: Table | None = None
    link_sheet: str | None = None

    def find(self) -> Table:
        grids = [grid for grid in self.grids if any(text_of(cell) for row in grid.rows for cell in row)]
        grids = [
            self.complete(_without_results(grid))
            for grid in grids
            if not _is_our_summary(grid) and grid.name != MERGE_SHEET
        ]
        if not grids:
            raise PlanError(
                f"{self.source}: there are no tasks, only empty cells. Check that this is the right file."
            )
        tables = [table for grid in grids if (table := best_table(grid, self.corrections))]
        self.tables = [table for table in tables if table.header_row not in headers_down(table.grid)]
        if not any(table.has_lengths and table.has_links for table in self.tables):
            self._add_guesses(grids)
        if not self.tables:
            raise _no_table(grids[0].title if len(grids) == 1 else self.source, grids)
        table = self._choose()
        if table.has_lengths and table.has_links:
            guess_columns(table)
        _check(table)
        find_names(table)
        share_merged_dates(table)
        return table

    def _add_guesses(self, grids: Sequence[Grid]) -> None:
        across = next(filter(headers_down, grids), None)
        if across and not any(table.is_dated for table in self.tables):
            raise PlanError(
                f"{across.title}: the tasks seem to run across the columns. Give each task a row (in Excel: Copy, "
                "Paste Special, Transpose) under the headers ID, Duration and Predecessors.",
                Remedy("Or choose another sheet with {option}.", "sheet"),
            )
        for table in self.tables:
            guess_columns(table)
        is_found = any(table.has_lengths and table.is_schedule for table in self.tables)
        if not is_found and self.corrections.header_row is None:
            guessed = [own for grid in grids if (own := guess_table(grid, self.corrections))]
            headed = [table for table in self.tables if table.has_lengths]
            self.tables = [table for table in guessed if table.has_links] or headed or guessed or self.tables

    def _choose(self) -> Table:
        best = max(map(_rank, self.tables))
        equals = [table for table in self.tables if _rank(table) == best]
        self.chosen = table = equals[0]
        reason = "it has the fullest task list"
        dated = [other for other in self.tables if other.is_dated and _rank(other)[:-1] == best[:-1]]
        in_front = [other for other in dated if other.grid.active and 3 * _size(other) >= _size(table)]
        if in_front and not table.is_dated:
            # Links without dates, or dates without links: either may be the plan.
            self.chosen = table = in_front[0]
            reason = _IN_FRONT
        elif len(equals) > 1 and (table.is_dated or table.day_columns):
            longest = max(map(_size, equals))
            in_front = [table for table in equals if table.grid.active and 2 * _size(table) >= longest]
            self.chosen = table = max(in_front or equals, key=_size)
            reason = _IN_FRONT if in_front else "it has the longest list"
        elif len(equals) > 1 and table.has_lengths and table.has_links:
            reason = "they list the same tasks"
            if any(_fingerprint(other) != _fingerprint(table) for other in equals):
                raise PlanError(
                    f"{self.source}: the sheets {_names(equals)} each hold a task list.",
                    Remedy("Choose one with {option}.", "sheet", choices=tuple(t.grid.name for t in equals)),
                )
        others = [other for other in self.tables if other is not table and holds_tasks(other)]
        if others and all(map(_is_superseded, others)) and not _is_superseded(table):
            reason = "the others are named like old versions or examples"
        elif others and all(other.grid.hidden for other in others):
            reason = "the others are hidden"
        if others:
            choices = tuple(other.grid.name for other in (table, *others))
            table.ask("Which sheet holds the plan?", "sheet", choices, table.grid.name, reason)
        if shown := [other for other in others if not other.grid.hidden or _is_extract_of(table, other)]:
            table.warn(
                "several-sheets",
                f'Tasks are also listed on {_names(shown)}. Only "{table.grid.name}" was read: {reason}.',
                (),
                Remedy("{option} picks another sheet.", "sheet", choices=choices),
            )
        return table


def about_unread_starts(table: Table) -> str:
    for column in table.unread_columns:
        if "start" in table.headers[column].scores and (cells := table.sample(column)):
            has = f"{table.label(column)} has {quoted(cells[0])}"
            return f"Dates would do, but {has}: write whole dates, like 2027-01-04."
    return ""


def holds_tasks(table: Table) -> bool:
    return table.has_lengths and table.is_schedule and _size(table) > 0


def _is_our_summary(grid: Grid) -> bool:
    return grid.name.casefold().startswith(SUMMARY_SHEET.casefold()) and grid.rows[0][0] == SUMMARY_TITLE


def _without_results(grid: Grid) -> Grid:
    """With an earlier run's columns blank, so that a second run sees just what the first did."""
    for number, row in enumerate(grid.rows[:_ROWS_COUNTED]):
        texts = {column: cell for column, cell in enumerate(row) if isinstance(cell, str) and len(cell) > 5}
        if len(texts) > 1 and (ours := frozenset(earlier_columns(texts).values())):
            rows = [list(cells) for cells in grid.rows[number:]]
            for cells, column in product(rows, ours):
                cells[column] = ""
            return replace(grid, rows=[*grid.rows[:number], *rows], result_columns=ours)
    return grid


def _size(table: Table) -> int:
    return table_size(table, table.first_row + _ROWS_COUNTED)


def _is_extract_of(table: Table, other: Table) -> bool:
    """The other list is longer, and has many of this one's words."""
    own, theirs = (
        {cell for column in each.read_columns for cell in each.sample(column) if is_words(cell)}
        for each in (table, other)
    )
    return _size(other) > _size(table) and 3 * len(own & theirs) > len(own)


def _is_superseded(table: Table) -> bool:
    return any(means(word, "superseded") for word in words_of(table.grid.name))


def _rank(table: Table) -> tuple[int, ...]:
    return (
        table.has_lengths,
        _size(table) > 0,
        table.is_schedule,
        not table.grid.hidden,
        not _is_superseded(table),
        agreement(table),
        bool(table.result_columns),
        table.is_linked,
    )


def _names(tables: Sequence[Table]) -> str:
    return list_some([f'"{table.grid.name}"' for table in tables], 20)


def _fingerprint(table: Table) -> list[list[Cell]]:
    return [table.sample(column) for column in table.all_link_columns[:1]] or [[table.grid.name]]


def _check(table: Table) -> None:
    headers = list_some([f'"{title}"' for title in table.titles if title], 15)
    for role, wanted in table.corrections.columns.items():
        if not locate(wanted, table.titles):
            raise PlanError(
                f'{table.grid.title}: there is no column "{wanted}" to read as {role}.',
                Remedy(f"Give {{option}} a column letter or one of {headers}.", "column"),
            )
    if not table.has_lengths and not table.is_linked and table.date_columns:
        raise _one_date(table)
    if not table.has_lengths:
        raise PlanError(
            f"{table.grid.title}: none of the columns {headers} is known to hold durations.",
            Remedy(
                "Name it with {option}, or name a start and a finish, or the optimistic, likely and pessimistic.",
                "column",
                "duration=HEADER",
            ),
        )
    for role, other in table.rivals.items():
        first = table.link_columns[role][0] if role in LINKS else table.columns.get(role)
        if first is None or (role == "duration" and table.is_dated and "finish" in table.columns):
            continue  # Between two durations, the dates will judge.
        choices = (table.choice(role, first), table.choice(role, other))
        problem = f"both {table.label(first)} and {table.label(other)} could be the {role}, and they differ."
        if role in POINTS or not (role in ("start", "finish") or table.is_dated):
            remedy = Remedy("Choose one with {option}.", "column", f"{role}=LETTER", choices)
            raise PlanError(f"{table.grid.title}: {problem}", remedy)
        table.ask(f"Which column holds the {role}?", "column", choices, choices[0], "it stands first")
        remedy = Remedy("The first was read; for the other, use {option}.", "column", choices[1], choices)
        table.warn("column-not-read", f"B{problem[1:]}", (), remedy)
        table.doubts[other] = f"{table.label(first)} stands first"


def _one_date(table: Table) -> PlanError:
    lacking = "finish" if "start" in table.columns else "start"
    return PlanError(
        f"{table.grid.title}: the tasks have {table.label(table.date_columns[0])}, but no {lacking} and no "
        f"duration, so nothing says how long they take. Add a column {lacking.title()} or Duration and fill it in; "
        "in an export, include that field.",
        Remedy(
            "If the list has one under another header, name it with {option}.", "column", f"{lacking}=HEADER"
        ),
    )


def _no_table(place: str, grids: Sequence[Grid]) -> PlanError:
    tables = (table for grid in grids for table in candidates(grid, Corrections()) if "name" in table.columns)
    for table in tables:
        if advice := about_unread_starts(table):
            return PlanError(f"{table.grid.title}: nothing says when the tasks run. {advice}")
        if table.date_columns:
            return _one_date(table)
        if table.layout.name or len(table.columns) > 2:
            return PlanError(
                f"{table.grid.title}: the tasks have no start, finish or duration, so there is no schedule to work "
                "out. Add columns Start and Finish, or Duration and Predecessors; in an export, include those fields.",
                Remedy(
                    "If the list has them under other headers, name them with {option}.",
                    "column",
                    "start=HEADER",
                ),
            )
    return PlanError(
        f"{place}: no task table was found. It needs a header row with columns such as Task, Start and Finish, "
        "or ID, Duration and Predecessors.",
        Remedy("Add one, or name each column by header or letter, like {option}.", "column", "duration=B"),
    )
