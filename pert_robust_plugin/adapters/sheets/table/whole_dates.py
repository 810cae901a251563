"""Columns of dates that are jotted down in short, written out in full before any table is looked for."""

import re
from calendar import monthrange
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from statistics import median_low

from pert_robust_plugin.adapters.sheets.files.cells import Cell, text_of
from pert_robust_plugin.adapters.sheets.files.grid import Grid, Place
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date, readings, split_range
from pert_robust_plugin.adapters.sheets.grammar.headers import DATES, SURE, read_header, senses_of
from pert_robust_plugin.adapters.sheets.grammar.short_dates import ShortDate, dates_in, weekdays_in
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings, words_of
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.model import limits

_ROWS, _COLUMNS = 300, 40
_ENDS = {"start", "finish"}
_YEAR = re.compile(r"(?<!\d)(?:19[89]|20[0-9])\d(?!\d)")
_PACKED = re.compile(r"\d{5,6}")
_YEAR_AFTER_DASH = re.compile(r"\d\d?[./]\d\d?-\d\d")
_YEARS_TRIED = (0, -1, 1, -2, 2, -3, 3)
_HALF_YEAR = timedelta(days=182)
_SLIP = timedelta(days=60)
"""A finish this far before its start is mistyped. Any further, and it is in the next year."""

_Written = dict[Place, tuple[ShortDate, ...]]
_Placed = dict[Place, list[tuple[date, ShortDate]]]


def with_whole_dates(grid: Grid, start: date | None, order: str | None) -> Grid:
    """`start` and `order` are the user's, if given."""
    written: _Written = {}
    sides: dict[int, set[str]] = {}
    for column in range(min(len(grid.rows[0]), _COLUMNS) if grid.rows else 0):
        if header := _header_above_short_dates(grid, column):
            written |= _short_dates(grid, header[0] + 1, column)
            sides[column] = header[1]
        elif packed := _packed_dates(grid, column):
            grid = _with_cells(grid, packed)
    if not (written := _without_dashed_years(grid, written)):
        return grid
    written = _as_months(dict(sorted(written.items())))
    swapped = order == "mdy" if order else _votes_for_month_first(written) > 0
    clue, source = _clue(grid, start)
    days = max(
        (_placed(written, swapped, clue.year + step) for step in _YEARS_TRIED),
        key=lambda days: (_weekdays_met(grid, days), -_distance(days, clue, is_start=start is not None)),
    )
    cells = {}
    for (row, column), found in days.items():
        texts = [_spelled(day, own) for day, own in sorted(found, key=lambda pair: pair[0])]
        first, last = texts[0][0], texts[-1][1]
        if first != last and (len(sides[column]) != 1 or len(found) > 1):
            cells[row, column] = f"{first} - {last}"
        else:
            cells[row, column] = last if "finish" in sides[column] else first
    yearless = [place for place in days if all(own.year is None for own in written[place])]
    source = "their weekdays" if _weekdays_met(grid, days) else source
    guesses = {place[1]: (days[place][0][0].year, source) for place in reversed(yearless)}
    return replace(_with_cells(grid, cells), guessed_years={} if start else guesses)


def _with_cells(grid: Grid, cells: dict[Place, str]) -> Grid:
    rows = [list(row) for row in grid.rows]
    for (row, column), text in cells.items():
        rows[row][column] = text
    return replace(grid, rows=rows)


def _packed_dates(grid: Grid, column: int) -> dict[Place, str]:
    """Such as 150127, under Start or Finish, where some are too large to be Excel's serial numbers."""
    cells = [text_of(row[column]) for row in grid.rows[:_ROWS]]
    top = next((row for row, text in enumerate(cells) if _PACKED.fullmatch(text)), 0)
    if not top or not senses_of(read_header(cells[top - 1]).phrases) & _ENDS:
        return {}
    texts = {(row, column): text_of(own[column]) for row, own in enumerate(grid.rows) if row >= top}
    packed = {place: text.zfill(6) for place, text in texts.items() if _PACKED.fullmatch(text)}
    dates = {place: f"{text[:2]}/{text[2:4]}/{text[4:]}" for place, text in packed.items()}
    are_serials = all(looks_like_date(texts[place]) for place in packed)
    return dates if not are_serials and all(map(looks_like_date, dates.values())) else {}


