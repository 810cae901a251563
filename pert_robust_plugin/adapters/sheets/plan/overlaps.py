"""Links that the list's own dates show not to mean "after the whole of that task's last day"."""

from collections.abc import Sequence
from dataclasses import replace

from pert_robust_plugin.adapters.sheets.plan.calendars import WorkingTime
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Link, Remedy, Task

_FEW = 3


def with_overlaps(
    table: Table, tasks: Sequence[Task], links: Sequence[Link], working: WorkingTime
) -> list[Link]:
    """For whole-day tasks with dates. A lead keeps each where the list has it, and still passes overruns on.

    With no durations, tasks that hand over within a day share it. Longer overlaps are meant only where they are
    the list's habit; a few are mistakes, and the link wins.
    """
    summaries = {task.parent for task in tasks}
    dated = {task.id: task for task in tasks if task.duration and task.id not in summaries}
    overlaps: dict[Link, float] = {}
    for link in links:
        first, second = dated.get(link.predecessor), dated.get(link.successor)
        if first and second and link == Link(first.id, second.id):
            begun, done, start = first.planned_start, first.planned_finish, second.planned_start
            if begun and done and start and begun <= start:
                overlaps[link] = (working.every_day if second.calendar else working).between(start, done)
    leads = {link: minutes for link, minutes in overlaps.items() if minutes > 0}
    if len(leads) < _FEW or 2 * len(leads) <= len(overlaps):
        shared = 0 if table.length_columns else working.minutes_per_day
        leads = {link: minutes for link, minutes in leads.items() if minutes <= shared}
    if leads:
        table.warn(
            "read-by-dates",
            "The list starts {tasks} before the task that it follows is over, and that overlap was kept.",
            list(dict.fromkeys(link.successor for link in leads)),
            Remedy("To make each wait, use {option}.", "finish_day", "worked"),
        )
    return (
        [replace(link, lag=-leads[link]) if link in leads else link for link in links]
        if leads
        else list(links)
    )
