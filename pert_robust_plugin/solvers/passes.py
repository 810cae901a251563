"""The forward and backward passes. Every solver is one of these over a different Uncertainty.

A pass fills a table `times[event, variant, fraction, budget]`:

- event: a moment of the plan, such as a task's start. Its times are in its own timeline's working time.
- variant: independent problems solved side by side, such as scenarios, simulation runs or what-ifs.
- fraction: entry 1 is "the part overrun of a fractional Γ may have been spent". A whole Γ has only entry 0.
- budget: entry k is "at most k whole overruns may have been spent", from 0 to Γ.

So `times[event, v, -1, -1]` is the event's robust time in variant v, with the whole of Γ spent.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.model.watching import stop_if_cancelled
from pert_robust_plugin.solvers.network import Indices, Network
from pert_robust_plugin.solvers.routes import Route
from pert_robust_plugin.solvers.sweeps import Batch, Sweep
from pert_robust_plugin.solvers.timeline import Ticks, narrowest_type
from pert_robust_plugin.solvers.uncertainty import Uncertainty

Amend = Callable[[Indices, Ticks], Ticks]
"""Given some events and their finished times, the times that the rest of the pass should see."""

_SCHEDULES_KEPT = 4


def travel(
    arcs: Sweep | Network, span: slice, route: Route, times: Ticks, durations: Ticks, backwards: bool = False
) -> Ticks:
    """Move times along arcs that share a route: to their heads, or back to the latest their tails allow."""
    crossings = route.crossings
    last = len(crossings) - 1
    for step in range(last, -1, -1) if backwards else range(last + 1):
        crossing = crossings[step]
        if crossing is not None:
            times = crossing.backward(times) if backwards else crossing.forward(times)
        leg = step - 1 if backwards else step
        if not 0 <= leg < last:
            break
        if route.plain_duration:
            amount = durations.take(arcs.task[span], axis=0)
        else:
            amount = arcs.fixed[leg, span, None, None, None].astype(times.dtype)
            if route.varies:
                scaled = arcs.share[leg, span, None, None, None] * durations.take(arcs.task[span], axis=0)
                amount = amount + np.rint(scaled).astype(times.dtype)
        times = times - amount if backwards else times + amount
    return times


def forward(
    network: Network,
    uncertainty: Uncertainty,
    amended: Sequence[int] = (),
    amend: Amend | None = None,
    *,
    out: Ticks | None = None,
) -> Ticks:
    """The latest time of every event for every budget: recursion (3) of Minoux (2007), on dates.

        v[i, k] = max over j in Pred[i] of max(v[j, k] + d_j, v[j, k - 1] + d_j + Δ_j)

    v[i, k] is the latest that event i can be when at most k tasks overrun. Along the arc from j, either its
    task keeps its nominal duration d_j, or it overruns by Δ_j and leaves k - 1 overruns for what went before.
    Here v[i, k] is also at least the event's floor, and "+" is `travel`, which follows the calendars.
    `_extreme_arrivals` takes the inner maximum for all k at once, and `merge` the outer one.

    `out`, if given, holds the floors to start from and receives the result.
    """
    times = floors(network, uncertainty) if out is None else out
    due = _last_batches(network.forwards, amended)
    for number, _ in enumerate(_forward_steps(network.forwards, uncertainty, times)):
        if amend and number in due:
            events = np.array(due[number])
            times[events] = amend(events, times[events])
    return times


def _forward_steps(sweep: Sweep, uncertainty: Uncertainty, times: Ticks) -> Iterator[tuple[Batch, Ticks]]:
    """Bring `times` up to date a batch at a time, yielding where each of its arcs arrived."""
    for batch in sweep.batches:
        stop_if_cancelled()
        arrivals = _extreme_arrivals(sweep, batch, times, uncertainty, backwards=False)
        merge(sweep, batch, times, arrivals, np.minimum if batch.route.takes_earliest else np.maximum)
        yield batch, arrivals


def narrow_forward(network: Network, uncertainty: Uncertainty, latest: int) -> Ticks:
    """`forward` for many variants, in 32 bits where they will do. No time or duration exceeds `latest`.

    NumPy is quick only along a long last axis, so the variants go last in memory unless they are few.
    """
    dtype = narrowest_type(latest)
    stored = _laid_out(uncertainty.stored_as(dtype))
    times = forward(
        network, stored, out=floors(network, stored, np.empty((network.size, *stored.shape), dtype))
    )
    return np.moveaxis(times, 3, 1) if stored.variants_last else times


def _laid_out(uncertainty: Uncertainty) -> Uncertainty:
    variants, _, budgets = uncertainty.shape
    return uncertainty.with_variants_last() if 2 * variants > budgets > 1 and variants > 1 else uncertainty


def forward_with_critical(network: Network, scenarios: Uncertainty, times: Ticks) -> NDArray[np.uint8]:
    """`forward` into `times`. Returns a bit per event and scenario: it is on a path that decides the end."""
    forwards, backwards = network.forwards, network.backwards
    drives = np.empty((len(network.tail), -(-times.shape[1] // 8)), np.uint8)
    # An arc drives if it arrives just when its head happens, which is known once the level is done.
    waiting = []
    for step in _forward_steps(forwards, scenarios, times):
        waiting.append(step)
        if step[0].ends_level:
            for batch, arrivals in waiting:
                heads = times.take(forwards.writes[batch.events], axis=0)
                on_time, first = np.empty(arrivals.shape, bool), 0
                for depth, width in batch.tiers:
                    tier, shape = slice(first, first + depth * width), (depth, width, -1)
                    first = tier.stop
                    np.equal(
                        arrivals[tier].reshape(shape),
                        heads[:width, :, 0, 0],
                        out=on_time[tier].reshape(shape),
                    )
                drives[forwards.arcs[batch.span]] = np.packbits(on_time[:, :, 0, 0], axis=1)
            waiting.clear()
    drives = drives.take(backwards.arcs, axis=0)
    critical = np.zeros((network.size, drives.shape[1]), np.uint8)
    critical[network.end] = 0xFF
    for batch in backwards.batches:
        passed_on = critical.take(backwards.reads[batch.span], axis=0) & drives[batch.span]
        merge(backwards, batch, critical, passed_on, np.bitwise_or)
    return critical


def floors(network: Network, uncertainty: Uncertainty, out: Ticks | None = None) -> Ticks:
    """The table that a forward pass starts from."""
    times = np.empty((network.size, *uncertainty.shape), np.int64) if out is None else out
    # A floor too early for 32 bits holds nothing back, or the table would have been given 64.
    floor = np.maximum(network.floor, np.iinfo(times.dtype).min // 2)
    times[...] = floor.astype(times.dtype)[:, None, None, None]
    times[list(network.graph.takes_earliest)] = np.iinfo(times.dtype).max
    return times


def backward(network: Network, uncertainty: Uncertainty, ceilings: Mapping[int, int], early: Ticks) -> Ticks:
    """The latest that every event may be, with each budget still to spend, for the ceilings to hold.

    An event that takes its earliest arc holds back only the arcs that are earliest in `early`.
    """
    sweep = network.backwards
    latest, final = max(int(early.max()), *ceilings.values()), early[:, :, -1:, -1:]
    # A narrow table keeps to 32 bits, if they leave as much room above its times.
    is_narrow = early.dtype == np.int32 and latest < 2**26
    dtype, unbounded = (np.int32, latest + 2**30) if is_narrow else (np.int64, latest + 2**31)
    stored = _laid_out(uncertainty.stored_as(dtype))
    final = np.moveaxis(final, 1, 3) if stored.variants_last else final
    times = np.full((network.size, *stored.shape), unbounded, dtype)
    times[list(ceilings)] = np.array(list(ceilings.values()))[:, None, None, None]
    for batch in sweep.batches:
        limits = _extreme_arrivals(sweep, batch, times, stored, backwards=True)
        if batch.route.takes_earliest:
            limits = np.where(_driving(sweep, batch, final, stored.choices[0].durations), limits, unbounded)
        merge(sweep, batch, times, limits, np.minimum)
    return np.moveaxis(times, 3, 1) if stored.variants_last else times


def _driving(backwards: Sweep, batch: Batch, times: Ticks, durations: Ticks) -> NDArray[np.bool_]:
    """Which arcs of a backward batch arrive exactly when their head happens."""
    span = batch.span
    arrivals = travel(backwards, span, batch.route, times.take(backwards.writes[span], axis=0), durations)
    drives: NDArray[np.bool_] = arrivals == times.take(backwards.reads[span], axis=0)
    return drives


def _extreme_arrivals(
    sweep: Sweep, batch: Batch, times: Ticks, uncertainty: Uncertainty, backwards: bool
) -> Ticks:
    """Per arc, the worst over the durations that its task may take with the budget at hand.

    A choice that costs c takes the departure at budget k - c to the arrival at k: a shift along that axis.
    """
    span, route = batch.span, batch.route
    departures = times.take(sweep.reads[span], axis=0)
    arrivals = travel(sweep, span, route, departures, uncertainty.choices[0].durations, backwards)
    if route.varies:
        worse = np.minimum if backwards else np.maximum
        before = (slice(None),) * (1 if uncertainty.variants_last else 2)
        for durations, fraction, budget in uncertainty.choices[1:]:
            unspent = departures[(*before, slice(-fraction or None), slice(-budget or None))]
            spent = arrivals[(*before, slice(fraction, None), slice(budget, None))]
            worse(spent, travel(sweep, span, route, unspent, durations, backwards), out=spent)
    return arrivals


def merge(
    sweep: Sweep, batch: Batch, table: NDArray[np.generic], values: NDArray[np.generic], keep: np.ufunc
) -> None:
    """Fold a value per arc into the rows of the events that the batch writes."""
    events = sweep.writes[batch.events]
    rows, first = table.take(events, axis=0), 0
    for depth, width in batch.tiers:
        tier, own = values[first : first + depth * width], rows[:width]
        first += depth * width
        keep(own, tier if depth == 1 else keep.reduce(tier.reshape(depth, *own.shape), axis=0), out=own)
    table[events] = rows


def _last_batches(sweep: Sweep, events: Sequence[int]) -> dict[int, list[int]]:
    """The events by the number of the batch that completes them."""
    if not events:
        return {}
    arcs = np.flatnonzero(np.isin(sweep.writes, events))
    numbers = np.searchsorted([batch.span.stop for batch in sweep.batches], arcs, "right")
    due: dict[int, list[int]] = {}
    for event, number in dict(zip(sweep.writes[arcs].tolist(), numbers.tolist(), strict=True)).items():
        due.setdefault(number, []).append(event)
    return due


def arrival(network: Network, arc: int, departure: int, durations: Ticks) -> int:
    """Where one arc arrives, for durations of one variant."""
    route = network.routes[network.route[arc]]
    if route.crossings == (None,):
        return departure
    times = np.array(departure, np.int64, ndmin=4)
    return int(travel(network, slice(arc, arc + 1), route, times, durations).item())


def plain_schedule(network: Network, *durations: Ticks) -> Ticks:
    """The time of every event when each task takes the given duration, or the worst of several.

    The network keeps the latest few, which are asked for again and again. So the result is read-only.
    """
    if not network.pulled_tasks.size:
        durations = (reduce(np.maximum, durations),)
    key, kept = tuple(own.astype(np.int64, copy=False).tobytes() for own in durations), network.schedules
    if (times := kept.get(key)) is None:
        times = forward(network, Uncertainty.box(*durations))[:, 0, 0, 0]
        times.flags.writeable = False
        kept[key] = times
        for oldest in list(kept.copy())[:-_SCHEDULES_KEPT]:
            kept.pop(oldest, None)
    return times
