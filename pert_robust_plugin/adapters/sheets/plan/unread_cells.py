"""Warnings about what a table holds beside the cells that were read, where it could change the dates."""

import re
from collections.abc import Collection, Iterator, Sequence
from statistics import median

from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, text_of
from pert_robust_plugin.adapters.sheets.grammar.durations import Units, parse_length
from pert_robust_plugin.adapters.sheets.grammar.headers import (
    DATES,
    PLAIN,
    SURE,
    read_header,
    senses_of,
    unit_in_remark,
)
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings
from pert_robust_plugin.adapters.sheets.plan.counting import UNIT_CHOICES
from pert_robust_plugin.adapters.sheets.plan.task_durations import header_unit
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Remedy

_WANTED = {
    **dict.fromkeys((role for role in DATES if "baseline" not in role), "whole dates such as 2027-01-04"),
    **dict.fromkeys(("active", "commit"), "yes or no"),
    "link_type": "FS, SS, FF or SF",
    "outline_level": "whole numbers",
    "percent_complete": "percentages",
    "constraint_type": 'the names of constraints, such as "Start No Earlier Than"',
}
_LAST_WORD_SET_OFF = re.compile(r"[(\[（/,] ?([^\W\d_]+)\.? ?[)\]）]?$")
_NO_ESTIMATE = {"start", "finish", "actual", "baseline", "early", "effort", "expected"}
_FAR_ABOVE = 2.5
_ROWS_SAMPLED = 500
_ROWS_OF_NOTES = 20


def warn_of_unread_columns(table: Table, rows: Sequence[int], ids: Collection[str]) -> None:
    sampled = [table.grid.rows[row] for row in rows[:_ROWS_SAMPLED]]
    for column in table.unread_columns:
        if column not in table.doubts and (advice := next(_remedies(table, column, sampled, ids), None)):
            problem = f"{table.label(column)} was not used."
            if isinstance(advice, Remedy):
                table.warn("column-not-read", problem, (), advice)
            else:
                table.warn("column-not-read", f"{problem} {advice}")
            table.doubts[column] = advice.worded() if isinstance(advice, Remedy) else advice


def _remedies(
    table: Table, column: int, rows: list[list[Cell]], ids: Collection[str]
) -> Iterator[str | Remedy]:
    cells = [row[column] for row in rows if contents.filled(row[column])]
    if not cells:
        return
    header = table.headers[column]
    senses = senses_of(header.phrases)
    for role, wanted in _WANTED.items():
        is_only_date = role in ("start", "finish") and role in senses and not table.is_dated
        is_unread = header.scores.get(role, 0) >= (1 if is_only_date else PLAIN) and role not in table.columns
        # Numbers under "Start" and "Finish" are the results of someone's own calculation.
        if is_unread and not contents.mostly(cells, contents.is_number):
            yield f"If it should count, fill it with {wanted}."
    if "unit" in header.scores and "unit" not in table.columns and contents.mostly(cells, contents.is_unit):
        yield Remedy(
            "If it holds the units of the durations, use {option}.", "column", table.choice("unit", column)
        )
    if _follows_links(table, column) and all(text_of(cell) in ids for cell in cells):
        yield "If it holds more links, give it the same header as the other link column."
    are_lengths = contents.mostly(cells, contents.is_length) and any(text_of(cell) != "0" for cell in cells)
    are_tasks = contents.mostly(cells, lambda cell: text_of(cell).split(",")[0] in ids)
    if senses & {"lag", "overlap"} and (are_lengths or are_tasks):
        yield 'If it changes when tasks start, write that into their links, like "3SS" or "3FS+2 days".'
    if "actual" in senses and "actual_finish" not in table.columns and _runs_later(table, column, senses):
        yield "Some of its figures are above the planned ones. If they should count, put them in the planned column."
    if are_lengths and not (table.is_dated and "finish" in table.columns and "duration" in header.scores):
        yield from _remedies_for_lengths(table, column, rows)


def _runs_later(table: Table, actual: int, senses: set[str]) -> bool:
    """An actual duration or numbered start, in a list whose finishes follow from the planned ones."""
    planned = table.day_columns | table.columns
    if "finish" in planned or not (table.is_dated or table.day_columns):
        return False
    pairs = ([planned[role], actual] for role in ("start", "duration") if role in senses and role in planned)
    return any(real > meant for pair in pairs for meant, real in table.figures(pair))


