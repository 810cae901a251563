"""A table's durations and estimates, each column in its own unit."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.sheets.files.cells import (
    Cell,
    CellError,
    decimal_option,
    decimal_shown_by,
    quoted,
    text_of,
)
from pert_robust_plugin.adapters.sheets.grammar.durations import (
    Length,
    Units,
    parse_length,
    parse_points,
    unit_named,
)
from pert_robust_plugin.adapters.sheets.grammar.headers import LENGTHS, POINTS, languages_of
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import lexicon, meanings, words_of
from pert_robust_plugin.adapters.sheets.plan.calendars import WorkingTime
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Estimate, Plan

_MANY_MINUTES = re.compile(r"(?<![\d.,])(?:1[3-9]|[2-9]\d|\d{3,}) ?m\b")


class Lengths(NamedTuple):
    duration: float | None = None
    estimate: Estimate | None = None
    elapsed: bool = False


def table_units(table: Table, options: ReadOptions, working: WorkingTime, delimiter: str) -> Units:
    """The unit of a bare number is the option, else what the headers, a remark above or the layout say."""
    rows = table.grid.rows[table.first_row :]
    cells = [row[column] for column in table.length_columns for row in rows if isinstance(row[column], str)]
    words = {word for cell in islice(cells, 300) for word in words_of(text_of(cell)) if word.isalpha()}
    headers = [table.headers[column] for column in table.read_columns]
    table.languages = languages_of(headers, words)
    decimal = decimal_option(options.decimal) or decimal_shown_by(set(cells))
    if decimal is None and delimiter == "," and not any("," in str(cell) for cell in cells):
        decimal = "."
    day, week = working.minutes_per_day, working.minutes_per_week
    in_minutes = any(_MANY_MINUTES.search(str(cell)) for cell in set(cells))
    units = Units("day", day, week, 4 * week, table.languages, decimal, m_is_minute=in_minutes)
    if options.unit is not None:
        return replace(units, default=unit_named(options.unit), fixed=True)
    stated = {header_unit(table, column, units) for column in table.length_columns} - {None}
    if not stated and table.unit_note:
        stated = {meanings("units", table.unit_note, table.languages)[0]}
    default = stated.pop() if len(stated) == 1 else None
    if not default and any(_layout_unit(table, column) for column in table.length_columns):
        default = unit_named(table.layout.unit)
    if default and default.startswith("elapsed_") and options.start is None and "start" not in table.columns:
        # With no dates there are no weekends, and day numbers count calendar days as they stand.
        return replace(units, default=default.removeprefix("elapsed_"), fixed=True)
    return replace(units, default=default or "day")


def _layout_unit(table: Table, column: int) -> str | None:
    layout, title = table.layout, table.titles[column]
    is_its_own = any(layout.gives(role, title) for role in ("duration", "effort", "remaining"))
    if not (layout.unit and is_its_own):
        return None
    # Someone may have typed days over an export's seconds.
    is_retyped = layout.unit == "seconds" and 0 < max(table.figures([column]), default=[0])[0] < 60
    return None if is_retyped else unit_named(layout.unit)


def plan_units(plan: Plan, options: ReadOptions, languages: frozenset[str], cells: Iterable[Cell]) -> Units:
    """For a table of lengths that goes with a plan, such as estimates or scenarios."""
    day = plan.minutes_per_day
    week = day * sum(map(bool, plan.calendar.week))
    decimal = decimal_option(options.decimal) or decimal_shown_by(cells)
    units = Units("day", day, week, 4 * week, languages, decimal)
    if options.unit is None:
        return units
    unit = unit_named(options.unit)
    # A dated list in calendar days has no elapsed tasks: their calendar counts every day.
    is_dated_list = (
        plan.reading is not None and plan.dates_only and not any(task.elapsed for task in plan.tasks)
    )
    return replace(units, default="day" if unit == "elapsed_day" and is_dated_list else unit, fixed=True)


def header_unit(table: Table, column: int, units: Units) -> str | None:
    if known := _layout_unit(table, column):
        return known
    word = table.headers[column].unit
    is_estimate = column == table.columns.get("optimistic") and word == "min"
    if not word or (
        is_estimate and all(table.headers[c].unit != word for c in table.length_columns if c != column)
    ):
        return None
    speakers = set[str]().union(*lexicon("units")[word].values())
    if len(word) < 3 and word.isascii() and speakers.isdisjoint({"en", *units.languages}):
        return None
    try:
        return units.unit_of(word, 0)
    except CellError as error:
        raise table.grid.error(table.first_row - 1, column, error.problem, *error.remedies) from None


def column_units(table: Table, column: int, units: Units) -> Units:
    return (
        units if units.fixed else replace(units, default=header_unit(table, column, units) or units.default)
    )


def row_units(table: Table, row: int, units: Units) -> Units:
    return _with_unit(units, table.cell(row, "unit"))


def read_lengths(table: Table, rows: Sequence[int], units: Units) -> list[Lengths]:
    nothing: list[tuple[Length, ...]] = [()] * len(rows)
    columns = [
        read_column(table, rows, role, units) if role in table.columns else nothing for role in LENGTHS
    ]
    known: dict[tuple[tuple[Length, ...], ...], Lengths] = {}
    lengths = []
    for row, *cells in zip(rows, *columns, strict=True):
        key = tuple(cells)
        if key not in known:
            known[key] = _combine(table, row, *key)
        lengths.append(known[key])
    return lengths


def read_column(table: Table, rows: Sequence[int], role: str, units: Units) -> list[tuple[Length, ...]]:
    column = table.columns[role]
    units = column_units(table, column, units)
    parser = parse_points if role == "duration" else _one_point
    if "unit" not in table.columns:
        return table.parse_column(rows, column, partial(parser, units=units))
    own = table.parse_column(rows, table.columns["unit"], partial(_with_unit, units))
    return [
        table.parse(row, column, partial(parser, units=unit)) for row, unit in zip(rows, own, strict=True)
    ]


def _one_point(cell: Cell, units: Units) -> tuple[Length, ...]:
    length = parse_length(cell, units)
    return () if length is None else (length,)


def _with_unit(units: Units, cell: Cell) -> Units:
    if not re.search(r"\w", text_of(cell)):
        return units
    if (unit := units.unit_of(text_of(cell), 0)) is None:
        raise CellError(f"{quoted(cell)} is not a unit of time. Write minutes, hours, days, weeks or months.")
    return replace(units, default=unit)


def _combine(table: Table, row: int, own: tuple[Length, ...], *points: tuple[Length, ...]) -> Lengths:
    column = table.length_columns[0] if table.length_columns else 0
    kinds = {length.elapsed for cell in (own, *points) for length in cell if length.minutes}
    if len(kinds) > 1:
        raise table.grid.error(
            row,
            column,
            "the task mixes elapsed and working time. Give its duration and estimates in one kind.",
        )
    values = [cell[0].minutes if cell else None for cell in points]
    if len(own) > 1:
        if any(points):
            raise table.grid.error(
                row, column, "the task has estimates both here and in their own columns. Keep one set."
            )
        values = [own[0].minutes, own[1].minutes if len(own) == 3 else None, own[-1].minutes]
    duration = own[0].minutes if len(own) == 1 else None
    if values[2] is None and duration is None:
        # A lone figure is the duration, whichever column it stands in.
        duration = values[1] if values[1] is not None else values[0]
    estimate = Estimate(*values) if any(value is not None for value in values) else None
    return Lengths(duration, estimate, True in kinds)


def mend_slipped_estimates(table: Table, ids: Sequence[str], lengths: list[Lengths]) -> None:
    """Under the order optimistic, pessimistic, likely, people still type three rising numbers.

    Whichever of the last two was meant as the worst, the larger is safe as both. Where half the rows
    or more are like that, the headers may be the slip, so the figures are left to be refused.
    """
    places = [table.columns.get(role, -1) for role in POINTS]
    if not 0 <= places[0] < places[2] < places[1]:
        return
    complete, slipped = 0, {}
    for place, length in enumerate(lengths):
        low, likely, high = (getattr(length.estimate, role, None) for role in POINTS)
        if low is not None and likely is not None and high is not None:
            complete += 1
            if low < high < likely:
                slipped[place] = length._replace(estimate=Estimate(low, likely, likely))
    if 0 < len(slipped) < complete / 2:
        for place, length in slipped.items():
            lengths[place] = length
        table.warn(
            "likely-above-pessimistic",
            "The most likely estimate of {tasks} is above the pessimistic one, whose column stands before it. "
            "The larger figure was used for both. Correct the estimates.",
            [ids[place] for place in slipped],
        )
