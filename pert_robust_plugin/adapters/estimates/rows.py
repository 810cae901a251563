"""Finding the tables of estimates in a file, and reading their rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.estimates.conventions import FORMAT_PATTERN, FORMAT_VERSION
from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, Uncalculated, quoted, text_of
from pert_robust_plugin.adapters.sheets.files.opening import Grid, read_grids
from pert_robust_plugin.adapters.sheets.grammar.durations import Length, Units, parse_length
from pert_robust_plugin.adapters.sheets.grammar.headers import (
    POINTS,
    SURE,
    Header,
    languages_of,
    read_header,
    symbol_columns,
)
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing
from pert_robust_plugin.adapters.sheets.plan.task_durations import plan_units
from pert_robust_plugin.model import Estimate, Plan, PlanError, Remedy, Task, limits

_KEYS = ("uid", "id", "wbs", "name")
_ROWS_SEARCHED = 50


@dataclass(frozen=True)
class Table:
    grid: Grid
    header_row: int
    columns: Mapping[str, int]
    units: Mapping[str, Units]
    """How to read each column of lengths."""

    def header(self, role: str) -> str:
        return text_of(self.grid.rows[self.header_row][self.columns[role]])


@dataclass(frozen=True, eq=False)
class Row:
    table: Table
    number: int

    def cell(self, role: str) -> Cell:
        if role not in self.table.columns:
            return ""
        cell = self.table.grid.rows[self.number][self.table.columns[role]]
        if isinstance(cell, Uncalculated):
            raise self.error(role, "the formula has no saved result. Recalculate the workbook and save it.")
        return cell

    def text(self, role: str) -> str:
        return text_of(self.cell(role))

    @property
    def place(self) -> str:
        return self.table.grid.row_name(self.number)

    @property
    def is_blank(self) -> bool:
        return all(is_nothing(self.text(role)) for role in POINTS)

    def error(self, role: str, problem: str, *remedies: Remedy) -> PlanError:
        return self.table.grid.error(self.number, self.table.columns[role], problem, *remedies)

    def estimate(self, task: Task) -> Estimate:
        points = {role: minutes for role in POINTS if (minutes := self.minutes(role, task)) is not None}
        for low, high in pairwise(points):
            if points[low] > points[high]:
                more, less = (f'{quoted(self.cell(r))} under "{self.table.header(r)}"' for r in (low, high))
                raise self.error(
                    low, f"task {task.label} has {more}, which is more than {less}. Correct one of them."
                )
        return Estimate(**points)

    def minutes(self, role: str, task: Task) -> float | None:
        """In the task's own kind of time: a day of an elapsed task is 24 hours."""
        cell = self.cell(role)
        if cell == "":
            return None
        units = self._units(role, task)
        try:
            length = parse_length(cell, units)
            if length is not None:
                _check(length, cell, task)
        except CellError as error:
            raise self.error(role, f"task {task.label}: {error.problem}", *error.remedies) from None
        # Days that were written as fractions come back to the very same minutes.
        return None if length is None else round(length.minutes, 6)

    def planned_minutes(self, task: Task) -> float | None:
        """The duration that the sheet shows for information, so a fault in it is none."""
        try:
            return self.minutes("duration", task)
        except PlanError:
            return None

    def _units(self, role: str, task: Task) -> Units:
        units = self.table.units[role]
        if word := self.text("unit"):
            try:
                unit = units.unit_of(word, 1)
            except CellError as error:
                raise self.error("unit", error.problem, *error.remedies) from None
            if unit is None:
                raise self.error("unit", f'"{word}" is not a unit of time. Write days, hours or weeks.')
            if task.elapsed and word.lower().startswith("working"):
                raise self.error(
                    "unit",
                    f"task {task.label} now runs in elapsed time, nights and weekends included. "
                    'Estimate it so, and write "elapsed days" here.',
                )
            units = units if unit == units.default else replace(units, default=unit)
        return units.on_the_clock() if task.elapsed else units


