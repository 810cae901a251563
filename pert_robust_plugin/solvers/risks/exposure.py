"""All that can lengthen a plan's tasks, their own ranges and the risks, as the Uncertainty for a pass."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from itertools import accumulate
from math import ceil
from typing import Literal

import numpy as np

from pert_robust_plugin.solvers.network import Indices
from pert_robust_plugin.solvers.passes import forward, plain_schedule
from pert_robust_plugin.solvers.risks.paths import Flags, Floats, RiskPaths
from pert_robust_plugin.solvers.timeline import Ticks, narrowest_type
from pert_robust_plugin.solvers.uncertainty import Uncertainty

Gamma = float | Literal["all"] | None
"""None stands for the listed scenarios."""

RiskSets = Floats
"""A row per set and a column per risk: 1 where it happens, or the part of a fractional Γ that it takes."""


class Bound(Enum):
    """Two ways to allow for risks that may yet join a set, neither of which gives too early a time."""

    FREE = auto()
    """They all happen, at no cost."""
    DEFERRED = auto()
    """Each costs a unit at any of its tasks, and adds there all that it can have added up to there."""


@dataclass(frozen=True)
class Exposure:
    """Durations in ticks, by task."""

    nominal: Ticks
    low: Ticks
    worst: Ticks
    listed: Ticks | None
    paths: RiskPaths
    counts: Flags
    """Per risk: the worst case allows for it."""

    def without(self, tasks: Sequence[int] = (), risks: Sequence[int] = ()) -> "Exposure":
        """Those tasks keep their nominal durations unless a risk strikes them, and those risks do not happen."""

        def certain(durations: Ticks) -> Ticks:
            rows, changed = list(tasks), durations.copy()
            changed.T[..., rows] = self.nominal[rows]
            return changed

        counts = self.counts.copy()
        counts[list(risks)] = False
        listed = None if self.listed is None else certain(self.listed)
        return replace(self, low=certain(self.low), worst=certain(self.worst), listed=listed, counts=counts)

    def without_shortening(self) -> "Exposure":
        return replace(self, low=self.nominal)

    def after(self, risk: int) -> "Exposure":
        """The risk has happened, and has cost none of Γ."""
        added = self._with(np.zeros_like(self.nominal), self.paths.impacts[:, risk])
        shifted = replace(self, nominal=self.nominal + added, low=self.low + added, worst=self.worst + added)
        return shifted.without(risks=[risk])

    def searched(self, gamma: Gamma) -> Flags:
        """The risks that the recursion cannot take as one more choice at a task."""
        if not gamma or not self.counts.any():
            return np.zeros_like(self.counts)
        shared = self.counts & self.paths.shared
        return shared & self.paths.two_sided if gamma == "all" else shared

    @cached_property
    def most_overruns(self) -> int:
        """No path has more overruns and risks than this, so a larger Γ changes nothing."""
        overruns = min(int((self.nominal < self.worst).sum()), int(self.paths.network.level.max()))
        return overruns + int(self.counts.sum())

    @cached_property
    def latest(self) -> int:
        """No time or duration of any pass over this is further from zero."""
        paths = self.paths
        impacts = paths.deferred[0] if (self.counts & paths.shared).any() else paths.impacts
        longest = self._with(self.worst, impacts.sum(axis=1))
        ticks = [longest, plain_schedule(paths.network, self.low, longest)]
        if self.listed is not None:
            ticks += [self.listed, forward(paths.network, Uncertainty.listed(self.listed))]
        return max(int(np.abs(own).max()) for own in ticks)

    def uncertainty(
        self,
        gamma: Gamma,
        happened: RiskSets | None = None,
        undecided: Flags | None = None,
        bound: Bound = Bound.FREE,
    ) -> Uncertainty:
        """A variant for each set of searched risks that `happened`, with `gamma` left to spend.

        Other searched risks do not happen, unless they are `undecided`.
        """
        if gamma is None:
            return Uncertainty.listed(self.nominal if self.listed is None else self.listed)
        impacts, nothing = self.paths.impacts, np.zeros((1, len(self.counts)), bool)
        # With nothing left of Γ, a set's own risks are still searched ones.
        offered = (self.counts & ~self.searched(gamma or 1))[None]
        values, free = impacts, nothing if undecided is None else undecided
        if undecided is not None and bound is Bound.DEFERRED and gamma != "all":
            values, can_defer = self.paths.deferred
            offered, free = offered | (undecided & can_defer), undecided & ~can_defer
        least = self._added(nothing if happened is None else happened)
        most = least + self._added(free) if free.any() else least
        if gamma == "all":
            longest = self._with(self.worst, most + self._added(offered))
            return Uncertainty.box(self._with(self.nominal, least), longest, self._with(self.low, least))
        shorter = (
            [self._with(self.nominal, least)]
            if most is not least and (free & self.paths.two_sided).any()
            else []
        )
        return Uncertainty.budget(self._steps(most, values, offered, ceil(gamma)), gamma, *shorter)

    def spent_on(self, task: int, extra: int, gamma: Gamma, happened: Floats) -> list[int | None]:
        """What the recursion chose at a task to make it `extra` longer: risks, and None for its own overrun."""
        offers: dict[int | None, int] = {None: int(self.worst[task] - self.nominal[task])}
        row = int(np.searchsorted(self.paths.tasks, task))
        if row < len(self.paths.tasks) and self.paths.tasks[row] == task:
            impacts = self.paths.impacts[row]
            extra -= self._added(happened[None]).item(row)
            for risk in np.flatnonzero(self.counts & ~self.searched(gamma) & (impacts > 0)).tolist():
                offers[risk] = impacts.item(risk)
        if gamma is None or extra < 0:
            return [None] if extra else []
        chosen = []
        for offer in sorted(offers, key=lambda offer: -offers[offer]):
            if extra > 0:
                chosen.append(offer)
                extra -= offers[offer]
        return chosen

    def narrowed(self) -> "Exposure":
        """In 32 bits where they will do, which halves the work of making many variants."""
        dtype = narrowest_type(self.latest)
        narrow = replace(
            self,
            nominal=self.nominal.astype(dtype),
            low=self.low.astype(dtype),
            worst=self.worst.astype(dtype),
        )
        vars(narrow)["latest"] = self.latest
        return narrow

    def _added(self, sets: RiskSets | Flags) -> Ticks:
        """Per struck task and set. A part is rounded down, so that parts never sum to more than a bound."""
        impacts = self.paths.impacts
        added = np.zeros((len(impacts), len(sets)), self.nominal.dtype)
        for risk in np.flatnonzero(sets.any(axis=0)).tolist():
            rows = np.flatnonzero(impacts[:, risk])
            added[rows] += (impacts[rows, risk, None] * sets[:, risk] + 1e-6).astype(added.dtype)
        return added

    def _with(self, durations: Ticks, added: Ticks) -> Ticks:
        """`added` has a row per struck task, and perhaps a column per variant."""
        if not len(added):
            return durations
        longer = np.empty((len(durations), *added.shape[1:]), durations.dtype)
        longer.T[...] = durations
        longer[self.paths.tasks] += added
        return longer

    def _steps(self, added: Ticks, values: Ticks, offered: Flags, most: int) -> list[Ticks]:
        """Durations after 0, 1, ... units, each spent on the largest overrun or risk that a task has left."""
        steps = [self._with(self.nominal, added)]
        if not most:
            return steps
        own = (self.worst - self.nominal)[self.paths.tasks, None]
        largest = [own]
        for risks, sizes in _layers((values * offered.any(axis=0)).astype(own.dtype)):
            # An insertion sort of whole arrays: there are few offers to a task, and many tasks and variants.
            offer = sizes[:, None] * offered.T[risks]
            for place, held in enumerate(largest):
                largest[place], offer = np.maximum(held, offer), np.minimum(held, offer)
            largest = [*largest, offer][:most]
        return steps + [self._with(self.worst, added + total - own) for total in accumulate(largest)]


def _layers(values: Ticks) -> Iterator[tuple[Indices, Ticks]]:
    """Each row's first column that is not zero and its value, then its second, and so on; zeros where it has none."""
    depth = np.count_nonzero(values, axis=1).max(initial=0)
    columns = np.argsort(values == 0, axis=1, kind="stable")[:, :depth]
    return zip(columns.T, np.take_along_axis(values, columns, axis=1).T, strict=True)
