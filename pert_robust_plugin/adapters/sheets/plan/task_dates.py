"""A table's dates: their day and month order, and the cells that hold none."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from itertools import product

from pert_robust_plugin.adapters.addresses import column_letters
from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.sheets.files.cells import (
    CellError,
    Uncalculated,
    quoted,
    text_of,
    wrong_option,
)
from pert_robust_plugin.adapters.sheets.grammar import dates
from pert_robust_plugin.adapters.sheets.grammar.headers import DATES
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import rules
from pert_robust_plugin.adapters.sheets.plan.calendars import day_of
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates, mend_slips
from pert_robust_plugin.adapters.sheets.plan.entries import has_duration
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import OptionError, Remedy, list_some

_Readings = dict[str, dict[int, dict[str, date]]]
_MORNING = (time(6), time(10))
_ROWS_OF_CLUES = 300
_YEARS_TOO_MANY = 4


def are_slips(faults: int, rows: int) -> bool:
    """So few that the rest of the list can be read, with a warning. More show a misreading, and stop the run."""
    return 3 * faults <= rows


def read_dates(table: Table, rows: Sequence[int], actual_rows: Sequence[int], options: ReadOptions) -> Dates:
    """Each of the `actual_rows` has the actual dates of the row above it."""
    found = _dates_as_written(table, [*rows, *actual_rows], options)
    tasks = set(rows)
    for row, role in product(actual_rows, ("start", "finish")):
        if (day := found[role].pop(row, None)) and row - 1 in tasks:
            found[f"actual_{role}"].setdefault(row - 1, day)
    return found


def _dates_as_written(table: Table, rows: Sequence[int], options: ReadOptions) -> Dates:
    faults: dict[tuple[int, int], CellError] = {}
    read = {role: _readings(table, rows, role, faults) for role in DATES if role in table.columns}
    order = dates.order_option(options.date_order) or _decide_order(table, read)
    found: Dates = {role: {} for role in DATES}
    others = {row for column in read.values() for row, orders in column.items() if order not in orders}
    if are_typed_otherwise := others and are_slips(len(others), len(rows)):
        numbers = list_some([str(row + 1) for row in sorted(others)])
        table.warn(
            "date-order-guessed",
            f"In row {numbers}, day and month had to be read the other way round. Check it.",
        )
    for role, column in read.items():
        for row, orders in column.items():
            if order in orders or are_typed_otherwise:
                found[role][row] = orders.get(order) or next(iter(orders.values()))
            else:
                faults[row, table.columns[role]] = dates.wrong_order(table.cell(row, role), order)
    _report(table, faults, len(rows))
    _warn_of_moving_dates(table, rows)
    _warn_of_guessed_years(table)
    mend_slips(table, found)
    if table.layout.whole_days or _has_one_time_of_day(found):
        return {role: {row: day_of(day) for row, day in column.items()} for role, column in found.items()}
    return found


def _readings(
    table: Table, rows: Sequence[int], role: str, faults: dict[tuple[int, int], CellError]
) -> dict[int, dict[str, date]]:
    found, column = {}, table.columns[role]
    for row in rows:
        if (cell := table.cell(row, role)) == "":
            continue
        if isinstance(cell, Uncalculated):
            table.parse(row, column, text_of)
        try:
            if orders := dates.readings(cell, table.grid.epoch):
                found[row] = orders
        except CellError as error:
            faults[row, column] = error
    return found


def _report(table: Table, faults: dict[tuple[int, int], CellError], rows: int) -> None:
    cells = table.grid.rows
    mistyped = [(row, column) for row, column in faults if not contents.says_no_date(cells[row][column])]
    if not are_slips(len(mistyped), rows):
        error = faults[first := min(mistyped)]
        raise table.grid.error(*first, error.problem, *error.remedies)
    # In a row with no date or duration, such words are a template's, and the row is named as a whole.
    named = [at for at in faults if at in mistyped or table.has_date(at[0]) or has_duration(table, at[0])]
    if named:
        shown = [
            f"{quoted(cells[row][column])} in {column_letters(column)}{row + 1}"
            for row, column in sorted(named)
        ]
        message = f"No date could be made of {list_some(shown)}, so ours may be too early. Write it like 2027-01-04."
        table.warn("dates-not-read", message)


def _has_one_time_of_day(found: Dates) -> bool:
    """What NOW() or an export leaves on every start and finish alike, unless it is the start of work."""
    times = {
        day.time() if isinstance(day, datetime) else None
        for role in ("start", "finish")
        for day in found[role].values()
    }
    shared = times.pop() if len(times) == 1 and len(found["finish"]) > 1 else None
    return shared is not None and not _MORNING[0] <= shared <= _MORNING[1]


def _decide_order(table: Table, read: _Readings) -> str:
    """From dates that fit only one order, then from the durations, then from the layout or the language."""
    cells = [(row, role, found) for role in read for row, found in read[role].items()]
    usual = [rules()["date_order"].get(language, "dmy") for language in table.languages]
    usual = [table.layout.date_order] if table.layout.date_order else usual
    fits = {order: sum(order in found for _, _, found in cells) for order in dates.ORDERS}
    orders = [order for order in dates.ORDERS if fits[order] == max(fits.values())]
    if "ymd" in orders and len(orders) > 1:
        # Read as years, days run over decades.
        years = {
            order: len({found[order].year for _, _, found in cells if order in found}) for order in orders
        }
        orders = ["ymd"] if years["ymd"] + _YEARS_TOO_MANY <= years[orders[0]] else orders
        orders = orders if "ymd" in usual else orders[:-1] or orders
    doubt = next((cell for cell in cells if len({cell[2].get(order) for order in orders} - {None}) > 1), None)
    if doubt is None or (dates.is_dotted(table.cell(*doubt[:2])) and "dmy" in orders and "ymd" not in orders):
        return orders[0]
    misfits = {order: sum(_misfits(table, read, order)) for order in orders}
    if len(best := [order for order in orders if misfits[order] == min(misfits.values())]) == 1:
        return best[0]
    reason = (
        f"as {table.layout.name} has them" if table.layout.date_order else "as the list's language suggests"
    )
    if shown := _order_elsewhere(table, doubt[2], best):
        usual, reason = [shown], "as another date on the sheet shows"
    if len(set(usual)) > 1 or usual[0] not in best:
        error = dates.ambiguity(table.cell(*doubt[:2]))
        raise table.grid.error(doubt[0], table.columns[doubt[1]], error.problem, *error.remedies)
    table.ask("In which order do day, month and year stand?", "date_order", best, usual[0], reason)
    table.warn(
        "date-order-guessed",
        f"Dates such as {table.text(*doubt[:2])} were read in the order {usual[0]}, {reason}.",
        (),
        Remedy("Confirm or correct that with {option}.", "date_order", choices=tuple(best)),
    )
    return str(usual[0])


def _order_elsewhere(table: Table, doubt: dict[str, date], orders: list[str]) -> str | None:
    """That of the sheet's name or its other text, where all that can be read in only one way agrees."""
    if dates.looks_like_date(table.grid.name):
        named = set(dates.readings(table.grid.name).values())
        if len(fitting := [order for order in orders if {doubt.get(order)} == named]) == 1:
            return fitting[0]
    texts = {cell for row in table.grid.rows[:_ROWS_OF_CLUES] for cell in row if isinstance(cell, str)}
    possible = (
        [order for order in orders if order in dates.readings(text)]
        for text in texts
        if dates.looks_like_date(text)
    )
    shown = {own[0] for own in possible if len(own) == 1}
    return shown.pop() if len(shown) == 1 else None


