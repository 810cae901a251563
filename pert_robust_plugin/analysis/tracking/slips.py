"""Which tasks moved the finish between two versions.

Follow the chain that sets the finish now, back to what had already happened at the earlier version. At each
start and finish on it, the lateness is how far it lies beyond the latest date that the earlier version could
afford. A task's part is the lateness that it adds, so a delay that its slack absorbed counts for nothing,
and the parts add up to the move of the finish.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.tracking.changes import Changes
from pert_robust_plugin.analysis.tracking.matching import Matches
from pert_robust_plugin.analysis.tracking.result import Cause, Slip
from pert_robust_plugin.model import Link
from pert_robust_plugin.model.calendar import MINUTES_PER_DAY
from pert_robust_plugin.model.groups import with_summaries_above
from pert_robust_plugin.solvers.link_rules import FROM_START, TO_FINISH
from pert_robust_plugin.solvers.passes import backward
from pert_robust_plugin.solvers.timeline import Ticks
from pert_robust_plugin.solvers.uncertainty import Uncertainty

_NOTICEABLE_DAYS = 0.005


class _Point(NamedTuple):
    task: int
    is_finish: bool


def slips_between(earlier: Problem, later: Problem, matches: Matches, changes: Changes) -> list[Slip]:
    """The largest first. A task that won time back has negative days."""
    days = _days(later, later.robust.nominal_times, later)
    affordable = _days(earlier, _latest_times(earlier), later)
    added = set(changes.added)
    chain: list[_Point] = []
    lateness: list[float] = []
    for point in _Chain(later, days).points():
        if point.task in added:
            # A new task has no earlier date, so it takes its lateness from what waits for it.
            after = chain[-1] if chain else None
            end = max(affordable.values()) if after is None else days[after] - lateness[-1]
            lateness.append(days[point] - end if after is None or after.task == point.task else lateness[-1])
        else:
            old = _Point(matches[point.task], point.is_finish)
            progress = earlier.plan.tasks[old.task].progress
            if progress and (progress.finished or not point.is_finish):
                break
            lateness.append(days[point] - affordable[old])
        chain.append(point)

    parts: dict[int, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for point, part in zip(chain, -np.diff(np.maximum([*lateness, 0.0], 0)), strict=True):
        parts[point.task][point.is_finish] += float(part)
    slips = [
        Slip(task.id, task.name, round(sum(own), 6), _cause(index, own[0], own[1], changes))
        for index, own in parts.items()
        if abs(sum(own)) >= _NOTICEABLE_DAYS and (task := later.plan.tasks[index])
    ]
    return sorted(slips, key=lambda slip: -abs(slip.days))


def tick_offset(problem: Problem, other: Problem) -> int:
    """What to add to one version's clock ticks to have them as another's."""
    return other.task_times.tick(problem.task_times.moments(np.zeros(1, np.int64))[0])


def _cause(task: int, at_start: float, at_finish: float, changes: Changes) -> Cause:
    if task in changes.added:
        return "added"
    if at_start + at_finish < 0:
        return "earlier start" if at_start < at_finish else "shorter"
    if at_finish >= at_start:
        return "longer"
    return "relinked" if task in changes.relinked else "later start"


def _latest_times(problem: Problem) -> Ticks:
    """With no overrun, and the finish where it is."""
    early, durations = problem.robust.nominal_times, Uncertainty.listed(problem.robust.exposure.nominal)
    ceiling = {problem.end: int(early[problem.end])}
    return backward(problem.network, durations, ceiling, early.reshape(-1, 1, 1, 1))[:, 0, 0, 0]


def _days(problem: Problem, times: Ticks, counted_in: Problem) -> dict[_Point, float]:
    """The start and finish of each working task, as the day numbers of some version."""
    task_times, working = problem.task_times, problem.plan.working
    rows = np.searchsorted(task_times.positions, working)
    offset = tick_offset(problem, counted_in)
    return {
        _Point(task, is_finish): day
        for is_finish, events in ((False, task_times.start[rows]), (True, task_times.finish[rows]))
        for task, day in zip(
            working, counted_in.days(task_times.instants(events, times[events]) + offset), strict=True
        )
    }


class _Chain:
    """By the plan's links and not the network's arcs, which end at work that has begun."""

    def __init__(self, problem: Problem, days: dict[_Point, float]) -> None:
        self._plan, self._days = problem.plan, days
        self._links: dict[_Point, list[Link]] = defaultdict(list)
        for link in self._plan.links:
            self._links[_Point(self._plan.position[link.successor], link.type in TO_FINISH)].append(link)

    def points(self) -> Iterator[_Point]:
        """From the last finish backwards."""
        days, seen = self._days, set()
        point: _Point | None = max(days, key=lambda own: (days[own], own.is_finish))
        while point is not None and point not in seen:
            seen.add(point)
            yield point
            arrives, before = max(self._arrivals(point), default=(-np.inf, None))
            if point.is_finish and abs(arrives - days[point]) > _NOTICEABLE_DAYS:
                before = _Point(point.task, False)
            point = before

    def _arrivals(self, point: _Point) -> Iterator[tuple[float, _Point]]:
        """Along each link into the point, or into a summary above it."""
        plan = self._plan
        for above in with_summaries_above(plan, point.task):
            for link in self._links.get(_Point(above, point.is_finish), ()):
                source = self._source(_Point(plan.position[link.predecessor], link.type not in FROM_START))
                if source is not None:
                    lag = link.lag + link.lag_share * plan.durations[source.task]
                    day = MINUTES_PER_DAY if link.elapsed else plan.minutes_per_day
                    yield self._days[source] + lag / day, source

    def _source(self, point: _Point) -> _Point | None:
        """The working task that stands for a summary's start or finish, or for an inactive task."""
        if point in self._days:
            return point
        if point.task not in self._plan.children:
            is_passed_over = not self._plan.tasks[point.task].active
            arrivals = self._arrivals(_Point(point.task, False)) if is_passed_over else ()
            return max(arrivals, default=(0.0, None))[1]
        below = (
            self._source(point._replace(task=child))
            for child in self._plan.children[point.task]
            if self._plan.tasks[child].active
        )
        extreme = max if point.is_finish else min
        return extreme(filter(None, below), key=self._days.__getitem__, default=None)
