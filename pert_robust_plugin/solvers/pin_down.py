"""The fewest tasks and risks to make certain so that a date survives Γ overruns.

Each worst case that misses the date must lose one of its overruns, which makes this a hitting set; worst cases
are added until none is left. Where delays add up along the path of one, the whole path is ruled on at once: with
delays v and x = 1 for what is made certain, the Γ largest of v (1 - x) fit the path's allowance A exactly if

    Γ θ + Σ z ≤ A,  z ≥ v (1 - x) - θ,  z ≥ 0,  θ ≥ 0      (Bertsimas and Sim, 2004)
"""

import time
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.solvers.commitments import booked
from pert_robust_plugin.solvers.passes import forward
from pert_robust_plugin.solvers.risks.exposure import Gamma
from pert_robust_plugin.solvers.risks.paths import ANY_CALENDAR, arc_calendars
from pert_robust_plugin.solvers.robust import Robust
from pert_robust_plugin.solvers.task_times import TaskTimes
from pert_robust_plugin.solvers.timeline import DAY
from pert_robust_plugin.solvers.worst_path import WorstPath, worst_path

_WORK = 10**8
"""Entries of tables, after which a set that will do is good enough. Unlike a time, it is the same anywhere."""
_CELLS_PER_STEP = 4000
_FEWEST_TRIES, _MOST_TRIES = 8, 300
_MODEL_NODES = 500
_MODEL_SECONDS = 3.0


class PinDown(NamedTuple):
    tasks: list[int]
    risks: list[int]
    is_fewest: bool


@dataclass(frozen=True)
class _Miss:
    """A worst case that misses the date. An item is a task's row, or a risk's number after all the rows."""

    causes: list[int]
    delays: dict[int, float]
    """What each item on the path can add to it, certain or not, in ticks."""
    allowance: float
    adds_up: bool


def pin_down(robust: Robust, gamma: Gamma, by: int, committed: Sequence[int] = ()) -> PinDown | None:
    """None if the date, in clock ticks, is missed even when all is certain. `robust` is before any commitment."""
    if robust.nominal_times[robust.network.end] > by:
        return None
    search = _Search(robust, gamma, by, committed)
    items, is_fewest = search.run()
    rows = search.rows
    return PinDown(
        sorted(i for i in items if i < rows), sorted(i - rows for i in items if i >= rows), is_fewest
    )


