"""The order in which a pass takes the arcs: in batches that NumPy can take in one step."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.solvers.routes import Route

_Numbers = NDArray[np.intp]


class Tier(NamedTuple):
    """`depth` rows of arcs, each with one arc for each of the batch's first `width` events."""

    depth: int
    width: int


class Batch(NamedTuple):
    """The arcs that write the events of one level by one route.

    Its events are in order of how many arcs they have, most first. The first row of arcs has one for each event,
    the second one for each that has two, and so on, so that rows are folded together with no searching.
    """

    span: slice
    """Of the sweep's arcs."""
    events: slice
    """The first row of `span`."""
    tiers: tuple[Tier, ...]
    route: Route
    ends_level: bool


class Sweep(NamedTuple):
    """The arcs in an order that visits each after all those it depends on."""

    batches: list[Batch]
    arcs: _Numbers
    """Positions in the graph."""
    reads: _Numbers
    writes: _Numbers
    task: _Numbers
    fixed: NDArray[np.int64]
    share: NDArray[np.float64]
    """`fixed` and `share` have a row per leg."""


def in_batches(
    writes: _Numbers, level: _Numbers, route: _Numbers, routes: Sequence[Route]
) -> tuple[_Numbers, list[Batch]]:
    """An order for some arcs, and its batches. Each arc has the event that it writes, its level and its route."""
    if not len(writes):
        return writes, []
    # A bundle is the arcs that write one event by one route; each of them goes in another row.
    bundle = writes * len(routes) + route
    by_bundle = stable_order(bundle)
    bundles = _edges(bundle[by_bundle])
    sizes = np.diff(bundles)
    row = np.arange(len(writes)) - np.repeat(bundles[:-1], sizes)
    batch = (level * len(routes) + route)[by_bundle]
    deepest_first = stable_order(-np.repeat(sizes, sizes))
    within = deepest_first[stable_order((batch * sizes.max() + row)[deepest_first])]
    order, batch = by_bundle[within], batch[within]

    rows = _edges(batch, row[within])
    widths, batch_of_row = np.diff(rows), batch[rows[:-1]]
    tiers = _edges(batch_of_row, widths)
    every_tier = list(map(cache(Tier), np.diff(tiers).tolist(), widths[tiers[:-1]].tolist()))
    batches = _edges(batch_of_row[tiers[:-1]])
    firsts = rows[tiers[batches]]
    levels, numbers = level[order[firsts[:-1]]].tolist(), route[order[firsts[:-1]]].tolist()
    # A long chain has a batch for each arc, so what they have in common is made once.
    shared: dict[tuple[Tier, ...], tuple[Tier, ...]] = {}
    made = []
    for (first, last), (tier, next_tier), number, (this, following) in zip(
        pairwise(firsts.tolist()), pairwise(batches.tolist()), numbers, pairwise([*levels, None]), strict=True
    ):
        span, own = slice(first, last), tuple(every_tier[tier:next_tier])
        events = span if own[0].width == last - first else slice(first, first + own[0].width)
        made.append(Batch(span, events, shared.setdefault(own, own), routes[number], this != following))
    return order, made


def stable_order(keys: _Numbers) -> _Numbers:
    """`argsort`. Where there is room to sort each with its place, that is several times as fast."""
    bits = len(keys).bit_length()
    if int(np.abs(keys).max(initial=0)).bit_length() + bits > 62:
        return np.argsort(keys, kind="stable")
    order: _Numbers = np.sort(keys << bits | np.arange(len(keys))) & ((1 << bits) - 1)
    return order


def _edges(*keys: _Numbers) -> _Numbers:
    """Where each run of equal keys begins, and where the last one ends."""
    changes = np.logical_or.reduce([own[1:] != own[:-1] for own in keys])
    return np.flatnonzero(np.concatenate([[True], changes, [True]]))
