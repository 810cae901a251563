"""A table as a Plan. `_build` shows the order of the steps."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.layout import Layout
from pert_robust_plugin.adapters.sheets.files.grid import Book, Grid
from pert_robust_plugin.adapters.sheets.grammar.dates import order_option
from pert_robust_plugin.adapters.sheets.grammar.durations import Units
from pert_robust_plugin.adapters.sheets.plan.account import read_as, reading_of
from pert_robust_plugin.adapters.sheets.plan.calendars import WorkingTime, day_of
from pert_robust_plugin.adapters.sheets.plan.counting import adopt, hours_name, is_finish_worked, unit_name
from pert_robust_plugin.adapters.sheets.plan.date_evidence import Counting, weigh
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.day_numbers import numbered_units, place_by_numbers
from pert_robust_plugin.adapters.sheets.plan.days_off import holiday_notices
from pert_robust_plugin.adapters.sheets.plan.entries import Entry, read_entries, scheduled
from pert_robust_plugin.adapters.sheets.plan.false_tasks import false_tasks
from pert_robust_plugin.adapters.sheets.plan.faulty_cells import allow_faults, warn_of_faults
from pert_robust_plugin.adapters.sheets.plan.holiday_choice import weigh_own_holidays, with_given_holidays
from pert_robust_plugin.adapters.sheets.plan.left_out import (
    warn_of_doubled_tasks,
    warn_of_later_dates,
    warn_of_rows_left_out,
    warn_of_time_off,
)
from pert_robust_plugin.adapters.sheets.plan.loops import without_loops
from pert_robust_plugin.adapters.sheets.plan.outline import Outline
from pert_robust_plugin.adapters.sheets.plan.outline_evidence import OutlineEvidence
from pert_robust_plugin.adapters.sheets.plan.overlaps import with_overlaps
from pert_robust_plugin.adapters.sheets.plan.project_start import project_start
from pert_robust_plugin.adapters.sheets.plan.task_dates import read_dates, start_option
from pert_robust_plugin.adapters.sheets.plan.task_durations import (
    header_unit,
    mend_slipped_estimates,
    read_lengths,
    table_units,
)
from pert_robust_plugin.adapters.sheets.plan.task_links import LinkReader, find_link_table
from pert_robust_plugin.adapters.sheets.plan.tasks import build_tasks
from pert_robust_plugin.adapters.sheets.plan.timing import Timing
from pert_robust_plugin.adapters.sheets.plan.unread_cells import (
    warn_of_unread_columns,
    warn_of_unread_unit,
)
from pert_robust_plugin.adapters.sheets.table.actual_rows import take_actual_rows
from pert_robust_plugin.adapters.sheets.table.corrections import Corrections
from pert_robust_plugin.adapters.sheets.table.id_column import choose_keys
from pert_robust_plugin.adapters.sheets.table.rows import task_rows, used_rows
from pert_robust_plugin.adapters.sheets.table.sheet_choice import SheetChoice, about_unread_starts
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.adapters.sheets.table.whole_dates import with_whole_dates
from pert_robust_plugin.model import Plan, PlanError, Remedy
from pert_robust_plugin.model.reading import Fate, RowReading


@dataclass(frozen=True)
class TaskList:
    plan: Plan
    layout: Layout
    decimal: str | None


def read_task_list(source: str, book: Book, options: ReadOptions) -> TaskList:
    start, order = start_option(options), order_option(options.date_order)
    complete = partial(with_whole_dates, start=start and day_of(start), order=order)
    choice = SheetChoice(source, book.grids, Corrections.of(options.column, options.row), complete)
    try:
        return _build(choice, book, options)
    except PlanError as refusal:
        refusal.reading = reading_of(book, choice, refusal)
        raise


def _build(choice: SheetChoice, book: Book, options: ReadOptions) -> TaskList:
    working = WorkingTime.from_options(options)
    table = choice.find()
    units = table_units(table, options, working, book.text_format.delimiter if book.text_format else "")
    units = numbered_units(table, units) if table.day_columns else units
    link_table = None if table.has_links else find_link_table(_beside(book, table))
    choice.link_sheet = link_table.grid.name if link_table else None
    actual_rows = take_actual_rows(table)
    keys = choose_keys(table, used_rows(table), units)
    entries, owners = read_entries(table, list(keys) if book.links else task_rows(table, keys, units), keys)

    rows = [entry.row for entry in entries]
    dates = read_dates(table, rows, actual_rows, options)
    working = with_given_holidays(table, working, dates, options)
    verdict, holiday_sheet = weigh_own_holidays(
        book, table, dates, partial(weigh, table, rows, dates, units), working, options
    )
    counting = adopt(table, verdict, dates, options)
    units = _units_for(table, counting, units)

    allow_faults(table, rows, dates)
    links = LinkReader(table, entries, dates["start"], units, options.drop_unknown_links).read(
        owners, link_table
    )
    outline_sign = Outline(OutlineEvidence(table, entries, links, dates, units)).read()
    links = without_loops(table, entries, links, dates["start"])
    if book.links:
        table.corrections = replace(table.corrections, task_rows=[range(len(table.grid.rows))])
    entries = scheduled(table, entries, links, dates, false_tasks(table, entries, dates))
    leaves = [entry for entry in entries if not entry.is_summary]
    table.fates |= {
        e.row: RowReading(e.row + 1, Fate.SUMMARY if e.is_summary else Fate.TASK, e.id) for e in entries
    }
    warn_of_unread_columns(table, [entry.row for entry in leaves], {entry.id for entry in entries})
    if not verdict.is_borne_out and not table.day_columns:
        warn_of_unread_unit(table, entries[-1].row, units)

    spans = {e.id: (dates["start"][e.row], dates["finish"][e.row]) for e in leaves if _has_both(dates, e.row)}
    lengths = read_lengths(table, [e.row for e in leaves], units)
    mend_slipped_estimates(table, [entry.id for entry in leaves], lengths)
    offsets = place_by_numbers(table, leaves, lengths, units) if table.day_columns and not links else []
    start = project_start(table, entries, links, dates, counting.working, options)
    worked = is_finish_worked(table, counting, spans, links, options)
    timing = Timing(
        table,
        dates,
        counting,
        finish_worked=worked,
        is_linked=bool(links),
        keeps_week=options.workweek is not None,
    )
    tasks = build_tasks(table, entries, lengths, timing, units)
    is_schedule = table.is_schedule or link_table is not None
    if not links and (len(leaves) > 1 or (len(keys) > 2 and not is_schedule)):
        _complain_of_no_links(table, is_schedule)

    warn_of_faults(table, len(rows))
    warn_of_rows_left_out(table, leaves)
    warn_of_doubled_tasks(table, leaves)
    warn_of_time_off(table, leaves)
    warn_of_later_dates(table, leaves, dates)

    given = [day for column in dates.values() for day in column.values()]
    dates_only = bool(given) and not any(isinstance(day, datetime) for day in given)
    if dates_only and not timing.has_part_days and options.finish_day is None:
        links = with_overlaps(table, tasks, links, counting.working)
    plan = Plan(
        tasks,
        (*links, *offsets),
        choice.source,
        start=start,
        calendar=counting.working.calendar(),
        minutes_per_day=counting.working.minutes_per_day,
        dates_only=dates_only,
        readings=(
            *read_as(table, link_table, outline_sign if len(leaves) < len(entries) else ""),
            *_counted_as(counting, working),
            *[("days off", f'sheet "{holiday_sheet}"')] * bool(holiday_sheet),
        ),
        notices=(*book.notices, *table.notices, *(link_table.notices if link_table else ())),
        reading=reading_of(book, choice),
    )
    if about_holidays := tuple(holiday_notices(options, plan)):
        plan = replace(plan, notices=(*plan.notices, *about_holidays))
    return TaskList(plan, _layout(table, entries), units.decimal)


def _beside(book: Book, table: Table) -> list[Grid]:
    return (
        [book.links] if book.links else [grid for grid in book.every_sheet() if grid.name != table.grid.name]
    )


def _has_both(dates: Dates, row: int) -> bool:
    return row in dates["start"] and row in dates["finish"]


def _units_for(table: Table, counting: Counting, units: Units) -> Units:
    """In calendar days, the task's calendar does the counting, whatever the headers call the unit."""
    counted = counting.units(units)
    if counting.calendar_days:
        return replace(counted, fixed=True)
    is_headers_own = (
        counting.column is not None and header_unit(table, counting.column, units) == counting.unit
    )
    return replace(counted, default=units.default) if is_headers_own and not units.fixed else counted