def _check(length: Length, cell: Cell, task: Task) -> None:
    if length.elapsed and not task.elapsed:
        raise CellError(
            f"{quoted(cell)} is in elapsed time, but the task runs in working time. "
            "Estimate it in working days, and correct its unit."
        )
    if length.minutes > limits.DURATION_MINUTES:
        raise CellError(f"{quoted(cell)} is beyond the limit of 1,000 years. Correct the cell.")


def read_rows(plan: Plan, name: str, content: bytes, options: ReadOptions) -> list[Row]:
    """Those of every visible sheet with a table of estimates, so that each team can have its own."""
    grids = [grid for grid in read_grids(name, content, options) if not grid.hidden]
    tables = [table for grid in grids if (table := find_table(grid, plan, options))]
    if not tables:
        raise PlanError(
            f"{name}: no table of estimates was found. It needs a column headed ID or Unique ID and one "
            "headed Pessimistic.",
            Remedy("For such a workbook, use {command}.", command="estimates"),
        )
    return [row for table in tables for row in rows_of(table)]


def rows_of(table: Table) -> Iterator[Row]:
    for number in range(table.header_row + 1, len(table.grid.rows)):
        row = Row(table, number)
        is_header = row.text("pessimistic") == table.header("pessimistic")
        if not is_header and (any(row.text(key) for key in _KEYS) or not row.is_blank):
            yield row


def find_table(grid: Grid, plan: Plan, options: ReadOptions) -> Table | None:
    for number, cells in enumerate(grid.rows[:_ROWS_SEARCHED]):
        texts = [text_of(cell) for cell in cells]
        if (mark := FORMAT_PATTERN.search(" ".join(texts))) and int(mark[1]) > FORMAT_VERSION:
            raise PlanError(
                f"{grid.title}: a newer pert-robust wrote this sheet (format {mark[1]}). Upgrade pert-robust."
            )
        headers = [read_header(text) for text in texts]
        ranked = _ranked_columns(headers)
        if "pessimistic" in ranked and not ranked.keys().isdisjoint(_KEYS):
            for role in POINTS:
                if len(ranked.get(role, ())) > 1:
                    first, second = ranked[role][:2]
                    problem = f'"{texts[second]}" and "{texts[first]}" name the same estimate. Rename one.'
                    raise grid.error(number, second, problem)
            columns = {role: best[0] for role, best in ranked.items()}
            return Table(grid, number, columns, _column_units(grid, number, columns, headers, plan, options))
    return None


def _ranked_columns(headers: Sequence[Header]) -> dict[str, list[int]]:
    """For each role, the columns whose headers fit it best."""
    scored: dict[str, dict[int, int]] = {}
    for column, header in enumerate(headers):
        if header.scores:
            role = max(header.scores, key=header.scores.__getitem__)
            if header.scores[role] >= SURE or role == "unit":
                scored.setdefault(role, {})[column] = header.scores[role]
    ranked = {
        role: [column for column, score in scores.items() if score == max(scores.values())]
        for role, scores in scored.items()
    }
    if "expected" in ranked:
        ranked.setdefault("likely", ranked["expected"])
    if "pessimistic" not in ranked:
        ranked.update({role: [column] for role, column in symbol_columns(headers).items()})
    if "id" not in ranked and "wbs" in ranked:
        ranked["id"] = ranked["wbs"]
    return ranked


def _column_units(
    grid: Grid,
    header_row: int,
    columns: Mapping[str, int],
    headers: Sequence[Header],
    plan: Plan,
    options: ReadOptions,
) -> dict[str, Units]:
    lengths = {role: columns[role] for role in (*POINTS, "duration") if role in columns}
    cells = (row[column] for row in grid.rows[header_row + 1 :] for column in lengths.values())
    units = plan_units(plan, options, languages_of(headers), cells)
    named = {}
    for role, column in lengths.items():
        try:
            named[role] = units.unit_of(headers[column].unit, 1) if headers[column].unit else None
        except CellError as error:
            raise grid.error(header_row, column, error.problem, *error.remedies) from None
    # A unit that heads just one of the columns is meant for them all.
    shared = next((unit for unit in named.values() if unit), units.default)
    return {role: replace(units, default=unit or shared) for role, unit in named.items()}
