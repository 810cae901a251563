"""How risks lie along a network's paths, which decides which must be searched over and how to bound them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.solvers.network import Indices, Network
from pert_robust_plugin.solvers.passes import merge
from pert_robust_plugin.solvers.sweeps import Sweep
from pert_robust_plugin.solvers.timeline import CLOCK, Ticks

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

ANY_CALENDAR = -1
SEVERAL_CALENDARS = -2


def arc_calendars(network: Network) -> Indices:
    """Per arc, the one timeline in whose working time it is a plain addition. Along such arcs delays add up."""
    graph = network.graph

    def calendar(head: int, legs: tuple[tuple[int, int, float, bool], ...]) -> int:
        used = {timeline for timeline, fixed, share, _ in legs if fixed or share or timeline != CLOCK}
        if graph.timeline[head] != CLOCK:
            used.add(graph.timeline[head])
        if (owner := graph.tasks.get(graph.owner[head])) and graph.owner[head] not in graph.plan.children:
            used.add(owner.timeline)
        return SEVERAL_CALENDARS if len(used) > 1 else used.pop() if used else ANY_CALENDAR

    return np.fromiter(map(calendar, graph.arcs.heads, graph.arcs.legs), np.intp, len(graph.arcs))


@dataclass(frozen=True)
class RiskPaths:
    """`impacts` has a row for each of `tasks` and a column per risk: the ticks that it adds to the duration."""

    network: Network
    tasks: Indices
    impacts: Ticks

    @cached_property
    def shared(self) -> Flags:
        """The risks that some path meets twice. Any other is, on every path, like a risk on one task."""
        shared: Flags = self._strikes_up_to.max(axis=0, initial=0) > 1
        return shared

    @cached_property
    def two_sided(self) -> Flags:
        """The risks that can also bring an event forward, as a longer task starts earlier to meet a finish link."""
        arcs, rows = self._struck_arcs
        pulling = (self.network.share[:, arcs] < 0).any(axis=0)
        return np.asarray(self.impacts[rows[pulling]].any(axis=0))

    @cached_property
    def upstream(self) -> Flags:
        """Per event and risk: it strikes some path to the event."""
        return np.asarray(self._strikes_up_to > 0)

    @cached_property
    def downstream(self) -> Flags:
        return np.asarray(self._strikes(self.network.backwards) > 0)

    @cached_property
    def deferred(self) -> tuple[Ticks, Flags]:
        """Per task and risk, its impact there plus the most that it can have added on the way there.

        A delay that comes later on a path costs no less, so a path that pays for a risk at its last strike and
        takes this much there is at least as long as the true one. That needs one calendar between the strikes;
        the flags say which risks have it.
        """
        network, (arcs, rows) = self.network, self._struck_arcs
        calendars, shares = arc_calendars(network), network.share[:, arcs]
        impacts, net = self.impacts[rows][:, self.shared], shares.sum(axis=0)[:, None]
        rounding = (shares % 1 != 0).sum(axis=0)[:, None]
        lengthens = (impacts > 0) & ((net > 0) | (calendars[arcs] == SEVERAL_CALENDARS)[:, None])
        own = calendars[arcs][lengthens.argmax(axis=0)]
        foreign = (calendars[:, None] != ANY_CALENDAR) & ((calendars[:, None] != own) | (own < 0))
        added = np.zeros(foreign.shape)
        added[arcs] = np.where(lengthens, np.where(foreign[arcs], np.inf, net * impacts + rounding), 0)
        before = _heaviest_paths(network.forwards, network.size, added, foreign)[network.tail[arcs]]
        before = np.where(lengthens & (before > 0), np.where(foreign[arcs], np.inf, before + rounding), 0)
        can_defer = np.ones(len(self.shared), bool)
        can_defer[self.shared] = np.isfinite(before).all(axis=0)
        earlier = np.zeros((len(self.tasks), impacts.shape[1]))
        np.maximum.at(earlier, rows, np.nan_to_num(before, posinf=0) / np.where(net > 0, net, 1))
        credits = self.impacts.copy()
        credits[:, self.shared] += np.ceil(earlier).astype(credits.dtype)
        return credits, can_defer

    @cached_property
    def _struck_arcs(self) -> tuple[Indices, Indices]:
        """The arcs whose length depends on a struck task, and that task's row."""
        network = self.network
        arcs = np.flatnonzero(np.isin(network.task, self.tasks) & network.share.any(axis=0))
        return arcs, np.searchsorted(self.tasks, network.task[arcs])

    @cached_property
    def _strikes_up_to(self) -> Any:
        return self._strikes(self.network.forwards)

    def _strikes(self, sweep: Sweep) -> Any:
        arcs, rows = self._struck_arcs
        strikes = np.zeros((len(sweep.arcs), self.impacts.shape[1]), np.float32)
        if not strikes.size:
            return np.zeros((self.network.size, strikes.shape[1]), np.float32)
        strikes[arcs] = self.impacts[rows] > 0
        return _heaviest_paths(sweep, self.network.size, strikes)


def _heaviest_paths(sweep: Sweep, size: int, weights: Any, endless: Flags | None = None) -> Any:
    """Per event and column of `weights`, the largest sum along a path. An `endless` arc makes any sum infinite."""
    sums = np.zeros((size, weights.shape[1]), weights.dtype)
    for batch in sweep.batches:
        span = batch.span
        arriving = sums[sweep.reads[span]]
        if endless is not None:
            arriving[endless[sweep.arcs[span]] & (arriving > 0)] = np.inf
        merge(sweep, batch, sums, arriving + weights[sweep.arcs[span]], np.maximum)
    return sums
