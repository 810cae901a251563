"""The worst case of a network: one pass of the recursion, or a search where risks call for one."""

import time
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cached_property
from math import ceil

import numpy as np

from pert_robust_plugin.model import Remedy
from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.solvers.gamma_limit import GammaBeyondLimit, largest_gamma
from pert_robust_plugin.solvers.network import Indices, Network
from pert_robust_plugin.solvers.passes import forward, narrow_forward, plain_schedule
from pert_robust_plugin.solvers.risks.exposure import Exposure, Gamma, RiskSets
from pert_robust_plugin.solvers.risks.search import LOWEST, Effort, Goal, Worst, search
from pert_robust_plugin.solvers.task_times import TaskTimes
from pert_robust_plugin.solvers.time_limit import TimeLimit
from pert_robust_plugin.solvers.timeline import Ticks
from pert_robust_plugin.solvers.uncertainty import Uncertainty, worst_of

_CELLS_PER_PASS = 2**25
_SPARE_CELLS = 10**7
"""What a search may spend on budgets that nobody asked for."""
_FIRST_BUDGETS = 10
_ALWAYS_CHEAP = 2
_GREEDY_BUDGETS = 5


class Robust:
    """A `share` is the part of the time left that a search may take."""

    def __init__(
        self,
        network: Network,
        exposure: Exposure,
        limit: TimeLimit,
        known: RiskSets | None = None,
        once: bool = False,
    ) -> None:
        """`once`: only one Γ will be asked for, so no table is made wider than that."""
        self.network, self.exposure, self.limit, self._once = network, exposure, limit, once
        self.known = np.zeros((1, len(exposure.counts))) if known is None else known
        """The sets of risks that have been some worst case so far. The first is the empty one."""
        self.has_rough_what_ifs = False
        """A search of `deadlines_if` was cut short."""
        self._table: Ticks = np.empty((0, 1, 1, 0), np.int64)
        self._passes: dict[Gamma, Ticks] = {}
        self._deadlines: dict[Gamma, Worst] = {}

    def changed(
        self, network: Network | None = None, exposure: Exposure | None = None, once: bool = False
    ) -> "Robust":
        return Robust(network or self.network, exposure or self.exposure, self.limit, self.known, once)

    def searches(self, gamma: Gamma = 1) -> bool:
        return bool(self.exposure.searched(gamma).any())

    def capped(self, gamma: Gamma) -> Gamma:
        """No more than can make a difference. One that is still too large is refused."""
        if gamma is None or gamma == "all":
            return gamma
        gamma, plan = min(gamma, self.exposure.most_overruns), self.network.plan
        if gamma > self._most_affordable:
            remedy = Remedy("Give a smaller Γ, or {option}.", "gamma", "all")
            raise GammaBeyondLimit.because(plan, f"a Γ of {gamma:,.0f} or more", remedy)
        return gamma

    @cached_property
    def latest_times(self) -> Ticks:
        """Every event's time that no Γ goes beyond."""
        exposure = self.exposure
        longest = exposure.without_shortening().uncertainty("all", None, exposure.searched("all")[None])
        return plain_schedule(self.network, *(choice.durations.ravel() for choice in longest.choices))

    @property
    def latest_deadline(self) -> int:
        return int(self.latest_times[self.network.end])

    @cached_property
    def nominal_times(self) -> Ticks:
        """Every event's time with no overrun."""
        return plain_schedule(self.network, self.exposure.nominal)

    def deadline(self, gamma: Gamma, share: float = 0.35) -> Worst:
        """Once given, it stays the same, however much time a later search has."""
        gamma = self.capped(gamma)
        if gamma not in self._deadlines:
            self._deadlines[gamma] = self.times(np.array([self.network.end]), gamma, share)
        return self._deadlines[gamma]

    def every_time(self, task_times: TaskTimes, gamma: Gamma) -> tuple[Ticks, Ticks]:
        """The robust times of the end and of the tasks' starts and finishes, by event: safe, and found."""
        if not self.searches(gamma):
            times = worst_of(self.forward(gamma))
            return times, times
        if isinstance(gamma, float | int) and gamma == int(gamma):
            # The deadlines of smaller budgets come almost free with this one's.
            self.by_budget(np.array([self.network.end]), gamma)
        graph, deadline = self.network.graph, self.deadline(gamma)
        events = np.concatenate([task_times.start, task_times.finish])
        worst = self.times(events, gamma, 0.45)
        # The end had a search to itself, so a task's bound may be the looser one.
        last = [graph.time_at(event, deadline.safe.item()) for event in events.tolist()]
        before_end = np.tile(task_times.before_end, 2)
        safe, found = self.nominal_times.copy(), self.nominal_times.copy()
        safe[events] = np.where(before_end, np.clip(last, worst.found, worst.safe), worst.safe)
        found[events] = worst.found
        safe[graph.end], found[graph.end] = deadline.safe.item(), deadline.found.item()
        return safe, found

    def times(self, events: Indices, gamma: Gamma, share: float) -> Worst:
        """The latest that each event can be."""
        if not self.searches(gamma):
            return self._exact(worst_of(self.forward(gamma))[events])
        goal = Goal(lambda _, times: times[events, :, -1, -1], self.exposure.paths.upstream[events])
        return self._search(gamma, goal, Effort(self.limit.stop_at(share)))

    def room(self, task_times: TaskTimes, gamma: Gamma, deadline: int, share: float) -> tuple[Ticks, bool]:
        """The working time that each task can slip in the worst case, and whether it could be no more."""
        if not self.searches(gamma):
            uncertainty = self.exposure.uncertainty(self.capped(gamma))
            return task_times.room(self.network, uncertainty, self.forward(gamma), deadline).min(axis=1), True
        paths, plan = self.exposure.paths, self.network.plan
        # A summary's slack is taken from the tasks below it.
        rows = [row for row, position in enumerate(task_times.positions) if position not in plan.children]
        goal = Goal(
            lambda uncertainty, times: (
                -task_times.room(self.network, uncertainty, times, deadline)[rows].clip(0)
            ),
            np.logical_or.reduce((paths.upstream | paths.downstream)[task_times.slipping[:, rows]]),
        )
        worst = self._search(gamma, goal, Effort(self.limit.stop_at(share)), remember=False)
        room = np.zeros(len(task_times.positions), np.int64)
        room[rows] = -worst.safe
        return room, bool((worst.safe == worst.found).all())

    def forward(self, gamma: Gamma) -> Ticks:
        """The forward pass for one Γ, in which no searched risk happens."""
        if isinstance(gamma, float | int) and gamma == int(gamma):
            return self._whole_budgets(int(gamma))[..., : int(gamma) + 1]
        if gamma not in self._passes:
            self._passes[gamma] = forward(self.network, self.exposure.uncertainty(self.capped(gamma)))
        return self._passes[gamma]

    def by_budget(self, events: Indices, gamma: float, share: float = 0.35) -> Worst:
        """A row per event and a column for each whole Γ, from 0 to `gamma` and, where that is cheap, beyond."""
        if not self.searches():
            return self._exact(self._whole_budgets(gamma)[events, 0, 0])
        needed = min(ceil(gamma), self.exposure.most_overruns)
        roomy = min(self._roomy(needed), self.exposure.most_overruns)
        needed = max(needed, min(_ALWAYS_CHEAP, roomy))
        if 2 ** int(self.exposure.searched(1).sum()) * self.network.size * roomy <= _SPARE_CELLS:
            needed = max(needed, roomy)
        is_end = events.tolist() == [self.network.end]
        if not (is_end and all(budget in self._deadlines for budget in range(needed + 1))):
            worst = self._search_budgets(events, needed, Effort(self.limit.stop_at(share)))
            if not is_end:
                return worst
            for budget in range(needed + 1):
                own = Worst(worst.safe[:, budget], worst.found[:, budget], worst.sets[:, budget])
                self._deadlines.setdefault(budget, own)
        safe, found, sets = zip(*(self._deadlines[budget] for budget in range(needed + 1)), strict=True)
        return Worst(np.maximum.accumulate(np.stack(safe, 1), axis=1), np.stack(found, 1), np.stack(sets, 1))

    def by_budget_until(
        self,
        events: Indices,
        enough: Callable[[Ticks], bool],
        share: float = 0.35,
        within_limit: bool = False,
    ) -> Worst:
        """`by_budget`, up to a Γ at which the events' times are enough or more overruns change nothing.

        At the limit on a table's size the plan is refused, unless what fits `within_limit` will do.
        """
        most = self.exposure.most_overruns
        last = min(most, self._most_affordable) if within_limit else most
        budget = self._likely_budget(events, enough, last, share / 3) if self.searches() else 0
        while True:
            worst = self.by_budget(events, budget, share)
            width = worst.safe.shape[1]
            if width > last or enough(worst.safe[:, -1]):
                return worst
            # A search gets dearer with Γ far faster than a pass does.
            budget = max(width, min(width * 5 // 4 if self.searches() else 2 * width, self._most_affordable))

    def _likely_budget(
        self, events: Indices, enough: Callable[[Ticks], bool], last: int, share: float
    ) -> int:
        """The greedy start of a search shows how far to go, for a small part of the cost."""
        effort, budget = Effort(self.limit.stop_at(share), cells=0), min(_GREEDY_BUDGETS, last)
        while True:
            found = self._search_budgets(events, budget, effort).found
            if enough(found[:, -1]):
                return bisect_left(range(budget), True, key=lambda column: enough(found[:, column]))
            if budget >= last or time.monotonic() > effort.stop_at:
                return budget
            budget = min(2 * budget, last)

    def deadlines_if(self, exposures: Sequence[Exposure], gamma: Gamma, share: float) -> list[int]:
        """The latest finish found under each of some other exposures."""
        end, gamma = self.network.end, self.capped(gamma)
        if self.exposure.counts.any():
            shares = (share / (len(exposures) - share * done) for done in range(len(exposures)))
            others = (self.changed(exposure=exposure, once=True) for exposure in exposures)
            worst = [other.deadline(gamma, own) for other, own in zip(others, shares, strict=True)]
            self.has_rough_what_ifs |= any(own.safe > own.found for own in worst)
            return [own.found.item() for own in worst]
        parts = [exposure.uncertainty(gamma) for exposure in exposures]
        together = (
            max(1, _CELLS_PER_PASS // (self.network.size * int(np.prod(parts[0].shape)))) if parts else 1
        )
        deadlines: list[int] = []
        for first in range(0, len(parts), together):
            some = parts[first : first + together]
            joined = Uncertainty.side_by_side(some)
            times = narrow_forward(self.network, joined, self.exposure.latest)
            deadlines += some[0].worst_in_each(times[[end]])[0].tolist()
        return deadlines

    def _search_budgets(self, events: Indices, gamma: int, effort: Effort) -> Worst:
        def measure(_: Uncertainty, times: Ticks) -> Ticks:
            """A set that has spent k units has its first entry at the budget of k."""
            own = times[events, :, 0].transpose(0, 2, 1)
            values = np.full((len(events), gamma + 1, own.shape[2]), LOWEST)
            values[:, -own.shape[1] :] = own
            return values.reshape(-1, own.shape[2])

        goal = Goal(measure, np.repeat(self.exposure.paths.upstream[events], gamma + 1, axis=0))
        safe, found, sets = self._search(gamma, goal, effort)
        shape = (len(events), gamma + 1)
        return Worst(safe.reshape(shape), found.reshape(shape), sets.reshape(*shape, -1))

    def _search(self, gamma: Gamma, goal: Goal, effort: Effort, remember: bool = True) -> Worst:
        report_progress("Searching over the risks", self.limit.used)
        worst = search(self.network, self.exposure, self.capped(gamma), goal, effort, self.known)
        if remember:
            self.known = np.unique(np.concatenate([self.known, worst.sets]), axis=0)
        return worst

    def _exact(self, times: Ticks) -> Worst:
        return Worst(times, times, np.broadcast_to(0.0, (*times.shape, len(self.exposure.counts))))

    def _whole_budgets(self, gamma: float) -> Ticks:
        needed = min(ceil(gamma), self.exposure.most_overruns)
        if self._table.shape[-1] <= needed:
            budgets = self.capped(max(needed, self._roomy(needed)))
            self._table = forward(self.network, self.exposure.uncertainty(budgets))
        return self._table

    def _roomy(self, needed: int) -> int:
        return needed if self._once else min(max(_FIRST_BUDGETS, needed * 5 // 4 + 1), self._most_affordable)

    @property
    def _most_affordable(self) -> int:
        return largest_gamma(self.network.plan)
