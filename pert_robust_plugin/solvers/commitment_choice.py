"""The heaviest set of tasks that can be committed while a date holds.

A mixed-integer model proposes a set, and the recursion on the real calendars confirms it. The model
counts in one calendar's working time, so it is exact only for plans that do too. For the others, sets
that are known not to fit are ruled out one by one, which gives a true bound and ends at the optimum.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.solvers.commitments import times_when_committed
from pert_robust_plugin.solvers.network import Indices, Network
from pert_robust_plugin.solvers.passes import floors, forward
from pert_robust_plugin.solvers.task_times import TaskTimes
from pert_robust_plugin.solvers.timeline import DAY, Ticks
from pert_robust_plugin.solvers.uncertainty import Uncertainty

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

_CELLS_PER_PASS = 2**23
_MOST_MODELLED = 500
_MOST_ROUNDS = 150
_UNREACHED = -(2**50)


@dataclass(frozen=True)
class Chosen:
    tasks: list[int]
    gap: float
    """The share by which the best set could be heavier; 0 when this one is proven best."""


def heaviest_set(
    network: Network,
    uncertainty: Uncertainty,
    required: list[int],
    weights: dict[int, float],
    by: int,
    seconds: float,
) -> Chosen:
    """`weights` holds the candidates by position. `by`, in clock ticks, holds with only `required` committed."""
    search = _Search(network, uncertainty, required, weights, by, seconds)
    best, bound = search.run()
    weight = float(search.weights[best].sum())
    gap = (bound - weight) / weight if weight else float(bound > 0)
    return Chosen(
        [search.tasks[row] for row in np.flatnonzero(best & ~search.required)], gap if gap > 1e-6 else 0.0
    )


class _Search:
    def __init__(
        self,
        network: Network,
        uncertainty: Uncertainty,
        required: list[int],
        weights: dict[int, float],
        by: int,
        seconds: float,
    ) -> None:
        self.network, self.uncertainty, self.by = network, uncertainty, by
        self.seconds, self.stop_at = seconds, time.monotonic() + seconds
        self.together = max(1, _CELLS_PER_PASS // (network.size * int(np.prod(uncertainty.shape))))
        self.tasks = [*weights, *required]
        self.weights: Floats = np.array([weights.get(task, 0.0) for task in self.tasks])
        self.required: Flags = np.arange(len(self.tasks)) >= len(weights)

    def run(self) -> tuple[Flags, float]:
        """The best set found, and a bound on the weight of any."""
        everything = np.ones(len(self.tasks), bool)
        if not self.tasks or self.fits(everything):
            return everything, float(self.weights.sum())
        best, bound = ~everything, float(self.weights.sum())
        if len(self.tasks) <= _MOST_MODELLED:
            proposed, model_bound = self._modelled()
            best = self._filled(self._fitting_part(proposed))
            if self._counts_in_one_calendar() and self.fits(proposed):
                return best, min(bound, model_bound)
        else:
            best = self._filled(best)
        return self._by_ruling_out(best, bound)

    def fits(self, chosen: Flags) -> bool:
        return bool(self.each_fits(chosen[:, None])[0])

    def each_fits(self, sets: Flags) -> Flags:
        ends = []
        for first in range(0, sets.shape[1], self.together):
            self._report()
            some = sets[:, first : first + self.together] | self.required[:, None]
            times = times_when_committed(self.network, self.uncertainty, self.tasks, some)
            ends.append(self.uncertainty.worst_in_each(times[[self.network.end]])[0])
        fitting: Flags = np.concatenate(ends) <= self.by
        return fitting

    def _seconds_left(self) -> float:
        return self.stop_at - time.monotonic()

    def _report(self) -> None:
        """How far off the optimum is cannot be known, so the share is that of the time allowed."""
        left = max(self._seconds_left(), 0.0)
        report_progress("Choosing the tasks to commit", 1 - left / self.seconds if left else 1.0)

    def _longest_fitting_run(self, base: Flags, rows: Sequence[int]) -> int:
        """How many of `rows`, taken in order, can join `base`. A part of a set that fits always fits."""
        rows = rows[: max(self.together, 16)]
        sets = np.repeat(base[:, None], len(rows), axis=1)
        sets[list(rows)] = np.triu(np.ones((len(rows), len(rows)), bool))
        return int(self.each_fits(sets).sum())

    def _filled(self, chosen: Flags, among: Flags | None = None) -> Flags:
        """Add tasks, heaviest first, for as long as they fit and there is time."""
        chosen = chosen.copy()
        open_rows = ~chosen if among is None else among & ~chosen
        rows = [row for row in np.argsort(-self.weights, kind="stable").tolist() if open_rows[row]]
        while rows:
            taken = self._longest_fitting_run(chosen, rows)
            chosen[rows[:taken]] = True
            rows = rows[max(taken, 1) :]
            if self._seconds_left() < 0:
                break
        return chosen

    def _fitting_part(self, proposed: Flags) -> Flags:
        return proposed if self.fits(proposed) else self._filled(np.zeros_like(proposed), among=proposed)

    def _conflict(self, too_many: Flags) -> Flags:
        """A small part of a set that does not fit, which does not fit either."""
        conflict = too_many.copy()
        rows = np.flatnonzero(conflict).tolist()
        while rows and self._seconds_left() > 0:
            some = rows[: max(self.together, 16)]
            sets = np.repeat(conflict[:, None], len(some), axis=1)
            sets[some] = np.tril(np.ones((len(some), len(some)), bool), -1)
            spare = int((~self.each_fits(sets)).sum())
            conflict[rows[:spare]] = False
            rows = rows[spare + (spare < len(some)) :]
        return conflict

    def _by_ruling_out(self, best: Flags, bound: float) -> tuple[Flags, float]:
        conflicts: list[Flags] = []
        proposed = np.ones_like(best)
        for _ in range(_MOST_ROUNDS):
            while self._seconds_left() > 0 and not self.fits(proposed):
                conflicts.append(self._conflict(proposed))
                rows = np.flatnonzero(conflicts[-1])
                proposed[rows[self.weights[rows].argmin()]] = False
            if self._seconds_left() <= 0:
                break
            best = max(best, self._filled(proposed), key=lambda chosen: self.weights[chosen].sum())
            if self.weights[best].sum() >= bound - 1e-9:
                break
            matrix = np.array(conflicts, float)
            proposed, relaxed = self._maximise(matrix, -np.inf, matrix.sum(axis=1) - 1)
            bound = min(bound, relaxed)
        return best, bound

    def _counts_in_one_calendar(self) -> bool:
        graph = self.network.graph
        linked_starts = {arc.tail for arc in graph.arcs if graph.owner[arc.tail] != graph.owner[arc.head]}
        summary_starts = {graph.tasks[index].start for index in graph.plan.children if index in graph.tasks}
        return self.network.in_one_calendar and not any(
            arc.tail in summary_starts & linked_starts and arc.head not in graph.takes_earliest
            for arc in graph.arcs
        )

    def _modelled(self) -> tuple[Flags, float]:
        """z_j - z_i >= L0(i, j) + (LΓ(i, j) - L0(i, j)) h_j, for starts z and commitments h.

        A start that a finish link pulls moves earlier when the task overruns, so LΓ holds from it only
        once it is committed too: there h_j becomes h_j + h_i - 1.
        """
        from scipy import sparse

        graph, count = self.network.graph, len(self.tasks)
        nominal, worst = self._longest_paths()
        project = graph.project_timeline
        limit = (graph.timelines.work_at(project, self.by) + 0.5) / DAY
        # As a row, `count` is the project's start, at z = 0; as a column, its end: committed, at z = limit.
        before, after = np.nonzero(np.isfinite(nominal) & ~np.eye(count + 1, dtype=bool))
        pulled = np.array(
            [*(graph.tasks[task].start != graph.tasks[task].work_begins for task in self.tasks), False]
        )
        extra = worst[before, after] - nominal[before, after]
        if_pulled, one = extra * pulled[before], np.ones(len(before))

        def terms(factors: Floats, tasks: Indices) -> Any:
            return sparse.csr_array((factors, (np.arange(len(tasks)), tasks)), (len(tasks), count + 1))[
                :, :count
            ]

        flags = -terms(extra, after) - terms(if_pulled, before)
        starts = terms(one, after) - terms(one, before)
        low = nominal[before, after] - if_pulled + np.where(after == count, extra - limit, 0)
        return self._maximise(sparse.hstack([flags, starts]), low, np.inf)

    def _longest_paths(self) -> tuple[Floats, Floats]:
        """Between starts, with no overrun and with Γ; minus infinity where there is no path."""
        network, graph = self.network, self.network.graph
        task_times = TaskTimes(network)
        project = graph.timelines[graph.project_timeline]
        own = [graph.tasks[task] for task in self.tasks]
        events = np.array([*(events.start for events in own), graph.end])
        lengths = []
        # Of variants that have spent some of Γ on risks, the first has spent none.
        nominal = self.uncertainty.choices[0].durations[:, : None if self.uncertainty.left is None else 1]
        for uncertainty in (Uncertainty.listed(nominal), self.uncertainty):
            usual = uncertainty.worst_in_each(forward(network, uncertainty))
            columns: list[Ticks] = []
            for first in range(0, len(own), self.together):
                sources = own[first : first + self.together]
                repeated = uncertainty.repeated(len(sources))
                times = floors(network, repeated).reshape(network.size, len(sources), -1)
                times[[event for event in range(network.size) if event not in graph.takes_earliest]] = (
                    _UNREACHED
                )
                for variant, source in enumerate(sources):
                    times[[source.start, source.work_begins], variant] = usual[source.start]
                times = forward(network, repeated, out=times.reshape(network.size, *repeated.shape))
                columns.append(uncertainty.worst_in_each(times[events]))
            columns.append(usual[events])
            work = project.work(task_times.instants(events, np.hstack(columns).astype(np.int64))).T
            from_source = work - np.append(work.diagonal()[:-1], 0)[:, None]
            lengths.append(np.where(work < _UNREACHED // 1000, -np.inf, from_source / DAY))
        return lengths[0], lengths[1]

    def _maximise(self, matrix: Any, low: Any, high: Any) -> tuple[Flags, float]:
        """The variables are a flag per task, then any starts. Returns the flags and a bound on their weight."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        self._report()
        flags, starts = np.ones(len(self.tasks)), np.zeros(matrix.shape[1] - len(self.tasks))
        result = milp(
            np.concatenate([-self.weights, starts]),
            constraints=LinearConstraint(matrix, low, high),
            integrality=np.concatenate([flags, starts]),
            bounds=Bounds(
                np.concatenate([self.required, starts - np.inf]), np.concatenate([flags, starts + np.inf])
            ),
            options={"time_limit": max(0.8 * self._seconds_left(), 0.01), "mip_rel_gap": 0},
        )
        if result.x is None:
            return np.zeros(len(flags), bool), float(self.weights.sum())
        return result.x[: len(flags)] > 0.5, -float(result.mip_dual_bound)
