"""Dates that were read as they are written, and that the rest of the list shows to be wrong."""

from collections import Counter
from datetime import date, datetime, timedelta

from pert_robust_plugin.adapters.sheets.grammar.dates import readings
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import list_some

Dates = dict[str, dict[int, date]]
"""Role → row → its date, which is a `datetime` only if it has a time of day."""

_YEARS_APART = 2
_BUDDHIST_ERA = 543
_FIRST_HOUR_OF_WORK = 7


def mend_slips(table: Table, found: Dates) -> None:
    _leave_buddhist_era(table, found)
    _swap_back(table, found)
    _find_afternoons(table, found)
    _drop_stray_starts(table, found)
    _question_stray_years(table, found)


def _leave_buddhist_era(table: Table, found: Dates) -> None:
    """In Thailand, 2027 is 2570."""
    days = [day for column in found.values() for day in column.values()]
    if days and all(day.year - _BUDDHIST_ERA in range(1990, 2100) for day in days):
        for column in found.values():
            for row, day in column.items():
                column[row] = day.replace(year=day.year - _BUDDHIST_ERA, day=1) + timedelta(day.day - 1)
        table.warn(
            "year-guessed",
            f"The years were read as Buddhist ones: {days[0].year} is {days[0].year - _BUDDHIST_ERA}.",
        )


def _backward_rows(found: Dates) -> list[int]:
    ends = ((row, start, found["finish"].get(row, start)) for row, start in found["start"].items())
    return [row for row, start, finish in ends if finish.toordinal() < start.toordinal()]


def _swap_back(table: Table, found: Dates) -> None:
    """Excel turns 04/01 into a date in its own order, and leaves 25/01 as text."""
    cells = {(role, row): table.cell(row, role) for role in found for row in found[role]}
    real = [place for place, cell in cells.items() if isinstance(cell, date)]
    texts = (cell for cell in cells.values() if isinstance(cell, str))
    if not real or any(found[role][row].day > 12 for role, row in real):
        return
    if not any(len(readings(text).keys() - {"ymd"}) == 1 for text in texts):
        return
    swapped = {role: dict(column) for role, column in found.items()}
    for role, row in real:
        day = found[role][row]
        swapped[role][row] = day.replace(month=day.day, day=day.month)
    problem = "Some dates are text and some are real dates, as happens when Excel swaps day and month."
    if len(_backward_rows(swapped)) < len(_backward_rows(found)):
        found.update(swapped)
        problem += " The real ones were swapped back, as tasks would otherwise end before they start."
    table.warn("dates-partly-text", f"{problem} Check the real ones.")


def _find_afternoons(table: Table, found: Dates) -> None:
    """Times on a 12-hour clock may have lost their AM and PM: work runs from 8:00 to 5:00."""
    timed = {
        (role, row): day for role in found for row, day in found[role].items() if isinstance(day, datetime)
    }
    hours = {day.hour for day in timed.values()}
    if not hours or not 0 < min(hours) < _FIRST_HOUR_OF_WORK <= max(hours) <= 12:
        return
    if all(
        table.text(row, role)[-1].isdigit() and isinstance(table.cell(row, role), str) for role, row in timed
    ):
        for (role, row), day in timed.items():
            found[role][row] = day + timedelta(hours=12 * (day.hour < _FIRST_HOUR_OF_WORK))
        problem = f"The times have no AM or PM, and those before {_FIRST_HOUR_OF_WORK}:00 were taken as PM."
        table.warn("read-by-dates", problem)


def _drop_stray_starts(table: Table, found: Dates) -> None:
    """Of a start after its finish, one is mistyped: the start, if it is long after every finish."""
    last = max((day.toordinal() for day in found["finish"].values()), default=0)
    if strays := [row for row in _backward_rows(found) if found["start"][row].toordinal() > last + 31]:
        for row in strays:
            del found["start"][row]
        rows = list_some([str(row + 1) for row in strays])
        table.warn(
            "dates-not-read", f"The start in row {rows} is after every finish, and was not used. Correct it."
        )


def _question_stray_years(table: Table, found: Dates) -> None:
    """Years in which nothing starts or ends part a mistyped date, or a template's sample, from the plan."""
    years = Counter(day.year for role in ("start", "finish") for day in found[role].values())
    usual = max(years, key=years.__getitem__, default=0)
    near = {usual}
    for year in sorted(years, key=lambda year: abs(year - usual)):
        if any(abs(year - other) <= _YEARS_APART for other in near):
            near.add(year)
    strays = [
        (row, role)
        for role in ("start", "finish")
        for row, day in found[role].items()
        if day.year not in near
    ]
    if not strays or len(found["start"]) <= 2:
        return
    # Among dates, a bare number that would be one only in some far year is a sum.
    figures = [(row, role) for row, role in strays if contents.is_number(table.cell(row, role))]
    for row, role in figures:
        del found[role][row]
    for cells, outcome in ((figures, "were not used"), (set(strays) - set(figures), "were used as they are")):
        if cells:
            rows = list_some([str(row + 1) for row in sorted({row for row, _ in cells})])
            message = (
                f"Most dates are around {usual}. Those in row {rows} are not, and {outcome}. Check them."
            )
            table.warn("dates-far-apart", message)
