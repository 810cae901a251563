"""The simulated date at a confidence, were one task certain or one risk gone, with the same draws as before.

Only a run that could cross that date is scheduled again: on one calendar, a run moves by no more than the
change to its durations.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.solvers.network import Indices
from pert_robust_plugin.solvers.runs import Room
from pert_robust_plugin.solvers.simulation import Simulation, rank_of
from pert_robust_plugin.solvers.timeline import Ticks, ticks_of

_FEWEST_TASKS = 3
_MOST_TASKS = 12
_TAIL = 0.2
"""The share of the runs, just below the date, that is tried before any earlier ones."""
_SPARE_CELLS = 2 * 10**6
"""Work that takes no time worth saving."""


class _Change(NamedTuple):
    tasks: Indices
    saved: Ticks
    """Per run, what the task loses; for a `strike`, the most that a path can lose."""
    strike: int | None
    runs: Indices
    """Those to schedule again, in order."""
    further: Indices
    """With those that matter only if the date falls out of the tail."""


def dates_without(simulation: Simulation, share: float, nominal: Ticks) -> tuple[dict[int, int], list[int]]:
    """In clock ticks: by position for a shortlist of the tasks, and for each risk."""
    trial = _Trial(simulation, share)
    tasks = dict(trial.task_changes(nominal))
    changes = [*tasks.values(), *trial.risk_changes()]
    instants = trial.dates(changes)
    again = {
        place: change._replace(runs=change.further)
        for place, change in enumerate(changes)
        if instants[place] <= trial.tail_begins and len(change.further) > len(change.runs)
    }
    for place, instant in zip(again, trial.dates(list(again.values())), strict=True):
        instants[place] = instant
    return dict(zip(tasks, instants, strict=False)), instants[len(tasks) :]


class _Trial:
    def __init__(self, simulation: Simulation, share: float) -> None:
        self.simulation, self.source, self.draws = simulation, simulation.source, simulation.source.draws
        network = self.source.network
        self.rank = rank_of(share, simulation.runs)
        self.work = network.graph.timelines[network.graph.project_timeline].work(simulation.run_ends)
        self.batch_width = max(self.source.width, _SPARE_CELLS // 4 // network.size)
        self.tail_begins = simulation.instant_met_in(share - _TAIL)
        self.day = ticks_of(network.plan.minutes_per_day)
        self.adds_up = network.delays_add_up

    def task_changes(self, nominal: Ticks) -> Iterator[tuple[int, _Change]]:
        """Likeliest first, until they would take as long as the simulation's own pass."""
        excess, count = self.simulation.excess_in_tail(nominal), self.draws.runs
        tasks = np.argsort(-excess, kind="stable")[:_MOST_TASKS]
        tasks = tasks[excess[tasks] > 0]
        together = self.source.drawn_together
        runs_left = max(count, _SPARE_CELLS // self.source.network.size)
        for place, drawn in enumerate(self.draws.of_tasks(together, tasks) if len(tasks) else ()):
            change = self._change(tasks[place, None], drawn - nominal[tasks[place]])
            runs_left -= len(change.runs)
            if place >= _FEWEST_TASKS and runs_left < 0:
                return
            yield int(tasks[place]), change

    def risk_changes(self) -> Iterator[_Change]:
        every = np.arange(self.draws.runs)
        for number, strike in enumerate(self.draws.strikes):
            saved = self.draws.sizes(number, every) * strike.scale.sum()
            saved = (saved + np.sign(saved) * len(strike.tasks)).astype(np.int64)
            yield self._change(strike.tasks, saved, number)

    def _change(self, tasks: Indices, saved: Ticks, strike: int | None = None) -> _Change:
        runs = self._may_cross(saved, tasks)
        comes_first = (saved[runs] < 0) | (self.simulation.run_ends[runs] >= self.tail_begins)
        return _Change(tasks, saved, strike, runs[comes_first], runs)

    def _may_cross(self, saved: Ticks, tasks: Indices) -> Indices:
        """The runs that may end up on either side of the date when some tasks lose so many ticks."""
        if not self.adds_up:
            # Between calendars there is no such limit. A run beyond this margin moves the date by one rank.
            saved = saved + saved // 2 + np.sign(saved) * self.day
        earlier, later = np.maximum(saved, 0), np.maximum(-saved, 0)
        if np.isin(tasks, self.source.network.pulled_tasks).any():
            earlier = later = np.abs(saved)
        earliest, latest = self.work - earlier, self.work + later
        low, high = (np.partition(ends, self.rank)[self.rank] for ends in (earliest, latest))
        return np.flatnonzero((saved != 0) & (earliest <= high) & (latest >= low))

    def dates(self, changes: list[_Change]) -> list[int]:
        source, found = self.source, [[np.empty(0, np.int64)] for _ in changes]

        def ends_of(batch: tuple[Indices, Ticks], room: Room) -> tuple[Indices, Ticks]:
            return batch[0], source.ends_with(batch[1], room)

        if any(len(change.runs) for change in changes):
            for owners, ends in source.each(ends_of, self._batches(changes)):
                for owner in np.unique(owners).tolist():
                    found[owner].append(ends[owners == owner])
        dates = []
        for change, own in zip(changes, found, strict=True):
            ends = self.simulation.run_ends.copy()
            ends[change.runs] = np.concatenate(own)
            dates.append(int(np.partition(ends, self.rank)[self.rank]))
        return dates

    def _batches(self, changes: list[_Change]) -> Iterator[tuple[Indices, Ticks]]:
        """The changed runs in full blocks, since a pass over a few costs nearly as much; and whose each is."""
        draws, width = self.draws, self.batch_width
        batch, owners, filled = np.empty((draws.rows, width), draws.dtype), np.empty(width, np.intp), 0
        is_wanted = np.zeros(draws.runs, bool)
        is_wanted[np.concatenate([change.runs for change in changes])] = True
        for block in draws.blocks(self.source.drawn_together, self.source.width):
            if not len(columns := np.flatnonzero(is_wanted[block.runs])):
                continue
            runs, durations = block.runs[columns], draws.durations(block.part(columns))
            report_progress("Trying each task as certain", runs[0] / draws.runs)
            for owner, change in enumerate(changes):
                first, last = np.searchsorted(change.runs, [runs[0], runs[-1] + 1])
                own = change.runs[first:last]
                if filled + len(own) > width:
                    yield owners[:filled].copy(), batch[:, :filled].copy()
                    filled = 0
                place = slice(filled, filled + len(own))
                batch[:, place] = durations.take(np.searchsorted(runs, own), axis=1)
                if change.strike is None:
                    batch[change.tasks, place] -= change.saved[own]
                else:
                    batch[change.tasks, place] -= draws.strikes[change.strike].added(
                        draws.sizes(change.strike, own)
                    )
                owners[place], filled = owner, place.stop
        yield owners[:filled], batch[:, :filled].copy()