def _remedies_for_lengths(table: Table, column: int, rows: list[list[Cell]]) -> Iterator[str | Remedy]:
    header = table.headers[column]
    senses = senses_of(header.phrases)
    is_other = bool(senses & {"other", "actual", "early"})
    as_worst_case = Remedy(
        "If it holds the longest durations, use {option}.", "column", table.choice("pessimistic", column)
    )
    lacks_worst_case = "pessimistic" not in table.columns
    if lacks_worst_case and "pessimistic" in senses and not is_other:
        yield as_worst_case
    is_duration = header.scores.get("duration", 0) >= SURE and "finish" not in header.scores
    if is_duration and not is_other and _is_duration_in_doubt(table, column):
        sentence = f"If it holds the durations, and {table.label(table.columns['duration'])} does not, use {{option}}."
        yield Remedy(sentence, "column", table.choice("duration", column))
    if lacks_worst_case and "overrun" in senses:
        yield "If it holds possible overruns, add a column Pessimistic with the duration plus the overrun."
    if lacks_worst_case and _looks_like_worst_case(table, column, rows):
        yield as_worst_case


def _looks_like_worst_case(table: Table, column: int, rows: list[list[Cell]]) -> bool:
    """It is never below the duration and usually not far above, unlike finish days and costs."""
    header, own = table.headers[column], table.columns.get("duration", table.columns.get("likely"))
    senses = senses_of(header.phrases)
    is_about_time = bool(senses & {"duration", "time", "estimate", "unit"})
    if own is None or senses & _NO_ESTIMATE or (not is_about_time and (header.scores or "other" in senses)):
        return False
    units = Units(decimal=".")
    try:
        pairs = [(parse_length(row[own], units), parse_length(row[column], units)) for row in rows]
    except CellError:
        return False
    ratios = [long.minutes / usual.minutes for usual, long in pairs if usual and long and usual.minutes]
    return len(ratios) > 1 and min(ratios) >= 1 and max(ratios) > 1 and median(ratios) <= _FAR_ABOVE


def _follows_links(table: Table, column: int) -> bool:
    """It has no header, and the nearest one to its left is that of links."""
    headed = (left for left in range(column, -1, -1) if table.titles[left])
    return next(headed, None) in table.all_link_columns


def _is_duration_in_doubt(table: Table, other: int) -> bool:
    """Between "Time" and "Days", or "Week" and "Estimate", the headers alone do not decide."""
    column = table.columns.get("duration")
    if column is None or "duration" in table.named:
        return False
    is_plain = table.headers[column].scores.get("duration", 0) >= PLAIN
    return not is_plain and table.sample(column) != table.sample(other)


def warn_of_unread_unit(table: Table, last_row: int, units: Units) -> None:
    """Bare numbers are days by default, but the sheet may name a unit in a way that settles nothing."""
    columns = table.length_columns
    if not columns or units.fixed or table.unit_note or "unit" in table.columns:
        return
    if any(header_unit(table, column, units) for column in columns):
        return
    is_bare = any(contents.is_number(cell) for column in columns for cell in table.sample(column))
    text = _header_with_odd_unit(table) or _unread_header_with_unit(table) or _title_with_unit(table)
    if is_bare and (text := text or _note_below(table, last_row)):
        table.warn(
            "unit-guessed",
            f'Durations without a unit were read as days, but the sheet says "{text}".',
            (),
            Remedy("Confirm or correct that with {option}.", "unit", choices=UNIT_CHOICES),
        )


def _header_with_odd_unit(table: Table) -> str:
    """ "Duration (sprints)", or "Time /m", whose letter may be one of several units or a symbol."""
    for column in table.length_columns:
        if match := _LAST_WORD_SET_OFF.search(table.titles[column]):
            word = match[1].lower()
            is_letter = word != "t" and (word == "s" or meanings("units", word) not in ([], ["day"]))
            is_unknown = len(word) > 3 and not senses_of(read_header(word).phrases)
            if is_unknown or (is_letter and len(table.length_columns) == 1):
                return table.titles[column]
    return ""


def _unread_header_with_unit(table: Table) -> str:
    """ "Weeks" beside estimates that it does not fit may still be their unit."""
    for column in table.unread_columns if "duration" not in table.columns else ():
        header = table.headers[column]
        if header.scores.get("duration", 0) >= SURE and meanings("units", header.unit) not in ([], ["day"]):
            return table.titles[column]
    return ""


def _title_with_unit(table: Table) -> str:
    """ "PERT (weeks)" may be about the durations, or about a chart beside them."""
    for row in table.grid.rows[: table.header_row or 0]:
        for text in map(text_of, row[: max(table.length_columns) + 1]):
            word = match[1] if (match := _LAST_WORD_SET_OFF.search(text)) else ""
            if len(word) > 2 and text[-1] in ")]）" and meanings("units", word) not in ([], ["day"]):
                return text
    return ""


def _note_below(table: Table, last: int) -> str:
    for row in table.grid.rows[last + 1 : last + 1 + _ROWS_OF_NOTES]:
        for text in map(text_of, row):
            if (unit := unit_in_remark(text)) and "day" not in meanings("units", unit):
                return text
    return ""
