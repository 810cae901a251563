"""Scheduling a simulation's runs: in blocks that fit in memory, on as many cores as help.

How the runs are divided depends on the plan alone, and blocks come back in order, so the number of cores
changes no result.
"""

import threading
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from math import ceil, prod
from typing import Any, TypeVar

import numpy as np

from pert_robust_plugin.model.cores import in_order, most_threads
from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.passes import floors, forward
from pert_robust_plugin.solvers.sampling import Block, Draws
from pert_robust_plugin.solvers.timeline import Ticks, narrowest_type
from pert_robust_plugin.solvers.uncertainty import Uncertainty

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

# These two decide which random number goes to which task and run. To change them changes a seed's dates.
_DRAWN_BYTES = 2**30
_DRAWN_RUNS = 1024

_BLOCK_BYTES = 2**27
_BYTES_IN_USE = 2**28 + 2**27
_MOST_THREADS = 4
_LONG_STEP = 8000
"""With fewer values than this in a step of a pass, the time goes on Python and not in NumPy."""
_THREADED_STEP = 80_000
"""With fewer, threads lose more by waiting for each other than they gain."""
_BEST_STEP = 130_000
"""With more, the values no longer fit in the processor's cache."""


class Room(threading.local):
    """Memory that each thread uses again for its next block, since fresh memory is slow to touch."""

    def __init__(self) -> None:
        self._memory: dict[str, Ticks] = {}

    def array(self, name: str, shape: tuple[int, ...], dtype: type[np.signedinteger[Any]]) -> Ticks:
        size = prod(shape)
        if name not in self._memory or len(self._memory[name]) < size:
            self._memory[name] = np.empty(size, dtype)
        return self._memory[name][:size].reshape(shape)


class Runs:
    """Schedules the runs on demand. The same seed gives the same runs."""

    def __init__(self, network: Network, draws: Draws, latest: int) -> None:
        """No time in any run exceeds `latest`."""
        self.network, self.draws, self.runs = network, draws, draws.runs
        self._dtype = narrowest_type(latest)
        self._can_shorten = any(strike.risk.impact.least < 0 for strike in draws.strikes)
        bytes_per_run = network.size * self._dtype().itemsize + draws.rows * draws.dtype().itemsize
        self.drawn_together = _evenly(self.runs, min(_DRAWN_RUNS, _DRAWN_BYTES // bytes_per_run))
        arcs_per_step = len(network.forwards.arcs) / len(network.forwards.batches)
        # In a chain, where a step takes one arc, narrower blocks would only slow the work.
        fewest = ceil(_LONG_STEP / arcs_per_step)
        fit_in_memory = _BLOCK_BYTES // bytes_per_run
        joined = int(min(_BEST_STEP / arcs_per_step, fit_in_memory) // self.drawn_together)
        if joined > 1:
            self.width = self.drawn_together * _evenly(ceil(self.runs / self.drawn_together), joined)
        else:
            self.width = _evenly(self.drawn_together, max(fit_in_memory, fewest))
        """The most runs in a block."""
        fitting = _BYTES_IN_USE // (bytes_per_run * self.width)
        is_worth_threads = self.runs > self.width and self.width * arcs_per_step >= _THREADED_STEP
        self._threads = min(most_threads(), _MOST_THREADS, fitting) if is_worth_threads else 1

    def ends(self) -> Ticks:
        """The project's finish in each run, in clock ticks, earliest first."""
        ends = self.each_block(lambda block, room: self.ends_with(self.durations(block, room), room))
        return np.sort(np.concatenate(list(ends)))

    def each_block(self, work: Callable[[Block, Room], _Result]) -> Iterator[_Result]:
        def blocks() -> Iterator[Block]:
            for block in self.draws.blocks(self.drawn_together, self.width):
                report_progress("Simulating the plan", int(block.runs[0]) / self.runs)
                yield block

        return self.each(work, blocks())

    def each(self, work: Callable[[_Item, Room], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
        """What `work` returns must not be a view of the room that it was given."""
        room = Room()
        return in_order(lambda item: work(item, room), items, self._threads)

    def durations(self, block: Block, room: Room) -> Ticks:
        """A row per task and a column per run."""
        shape = (self.draws.rows, len(block.runs))
        return self.draws.durations(block, room.array("durations", shape, self.draws.dtype))

    def ends_with(self, durations: Ticks, room: Room) -> Ticks:
        drawn, times = self.ready(durations, room)
        return forward(self._to_end, drawn, out=times)[self.network.end, :, 0, 0].astype(np.int64)

    @cached_property
    def _to_end(self) -> Network:
        network = self.network
        return network.towards(np.array([network.end])) if network.plan.children else network

    def schedule(self, durations: Ticks, room: Room) -> Ticks:
        """A row per event and a column per run."""
        drawn, times = self.ready(durations, room)
        return forward(self.network, drawn, out=times)[:, :, 0, 0]

    def ready(self, durations: Ticks, room: Room) -> tuple[Uncertainty, Ticks]:
        """What a pass needs for some runs. An opportunity saves no more than a task's whole duration."""
        drawn = Uncertainty.listed(np.maximum(durations, 0) if self._can_shorten else durations)
        times = room.array("times", (self.network.size, *drawn.shape), self._dtype)
        return drawn, floors(self.network, drawn, out=times)


def _evenly(runs: int, most: int) -> int:
    """The size of as few equal parts as will do."""
    return ceil(runs / ceil(runs / max(1, most)))
