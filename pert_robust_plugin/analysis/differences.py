"""Where our dates with no overrun are not the file's own, and what that does to the finish.

Two schedules are compared with the file: the one that links, calendars and constraints give, and the one
that is used, which by default also keeps the file's dates. Either can differ where the other does not.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.analysis.plan_intervals import in_ticks
from pert_robust_plugin.analysis.schedule import Schedule
from pert_robust_plugin.model import Plan
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.timeline import DAY, TICKS_PER_MINUTE, Ticks


class Difference(NamedTuple):
    task: int
    start: datetime
    finish: datetime
    """Ours, from the plan's own durations: without looking at its dates, unless it differs only with them."""
    start_days: float
    finish_days: float
    """Working days by which the file's date is later than ours; 0 where they agree or it has none."""


class DateComparison:
    """`compiled` is the plan with its own durations and dates, where the caller has that already."""

    def __init__(self, plan: Plan, keep_planned_dates: bool = True, compiled: Network | None = None) -> None:
        self.plan, self.keeps_planned_dates, self._compiled = plan, keep_planned_dates, compiled
        self._dated = [
            index
            for index in (plan.working if plan.start or plan.finish else ())
            if plan.tasks[index].planned_start or plan.tasks[index].planned_finish
        ]

    @cached_property
    def _durations(self) -> Ticks:
        return in_ticks(self.plan.durations)

    @cached_property
    def recomputed(self) -> Schedule:
        return Schedule(self.plan, self._durations, keep_planned_dates=False)

    @cached_property
    def used(self) -> Schedule:
        if not self.keeps_planned_dates:
            return self.recomputed
        return Schedule(self.plan, self._durations, keep_planned_dates=True, network=self._compiled)

    @cached_property
    def differences(self) -> list[Difference]:
        """Summaries are left out: they only repeat the tasks below them."""
        if not self._dated:
            return []
        found = {own.task: own for own in self._differences_in(self.recomputed)}
        if self.keeps_planned_dates:
            found = {own.task: own for own in self._differences_in(self.used)} | found
        return [found[index] for index in sorted(found)]

    @property
    def days_after_the_files_finish(self) -> float:
        """Of the schedule that is used; negative if it ends sooner. 0 where the file does not say."""
        finishes = [date for index in self.plan.working if (date := self.plan.tasks[index].planned_finish)]
        used = self.used
        if len(finishes) < len(self.plan.working):
            return 0.0
        theirs, ours = used.tick(max(finishes)), used.instant(used.end)
        if self.plan.dates_only and _same_day(np.array(theirs), np.array(ours)):
            return 0.0
        return used.days_between(theirs, ours)

    @property
    def past_the_last_finish(self) -> list[int]:
        """The tasks that end on a later day than any in the file does, if it gives most of them a finish."""
        plan = self.plan
        finishes = [date for index in plan.working if (date := plan.tasks[index].planned_finish)]
        if not (plan.start and 2 * len(finishes) > len(plan.working)):
            return []
        task_times, working = self.used.task_times, set(plan.working)
        ours = task_times.instants(task_times.finish, self.used.times[task_times.finish])
        starts = [date for index in working if (date := plan.tasks[index].planned_start)]
        theirs = np.array(task_times.tick(max(finishes + starts)))
        rows = np.flatnonzero((ours > theirs) & ~_same_day(theirs, ours)).tolist()
        return [index for row in rows if (index := task_times.positions[row]) in working]

    @property
    def days_added_by_saved_dates(self) -> float:
        """By how much keeping the file's dates puts off the finish."""
        used, recomputed = self.used, self.recomputed
        return used.days_between(recomputed.instant(recomputed.end), used.instant(used.end))

    def hidden_overruns(self, buffers: Sequence[float | None]) -> Iterator[tuple[int, float]]:
        """The tasks whose saved date takes up a delay that their links would pass on, and its working days.

        `buffers` holds each task's delay. The longest waits come first.
        """
        if not (self.keeps_planned_dates and any(buffers)):
            return
        tasks, used = self.plan.tasks, self.used
        waits = {
            own.task: own.finish_days if tasks[own.task].progress else own.start_days
            for own in self.differences
        }
        for index in sorted(waits, key=lambda index: -waits[index]):
            if waits[index] <= 0:
                break
            events = used.events[index]
            if driver := used.driver(events.work_begins if tasks[index].progress else events.start):
                days = min(waits[index], driver.idle, buffers[driver.task] or 0.0)
                if days * self.plan.minutes_per_day >= 1:
                    yield index, days

    def _differences_in(self, schedule: Schedule) -> list[Difference]:
        plan, times, task_times = self.plan, schedule.times, schedule.task_times

        def compare(events: Ticks, shown: list[datetime | None]) -> tuple[Ticks, Ticks]:
            ours = task_times.instants(events, times[events])
            dates = zip(ours.tolist(), shown, strict=True)
            theirs = np.array([own if date is None else task_times.tick(date) for own, date in dates])
            later = task_times.working_time(theirs) - task_times.working_time(ours)
            agrees = (np.abs(later) < TICKS_PER_MINUTE) | (_same_day(theirs, ours) & plan.dates_only)
            return ours, np.where(agrees, 0, later)

        tasks = [plan.tasks[index] for index in task_times.positions]
        starts, start_gaps = compare(task_times.start, [task.planned_start for task in tasks])
        finishes, finish_gaps = compare(task_times.finish, [task.planned_finish for task in tasks])
        gaps = (start_gaps != 0) | (finish_gaps != 0)
        rows = [row for index in self._dated if gaps[row := task_times.row[index]]]
        days = np.stack([start_gaps, finish_gaps], axis=1)[rows] / schedule.ticks_per_day
        found = zip(
            rows,
            task_times.moments(starts[rows]),
            task_times.moments(finishes[rows]),
            days.tolist(),
            strict=True,
        )
        return [
            Difference(task_times.positions[row], start, finish, *late) for row, start, finish, late in found
        ]


def _same_day(one: Ticks, other: Ticks) -> Ticks:
    """A day that ends at midnight still counts as that day."""
    same: Ticks = (one // DAY == other // DAY) | ((one - 1) // DAY == (other - 1) // DAY)
    return same
