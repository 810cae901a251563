"""The moment at which a list's plan begins."""

from collections.abc import Sequence
from datetime import datetime

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.sheets.plan.calendars import WorkingTime, day_of
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.entries import Entry
from pert_robust_plugin.adapters.sheets.plan.optional_columns import starts_on_its_date
from pert_robust_plugin.adapters.sheets.plan.task_dates import start_option
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Link, Remedy


def project_start(
    table: Table,
    entries: Sequence[Entry],
    links: Sequence[Link],
    dates: Dates,
    working: WorkingTime,
    options: ReadOptions,
) -> datetime | None:
    """Without one, the list's other dates mean nothing, and are taken out of `dates`."""
    if asked := start_option(options):
        return working.as_start(asked)
    roles = ("start", "actual_start")
    starts = {dates[role][entry.row] for role in roles for entry in entries if entry.row in dates[role]}
    if starts:
        # A task with a finish alone may be due before any other starts.
        starts |= {
            day_of(day)
            for e in entries
            if e.row not in dates["start"] and (day := dates["finish"].get(e.row))
        }
        return min(map(working.as_start, starts))
    followers = {link.successor for link in links}
    held = [e.row for e in entries if e.id not in followers and e.row in dates["constraint_date"]]
    if pinned := [
        dates["constraint_date"][row]
        for row in held
        if starts_on_its_date(table.cell(row, "constraint_type"))
    ]:
        start = min(map(working.as_start, pinned))
        problem = f"The list has no start, so its first constraint date was taken, {start:%Y-%m-%d}."
        table.warn("start-guessed", problem, (), Remedy("For another, use {option}.", "start"))
        return start
    if any(dates.values()):
        problem = "The list's dates were not used, because it has no start."
        table.warn("dates-without-start", problem, (), Remedy("Give {option}.", "start"))
        for column in dates.values():
            column.clear()
    return None
