"""Which days off count: those that the user gives, or else those of the workbook's own sheet."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.sheets.files.grid import Book
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import means
from pert_robust_plugin.adapters.sheets.plan.calendars import WorkingTime, day_of
from pert_robust_plugin.adapters.sheets.plan.date_evidence import Verdict
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.days_off import days_in, read_holidays
from pert_robust_plugin.adapters.sheets.plan.task_dates import start_option
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import PlanError, Remedy


def with_given_holidays(
    table: Table, working: WorkingTime, dates: Dates, options: ReadOptions
) -> WorkingTime:
    if options.holidays is None:
        return working
    starts = [start_option(options), *dates["start"].values(), *dates["actual_start"].values()]
    if not any(starts):
        sentence = "{option} needs dates, and the list has none."
        raise PlanError(
            f"{table.grid.title}:", Remedy(sentence, "holidays"), Remedy("Give {option} too.", "start")
        )
    return working.with_holidays(read_holidays(options, min(start.year for start in starts if start)))


def weigh_own_holidays(
    book: Book,
    table: Table,
    dates: Dates,
    weigh_with: Callable[[WorkingTime, ReadOptions], Verdict],
    working: WorkingTime,
    options: ReadOptions,
) -> tuple[Verdict, str]:
    """Also the name of the workbook's own sheet of holidays, if the dates bear it out."""
    verdict = weigh_with(working, options)
    is_open = options.holidays is None and (dates["start"] or options.start)
    sheet, days = _on_their_sheet(book, options) if is_open else ("", set())
    if days and _are_kept(dates, days, verdict, other := weigh_with(working.with_holidays(days), options)):
        return other, sheet
    if sheet:
        why = "the list's dates show work on those days" if days else "a row of it cannot be read"
        remedy = Remedy("To keep work off them, save it as a file and give that with {option}.", "holidays")
        table.warn("sheet-not-read", f'The sheet "{sheet}" was not used: {why}.', (), remedy)
    return verdict, ""


def _on_their_sheet(book: Book, options: ReadOptions) -> tuple[str, set[date]]:
    """The name and the days of a workbook's sheet called Holidays. No days if a row cannot be read."""
    if not any(means(name, "holidays") for name in book.sheet_names):
        return "", set()
    for grid in book.every_sheet():
        if means(grid.name, "holidays") and any(looks_like_date(cell) for row in grid.rows for cell in row):
            # Templates explain the sheet beside and below its dates.
            dated = [row for row in grid.rows if any(map(looks_like_date, row))]
            try:
                return grid.name, set(days_in(replace(grid, rows=dated), options))
            except PlanError:
                return grid.name, set()
    return "", set()


def _are_kept(dates: Dates, days: set[date], without: Verdict, with_them: Verdict) -> bool:
    """The durations fit the dates better with them; or as well, and no task starts or ends on one."""
    if without.fitted != with_them.fitted:
        return with_them.fitted > without.fitted
    plainly = replace(with_them.taken, working=with_them.taken.working.with_holidays(()))
    if plainly not in (without.taken, without.stated):
        return False  # They fit only by way of another unit or week.
    worked = {day_of(day) for role in ("start", "finish") for day in dates[role].values()}
    return not any(day.weekday() in without.taken.working.weekdays for day in worked & days)
