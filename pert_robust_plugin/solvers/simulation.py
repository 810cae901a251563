"""Monte Carlo runs of the plan through the same forward pass, a block of runs at a time."""

from collections.abc import Callable
from functools import cached_property, partial
from operator import add
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.solvers.network import Indices
from pert_robust_plugin.solvers.passes import forward_with_critical
from pert_robust_plugin.solvers.runs import Room, Runs
from pert_robust_plugin.solvers.sampling import Block, Floats
from pert_robust_plugin.solvers.task_times import TaskTimes
from pert_robust_plugin.solvers.timeline import Ticks

_KEPT_BYTES = 2**28
_MILESTONE_BYTES = 2**28
_NEAR = 0.03
"""The runs within this share of a percentile stand for it."""


def rank_of(share: float, runs: int) -> int:
    """The place, among sorted runs, of the earliest finish that at least this share of them meets."""
    return max(0, int(np.ceil(share * runs - 1e-9)) - 1)


class _Tail(NamedTuple):
    """Sums over the runs that end near a percentile, by row of the task times."""

    runs: int
    critical: Ticks
    durations: Ticks
    """While critical."""


class _Outcome(NamedTuple):
    """Of one block. Arrays have a row for each of the task times, a column per run, or both."""

    ends: Ticks
    finishes: Ticks
    critical_runs: Ticks
    tail: _Tail | None


class Simulation:
    """Makes the runs on construction, and keeps what an analysis asks of them."""

    def __init__(
        self,
        source: Runs,
        task_times: TaskTimes,
        dates: Ticks | Callable[[Ticks], Ticks],
        milestones: Indices,
        confidence: float | None = None,
    ) -> None:
        """`dates` holds each task's Buffered Deadline.

        Where the runs are to choose Γ for a `confidence`, it is a function that guesses those dates, on the early
        side, from the sorted ends of the first block. Only finishes later than the guess then need keeping.
        `milestones` are rows of `task_times`.
        """
        self.source, self.runs, self._finish = source, source.runs, task_times.finish
        self._task_times, self._confidence, rows = task_times, confidence, len(self._finish)
        self._met, critical_runs = np.zeros(rows, np.int64), np.zeros(rows, np.int64)
        self._late: list[tuple[Ticks, Ticks]] | None = [] if callable(dates) else None
        self._tail = _Tail(0, np.zeros(rows, np.int64), np.zeros(rows, np.int64))
        ends, reached, done = [], [], 0
        for block in source.each_block(self._outcome):
            ends.append(block.ends)
            critical_runs += block.critical_runs
            if callable(dates):
                dates = dates(np.sort(block.ends))
            if len(milestones) * done * block.finishes.itemsize <= _MILESTONE_BYTES:
                reached.append(block.finishes[milestones])
            done += len(block.ends)
            self._count(block.finishes, dates, done)
            if block.tail:
                self._tail = _Tail(*map(add, self._tail, block.tail))
            # Or its finishes, which may be hundreds of megabytes, would live beside the next block's.
            del block
        self._dates = np.asarray(dates)
        self.run_ends: Ticks = np.concatenate(ends)
        """The project's finish in each run, in clock ticks."""
        self.milestone_times: Ticks = np.concatenate(reached, axis=1)
        """A row per milestone and a column per run, for as many runs as are worth their memory."""
        self.criticality = critical_runs / self.runs

    @cached_property
    def ends(self) -> Ticks:
        """`run_ends`, earliest first."""
        return np.sort(self.run_ends)

    def share_finished_by(self, instant: int) -> float:
        return int(np.searchsorted(self.ends, instant, "right")) / self.runs

    def instant_met_in(self, share: float) -> int:
        """The earliest finish that at least this share of runs meets."""
        return int(self.ends[rank_of(share, self.runs)])

    def shares_meeting(self, dates: Ticks) -> Floats:
        """Per task, the share of runs in which it finishes by its time in `dates`."""
        met = self._met.copy()
        if self._late is not None and (dates >= self._dates).all():
            for counts, finishes in self._late:
                within = np.append(
                    0, np.cumsum(finishes <= np.repeat(_like(dates, finishes), counts), dtype=np.int32)
                )
                met += np.diff(within[np.cumsum(counts)], prepend=0)
        elif (dates != self._dates).any():
            met = sum(self.source.each_block(partial(self._meeting, dates)), np.zeros_like(met))
        shares: Floats = met / self.runs
        return shares

    def excess_in_tail(self, nominal: Ticks) -> Floats:
        """Per task, its mean overrun while critical, in the runs that end near the confidence asked for."""
        excess, tail, positions = np.zeros(len(nominal)), self._tail, self._task_times.positions
        excess[positions] = (tail.durations - tail.critical * nominal[positions]) / max(tail.runs, 1)
        return excess

    def _outcome(self, block: Block, room: Room) -> _Outcome:
        source = self.source
        durations = source.durations(block, room)
        drawn, table = source.ready(durations, room)
        critical = forward_with_critical(source.network, drawn, table)
        critical = critical[self._task_times.start] | critical[self._finish]
        times = table[:, :, 0, 0]
        ends = times[source.network.end].astype(np.int64)
        tail = None
        if share := self._confidence:
            first, last = (rank_of(own, len(ends)) for own in (share - _NEAR, share + _NEAR))
            near = np.sort(np.argsort(ends, kind="stable")[first : last + 1])
            tail = self._sums(block.runs[near], durations.take(near, axis=1), _bits_at(critical, near))
        return _Outcome(ends, times.take(self._finish, axis=0), _bits_set(critical), tail)

    def _sums(self, runs: Indices, durations: Ticks, is_critical: NDArray[np.uint8]) -> _Tail:
        draws = self.source.draws
        for number, strike in enumerate(draws.strikes):
            durations[strike.tasks] -= strike.added(draws.sizes(number, runs))
        while_critical = durations[self._task_times.positions] * is_critical
        return _Tail(len(runs), *(own.sum(axis=1, dtype=np.int64) for own in (is_critical, while_critical)))

    def _meeting(self, dates: Ticks, block: Block, room: Room) -> Ticks:
        finishes = self.source.schedule(self.source.durations(block, room), room)[self._finish]
        return _count_rows(finishes <= _like(dates, finishes)[:, None])

    def _count(self, finishes: Ticks, dates: Ticks, runs_done: int) -> None:
        is_late = finishes > _like(dates, finishes)[:, None]
        counts = _count_rows(is_late)
        self._met += finishes.shape[1] - counts
        if self._late is not None:
            self._late.append((counts, finishes.ravel().compress(is_late.ravel())))
            so_far = sum(own.nbytes + kept.nbytes for own, kept in self._late)
            if so_far * self.runs > _KEPT_BYTES * runs_done:
                self._late = None


def _like(dates: Ticks, times: Ticks) -> Ticks:
    """Comparing like with like is twice as fast."""
    return np.minimum(dates, np.iinfo(times.dtype).max).astype(times.dtype)


def _bits_set(rows: NDArray[np.uint8]) -> Ticks:
    counts: Ticks = np.bitwise_count(rows).sum(axis=1, dtype=np.int64)
    return counts


def _bits_at(rows: NDArray[np.uint8], columns: Indices) -> NDArray[np.uint8]:
    return np.unpackbits(rows, axis=1).take(columns, axis=1)


def _count_rows(flags: NDArray[np.bool_]) -> Ticks:
    return _bits_set(np.packbits(flags, axis=1))