class _Search:
    def __init__(self, robust: Robust, gamma: Gamma, by: int, committed: Sequence[int]) -> None:
        self.robust, self.gamma, self.by, self.committed = robust, robust.capped(gamma), by, committed
        self.network, self.exposure = robust.network, robust.exposure
        self.rows = len(self.exposure.nominal)
        self.budget = self.gamma if isinstance(self.gamma, float | int) else None
        self.calendars = arc_calendars(self.network)
        self.misses: list[_Miss] = []
        steps = sum(len(batch.tiers) for batch in self.network.forwards.batches)
        cost = self.network.size * (1 + (self.budget or 0)) + _CELLS_PER_STEP * steps
        self.tries = int(np.clip(_WORK // cost, _FEWEST_TRIES, _MOST_TRIES))
        self.stop_at, self.model_seconds = robust.limit.stop_at(0.5), _MODEL_SECONDS
        self.is_sure = True

    def run(self) -> tuple[set[int], bool]:
        best, least = self._completed(set()), 1
        while len(best) > least and self._may_go_on():
            proposed = self._fewest_hitting()
            if proposed is None:
                break
            least = len(proposed)
            if least < len(best):
                best = min(best, self._completed(proposed), key=len)
        return best, len(best) <= least and self.is_sure

    def _may_go_on(self) -> bool:
        return self.tries > 0 and self.model_seconds > 0 and time.monotonic() < self.stop_at

    def _completed(self, pinned: set[int]) -> set[int]:
        """Go on making the largest delays of the worst path certain until the date holds."""
        pinned = set(pinned)
        while True:
            report_progress("Finding what to make certain", self.robust.limit.used)
            self.tries -= 1
            solved, holds = self._solved(pinned)
            if holds:
                return pinned
            miss = self._miss(solved)
            if miss is None:
                self.is_sure = False
                return self._completed_roughly(pinned)
            self.misses.append(miss)
            pinned.add(max(miss.causes, key=lambda item: miss.delays.get(item, 0)))
            left = sorted(miss.delays.keys() - pinned, key=lambda item: (-miss.delays[item], item))
            while (
                miss.adds_up and self._largest([miss.delays[item] for item in left]) > miss.allowance and left
            ):
                pinned.add(left.pop(0))
            if not self._may_go_on():
                return self._completed_roughly(pinned)

    def _completed_roughly(self, pinned: set[int]) -> set[int]:
        """With as few as will do of the rest, those on the latest paths and with the largest delays first."""
        exposure, task_times = self._without(pinned).exposure, TaskTimes(self.network)
        loose = exposure.uncertainty(self.gamma, None, exposure.searched(self.gamma)[None])
        room = np.zeros(self.rows)
        room[task_times.positions] = task_times.room(
            self.network, loose, forward(self.network, loose), self.by
        ).min(axis=1)
        others = [exposure.worst, exposure.low, *(() if exposure.listed is None else exposure.listed.T)]
        ranges = np.abs(np.array(others) - exposure.nominal).max(axis=0)
        sizes = np.concatenate(
            [
                np.where(room < 0, ranges, np.sign(ranges) / 2),
                exposure.paths.impacts.sum(axis=0) * exposure.counts,
            ]
        )
        order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist()
        count = bisect_left(
            range(len(order)), True, key=lambda count: self._solved(pinned.union(order[:count]))[1]
        )
        return pinned.union(order[:count])

    def _without(self, pinned: set[int]) -> Robust:
        tasks, risks = [i for i in pinned if i < self.rows], [i - self.rows for i in pinned if i >= self.rows]
        return self.robust.changed(exposure=self.exposure.without(tasks, risks), once=True)

    def _solved(self, pinned: set[int]) -> tuple[Robust, bool]:
        solved, _ = booked(self._without(pinned), self.gamma, self.committed)
        return solved, solved.deadline(self.gamma, 0.05).safe.item() <= self.by

    def _miss(self, solved: Robust) -> _Miss | None:
        """None where the deadline is only a bound, and no worst case was found beyond the date."""
        worst = solved.deadline(self.gamma)
        path = worst_path(solved, self.gamma, self.network.end, worst.sets[0])
        causes = [item for own in (path, *self._behind_bookings(solved, path)) for item in self._items(own)]
        if worst.found.item() <= self.by or not causes:
            return None
        arcs = np.array(path.arcs)
        shares = np.zeros(self.rows)
        np.add.at(shares, self.network.task[arcs], self.network.share[:, arcs].sum(axis=0))
        exposure, used = self.exposure, set(self.calendars[arcs].tolist()) - {ANY_CALENDAR}
        own = shares * (exposure.worst - exposure.nominal)
        delays = np.concatenate(
            [own, shares[exposure.paths.tasks] @ exposure.paths.impacts * exposure.counts]
        )
        spent = sum(
            shares[task] * (duration - exposure.nominal[task]) for task, duration in path.durations.items()
        )
        adds_up = len(used) == 1 and min(used) >= 0 and shares.min() >= 0
        adds_up = adds_up and not (self.committed or path.earliest_of or self.gamma is None)
        work_at, timeline = self.network.graph.timelines.work_at, max(min(used, default=0), 0)
        late = work_at(timeline, worst.found.item()) - work_at(timeline, self.by)
        rounding = (
            np.count_nonzero(shares % 1) + 1.5 * bool((self.budget or 0) % 1) * len(path.durations) + 0.5
        )
        by_item = {int(item): float(delays[item]) for item in np.flatnonzero(delays > 0)}
        return _Miss(list(dict.fromkeys(causes)), by_item, float(spent - late + rounding), bool(adds_up))

    def _items(self, path: WorstPath) -> list[int]:
        return [*path.overruns, *(self.rows + risk for risk in path.risks)]

    def _behind_bookings(self, solved: Robust, path: WorstPath) -> list[WorstPath]:
        """A path that sets out from a Committed Start is late because of the worst case that set that start."""
        graph, floors, paths = self.network.graph, solved.network.graph.floor, []
        raised = (
            {event: floor for event, floor in enumerate(floors) if floor > graph.floor[event]}
            if self.committed
            else {}
        )
        while path.begins_at in raised:
            events = graph.tasks[graph.owner[path.begins_at]]
            raised = {
                event: floor
                for event, floor in raised.items()
                if event not in (events.start, events.work_begins)
            }
            before = solved.changed(self.network.with_floors(raised), once=True)
            happened = before.times(np.array([events.start]), self.gamma, 0.05).sets[0]
            path = worst_path(before, self.gamma, events.start, happened)
            paths.append(path)
        return paths

    def _largest(self, delays: list[float]) -> float:
        """The sum of the Γ first."""
        if self.budget is None:
            return sum(delays)
        whole = int(self.budget)
        return sum(delays[:whole]) + self.budget % 1 * sum(delays[whole : whole + 1])

    def _fewest_hitting(self) -> set[int] | None:
        """None if the model is not solved in its time."""
        from scipy import sparse
        from scipy.optimize import Bounds, LinearConstraint, milp

        items = sorted(
            {item for miss in self.misses for item in (*miss.causes, *(miss.delays if miss.adds_up else ()))}
        )
        column, width = {item: place for place, item in enumerate(items)}, len(items)
        rows: list[tuple[dict[int, float], float]] = []
        for miss in self.misses:
            rows.append(({column[item]: 1 for item in miss.causes}, 1))
            if miss.adds_up:
                theta, excess = width, range(width + 1, width + 1 + len(miss.delays))
                width = excess.stop
                budget = len(miss.delays) if self.budget is None else self.budget
                rows.append(({theta: -budget} | dict.fromkeys(excess, -1), -miss.allowance / DAY))
                for own, (item, delay) in zip(excess, miss.delays.items(), strict=True):
                    rows.append(({own: 1, theta: 1, column[item]: delay / DAY}, delay / DAY))
        matrix = sparse.lil_array((len(rows), width))
        for number, (terms, _) in enumerate(rows):
            matrix[number, list(terms)] = list(terms.values())
        is_item, began = np.arange(width) < len(items), time.monotonic()
        result = milp(
            is_item.astype(float),
            constraints=LinearConstraint(matrix.tocsr(), [least for _, least in rows], np.inf),
            integrality=is_item,
            bounds=Bounds(0, np.where(is_item, 1, np.inf)),
            options={
                "time_limit": max(min(self.model_seconds, self.stop_at - began), 0.01),
                "node_limit": _MODEL_NODES,
            },
        )
        self.model_seconds -= time.monotonic() - began
        return (
            {item for item, flag in zip(items, result.x, strict=False) if flag > 0.5}
            if result.success
            else None
        )