def _misfits(table: Table, read: _Readings, order: str) -> Iterator[bool]:
    """Whether each task would finish before it starts, or weeks away from what its duration gives."""
    for row, starts in read.get("start", {}).items():
        finishes = read.get("finish", {}).get(row, {})
        if order in starts and order in finishes:
            days = (day_of(finishes[order]) - day_of(starts[order])).days
            expected = contents.rough_days(table.cell(row, "duration") or table.cell(row, "likely"))
            yield days < 0 or (expected is not None and not expected * 0.5 - 2 <= days <= expected * 1.5 + 14)


def _warn_of_guessed_years(table: Table) -> None:
    guesses = [table.grid.guessed_years[c] for c in table.date_columns if c in table.grid.guessed_years]
    for year, source in guesses[:1]:
        problem = f"Dates without a year were taken to begin in {year}, going by {source}."
        table.warn(
            "year-guessed",
            problem,
            (),
            Remedy("For another year, give the first day with {option}.", "start"),
        )


def _warn_of_moving_dates(table: Table, rows: Sequence[int]) -> None:
    columns = set(table.date_columns)
    if moving := {place for place in table.grid.moving if place[1] in columns}:
        tasks = set(rows)
        for row, column in sorted(place for place in moving if place[0] in tasks)[:1]:
            table.warn(
                "dates-follow-today",
                f"The date in {column_letters(column)}{row + 1} follows TODAY(). The results are for the dates "
                "that the file was saved with, and the sheet will show others when it is opened. Type a fixed date.",
            )


def start_option(options: ReadOptions) -> date | None:
    if options.start is None:
        return None
    try:
        start = dates.parse_date(options.start, dates.order_option(options.date_order))
    except CellError as error:
        raise OptionError("", Remedy(f"{{option}}: {error.problem}", "start"), *error.remedies) from None
    if start is None:
        raise wrong_option("start", options.start, "Give a date such as 2027-01-04.")
    return start