def _is_short(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > 200 or not any(map(str.isdigit, cell)):
        return False
    found = dates_in(cell)
    if len(found) == 1:
        return not looks_like_date(cell)
    ends = split_range(cell)
    return bool(found) and not (ends[0] != cell and all(map(looks_like_date, ends)))


def _header_above_short_dates(grid: Grid, column: int) -> tuple[int, set[str]] | None:
    """Its row, and the ends of a task that it names. "1/2" and "2.5" are dates only where a header says so."""
    cells = [row[column] for row in grid.rows[:_ROWS]]
    short = [row for row, cell in enumerate(cells) if _is_short(cell)]
    above = range(short[len(short) // 2] if short else 0)
    titled = [
        row
        for row in above
        if isinstance(title := cells[row], str) and title.strip()[:1].isalpha() and not dates_in(title)
    ]
    if any(_heads_something_else(grid, row, column) for row in titled):
        return None
    for top in reversed(titled):
        senses = senses_of(read_header(text_of(cells[top])).phrases)
        below = contents.sample(grid, top + 1, column)
        if any(isinstance(cell, str) and len(dates_in(cell)) > 1 for cell in below):
            is_headed = not senses.isdisjoint((*_ENDS, "date", "deadline", "time", "duration", "unit"))
        else:
            # Under "Start week", "10-12" and "2027-03" count weeks. "May 2027" is a date under any unit.
            may_count = "unit" in senses and not contents.mostly(below, _names_month)
            is_headed = "date" in senses or (not may_count and bool(senses & {*_ENDS, "deadline"}))
        if is_headed and 4 * sum(_is_short(cell) or _is_whole(cell) for cell in below) >= 3 * len(below):
            return top, (senses | ({"finish"} if "deadline" in senses else set())) & _ENDS
    return None


def _names_month(cell: Cell) -> bool:
    return _is_whole(cell) or any(meanings("months", word) for word in words_of(text_of(cell)))


def _heads_something_else(grid: Grid, row: int, column: int) -> bool:
    """Codes and links look like short dates, and a cell among them may look like a header."""
    scores = read_header(text_of(grid.rows[row][column])).scores
    if not any(
        score >= SURE for role, score in scores.items() if role not in (*DATES, "duration", "from", "to")
    ):
        return False
    return sum(bool(read_header(text_of(cell)).scores) for cell in grid.rows[row][:_COLUMNS]) > 1


def _is_whole(cell: Cell) -> bool:
    return all(map(looks_like_date, split_range(cell)))


def _short_dates(grid: Grid, first_row: int, column: int) -> _Written:
    cells = ((row, grid.rows[row][column]) for row in range(first_row, len(grid.rows)))
    return {(row, column): dates_in(str(cell)) for row, cell in cells if _is_short(cell)}


def _without_dashed_years(grid: Grid, written: _Written) -> _Written:
    """In Scandinavia "4/1-27" is a whole date. Among short dates with the month first, it is 1 to 27 April."""
    rest = {
        (row, column): found
        for (row, column), found in written.items()
        if not _YEAR_AFTER_DASH.fullmatch(text_of(grid.rows[row][column]))
    }
    return written if 2 * len(rest) > len(written) and _votes_for_month_first(rest) >= 0 else rest


def _as_months(written: _Written) -> _Written:
    """In "Jan-27", "Apr-27" and "Feb-28", the number is the year."""
    named = [own for found in written.values() for own in found if not (own.sign or own.year)]
    days = {own.day or 0 for own in named}
    if len({own.month for own in named}) > 2 and min(days) > 12 and max(days) - min(days) < 3:
        return {
            place: tuple(
                ShortDate(None, own.month, 2000 + (own.day or 0)) if own in named else own for own in found
            )
            for place, found in written.items()
        }
    return written


def _votes_for_month_first(written: _Written) -> int:
    """Only to put the dates in order. They keep theirs, which is decided with the rest of the list."""
    either = [own for found in written.values() for own in found if own.sign]
    return sum(own.month > 12 for own in either) - sum((own.day or 0) > 12 for own in either)


def _clue(grid: Grid, start: date | None) -> tuple[date, str]:
    """A day near which the plan runs, and what shows that."""
    if start:
        return start, ""
    cells = [cell for row in grid.rows[:_ROWS] for cell in row[:_COLUMNS] if cell != ""]
    whole = [cell for cell in cells if not (contents.is_number(cell) or _is_short(cell))]
    if days := [min(map(date.toordinal, readings(cell).values())) for cell in whole if looks_like_date(cell)]:
        return date.fromordinal(median_low(days)), "the sheet's other dates"
    texts = [cell for cell in cells if isinstance(cell, str) and not contents.is_number(cell)]
    if year := _YEAR.search(" ".join([*texts, grid.name, grid.source])):
        return date(int(year[0]), 7, 1), f'the "{year[0]}" in its text or name'
    if grid.saved and limits.FIRST_YEAR < grid.saved.year < limits.LAST_YEAR:
        return grid.saved, "the day on which the file was saved"
    return date.today(), "today's date"


def _placed(written: _Written, swapped: bool, year: int) -> _Placed:
    """From that year on. A row begins as near as it can to the one above, and its other dates follow."""
    placed: _Placed = {}
    begin, last_row = None, -1
    for (row, column), found in written.items():
        days = []
        for own in found:
            if own.year or not (begin or found[-1].year):
                day = _day(own, swapped, own.year or year)
            elif end := found[-1].year and _day(found[-1], swapped, found[-1].year):
                day = _first_from(own, swapped, end - 2 * _HALF_YEAR)
            else:
                day = begin and _first_from(own, swapped, begin - (_SLIP if row == last_row else _HALF_YEAR))
            if day:
                begin, last_row = begin if row == last_row else day, row
                days.append((day, own))
        if len(days) == len(found):
            placed[row, column] = days
    return placed


def _first_from(own: ShortDate, swapped: bool, earliest: date) -> date | None:
    days = (_day(own, swapped, year) for year in (earliest.year, earliest.year + 1))
    return next((day for day in days if day and day >= earliest), None)


def _day(own: ShortDate, swapped: bool, year: int) -> date | None:
    day, month = (own.month, own.day or 0) if swapped and own.sign else (own.day, own.month)
    if limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        with suppress(ValueError):
            return date(year, month, 1 if day is None else day)
    return None


def _weekdays_met(grid: Grid, days: _Placed) -> int:
    places = list(days)[:_ROWS]
    return sum(days[row, c][0][0].weekday() in weekdays_in(str(grid.rows[row][c])) for row, c in places)


def _distance(days: _Placed, clue: date, is_start: bool) -> int:
    numbers = [found[0][0].toordinal() for found in days.values()] or [0]
    return abs((min(numbers) if is_start else median_low(numbers)) - clue.toordinal())


def _spelled(day: date, own: ShortDate) -> tuple[str, str]:
    """As a start and as a finish, which differ for a whole month."""
    if own.sign:
        return (own.sign.join(map(str, (own.day, own.month, day.year))),) * 2
    last = day.replace(day=monthrange(day.year, day.month)[1]) if own.day is None else day
    return day.isoformat(), last.isoformat()