def _complain_of_no_links(table: Table, is_schedule: bool) -> None:
    remedy = Remedy(
        "Fill in a Predecessors column, or name it with {option}.", "column", "predecessors=HEADER"
    )
    if not is_schedule:
        problem = "no column says which task follows which, or when each starts, so there is no schedule to work out."
        raise PlanError(f"{table.grid.title}: {problem} {about_unread_starts(table)}".rstrip(), remedy)
    problem = (
        "No task is linked to another, so an overrun delays nothing else and the dates may be far too early."
    )
    table.warn("no-links", problem, (), remedy)


def _counted_as(counting: Counting, asked: WorkingTime) -> list[tuple[str, str]]:
    found = [("bare numbers", unit_name(counting))] * (unit_name(counting) != "days")
    found += [("working week", counting.working.week_name)] * (counting.working.weekdays != asked.weekdays)
    return found + [("working hours", hours_name(counting))] * (counting.working.hours != asked.hours)


def _layout(table: Table, entries: list[Entry]) -> Layout:
    first, last = min(table.read_columns), max(table.read_columns)
    while first > 0 and table.titles[first - 1]:
        first -= 1
    while last + 1 < len(table.titles) and table.titles[last + 1] and last + 1 not in table.result_columns:
        last += 1
    rows = tuple(entry.row for entry in entries)
    return Layout(table.grid.name or None, table.header_row, first, last, rows)
