"""From the times of events to what they mean for tasks: instants, working time and slack."""

from collections.abc import Callable
from datetime import datetime
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.solvers.network import Indices, Network
from pert_robust_plugin.solvers.passes import backward
from pert_robust_plugin.solvers.timeline import TICKS_PER_MINUTE, Ticks
from pert_robust_plugin.solvers.uncertainty import Uncertainty


class TaskTimes:
    """Arrays with a row for each active task, in the plan's order."""

    def __init__(self, network: Network) -> None:
        self._graph = graph = network.graph
        self.events = graph.tasks
        """By position in the plan."""
        self.ticks_per_day = graph.plan.minutes_per_day * TICKS_PER_MINUTE
        table, self._kinds = network.task_table, network.kind_of_event
        self.positions, self.row, self.timeline = table.positions, table.row, table.timeline
        self.start, self.finish, self.work_begins = table.start, table.finish, table.work_begins
        # A percent lag leaves from a task's finish bound without passing its start or its finish.
        self.slipping = np.stack([self.start, self.finish, self.work_begins, table.finish_bound])
        """The events at which each task can be held up, in a row per kind of event."""

    def instants(self, events: Indices, times: Ticks) -> Ticks:
        """Clock ticks, from `times` that have a row for each of `events`."""
        timelines = self._graph.timelines
        return _by_kind(
            self._kinds[events],
            times,
            lambda kind, own: timelines[kind // 2].instant(own, as_start=bool(kind % 2)),
        )

    def working_time(self, instants: Ticks) -> Ticks:
        """Each task's row of clock ticks, in that task's working time."""
        return _by_kind(
            self.timeline, instants, lambda timeline, own: self._graph.timelines[timeline].work(own)
        )

    def tick(self, moment: datetime) -> int:
        return self._graph.timelines.tick(moment)

    def moments(self, instants: Ticks) -> list[datetime]:
        return self._graph.timelines.moments(instants)

    def days_between(self, first: int, last: int, task: int | None = None) -> float:
        """Working days between two clock ticks, on a task's calendar or else the project's."""
        graph = self._graph
        timeline = graph.project_timeline if task is None else self.events[task].timeline
        work_at = graph.timelines.work_at
        return (work_at(timeline, last) - work_at(timeline, first)) / self.ticks_per_day

    def next_working(self, task: int, instant: int) -> int:
        """The first clock tick from `instant` on at which the task could be worked on."""
        return self._graph.timelines.shifted(self.events[task].timeline, instant, 0, as_start=True)

    @cached_property
    def before_end(self) -> NDArray[np.bool_]:
        """The tasks that the project's end waits for: all but a level of effort and the summaries above one."""
        plan, waited_for = self._graph.plan, np.ones(len(self.positions), bool)
        for position in self.row.keys() & plan.spanning:
            task_id: str | None = plan.tasks[position].id
            while task_id is not None:
                waited_for[self.row[plan.position[task_id]]] = False
                task_id = plan.tasks[plan.position[task_id]].parent
        return waited_for

    def room(self, network: Network, uncertainty: Uncertainty, early: Ticks, deadline: int) -> Ticks:
        """Per task and variant, the working time that it can slip on top of the overruns.

        The worst path through an event splits the budget: some before it, and the rest from it on.
        """
        graph = self._graph
        late = backward(network, uncertainty, {graph.end: deadline}, early)[:, :, ::-1, ::-1]
        room = (late - early).min(axis=(2, 3))
        slacks = []
        for events in self.slipping:
            slack = room[events]
            elsewhere = self._kinds[events] // 2 != self.timeline
            for timeline in np.unique(self.timeline[elsewhere]).tolist():
                rows = elsewhere & (self.timeline == timeline)
                work, own = graph.timelines[timeline].work, events[rows]
                between = work(self.instants(own, late[own])) - work(self.instants(own, early[own]))
                slack[rows] = between.min(axis=(2, 3))
            slacks.append(slack)
        least: Ticks = reduce(np.minimum, slacks)
        return least

    def slack(self, room: Ticks, latest: Ticks) -> Ticks:
        """Each task's least `room`, settled for those that only span others. `latest` holds the robust times."""
        graph = self._graph
        least: Ticks = np.maximum(room, 0)
        if spanning := [self.row[position] for position in graph.plan.spanning if position in self.row]:
            # A level of effort drives nothing, so only the project's end bounds it.
            finishes = self.instants(self.finish, latest[self.finish])
            to_the_end = self.working_time(np.full_like(finishes, latest[graph.end])) - self.working_time(
                finishes
            )
            least[spanning] = np.minimum(least, to_the_end.clip(0))[spanning]
        for summary in graph.tasks if graph.plan.children else ():
            # Summaries were placed after the tasks below them, so those are settled by now.
            if below := graph.plan.children.get(summary):
                least[self.row[summary]] = min(least[self.row[child]] for child in below if child in self.row)
        return least


def _by_kind(kinds: Indices, times: Ticks, convert: Callable[[int, Ticks], Ticks]) -> Ticks:
    """Rows of the same kind are converted together."""
    converted = np.empty(times.shape, np.int64)
    present = np.flatnonzero(np.bincount(kinds)).tolist()
    for kind in present:
        rows = kinds == kind if len(present) > 1 else slice(None)
        converted[rows] = convert(kind, times[rows])
    return converted
