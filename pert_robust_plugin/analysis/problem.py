"""A compiled plan with its ranges: what every part of an analysis asks its questions of."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from datetime import date, datetime, time

import numpy as np

from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.plan_intervals import PlanIntervals
from pert_robust_plugin.model import PlanError, Remedy, Risk, limits
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.risks.exposure import Exposure, Gamma
from pert_robust_plugin.solvers.risks.strikes import paths_of, strikes_of, with_finish_delay
from pert_robust_plugin.solvers.robust import Robust
from pert_robust_plugin.solvers.runs import Runs
from pert_robust_plugin.solvers.sampling import Draws, Randomness
from pert_robust_plugin.solvers.simulation import Simulation
from pert_robust_plugin.solvers.task_times import TaskTimes
from pert_robust_plugin.solvers.time_limit import TimeLimit
from pert_robust_plugin.solvers.timeline import TICKS_PER_MINUTE, Ticks

__all__ = ["Gamma", "Problem"]


class Problem:
    def __init__(
        self,
        network: Network,
        ranges: PlanIntervals,
        risks: Sequence[Risk] = (),
        limit: TimeLimit | None = None,
    ) -> None:
        self.ranges, self.plan = ranges, network.plan
        self._without_delay = network
        delays_finish = not all(risk.tasks for risk in risks)
        network = with_finish_delay(network) if delays_finish else network
        self.end = network.end
        """The event of the project's finish, whose times are clock ticks."""
        self.start = network.graph.start
        """The clock tick of day 0."""
        self.task_times = TaskTimes(network)
        self.ticks_per_day = self.task_times.ticks_per_day
        self.has_dates = bool(self.plan.start or self.plan.finish)
        self._timelines, self._project = network.graph.timelines, network.graph.project_timeline
        self._day_zero = self._timelines.work_at(self._project, self.start)

        def rows(durations: Ticks) -> Ticks:
            return np.concatenate([durations, np.zeros_like(durations[:1])]) if delays_finish else durations

        nominal, listed = rows(ranges.nominal), None if ranges.listed is None else rows(ranges.listed)
        self.strikes = strikes_of(network, risks, nominal)
        paths = paths_of(network, self.strikes)
        delays = np.logical_or.reduce(paths.impacts > 0)
        exposure = Exposure(nominal, rows(ranges.low), rows(ranges.worst), listed, paths, delays)
        self.robust = Robust(network, exposure, limit or TimeLimit(Options.time_limit))

    @property
    def network(self) -> Network:
        return self.robust.network

    @property
    def risks(self) -> list[Risk]:
        return [strike.risk for strike in self.strikes]

    def with_risks(self, risks: Sequence[Risk], limit: TimeLimit) -> "Problem":
        if risks:
            return Problem(self._without_delay, self.ranges, risks, limit)
        self.robust.limit = limit
        return self

    def with_ranges(self, ranges: PlanIntervals) -> "Problem":
        return Problem(self._without_delay, ranges, self.risks, self.robust.limit)

    def with_robust(self, robust: Robust) -> "Problem":
        """With other floors, or with some risks left out of the worst case."""
        other = copy(self)
        other.robust = robust
        return other

    def runs(self, options: Options, risks: Sequence[Risk] | None = None) -> Runs | None:
        """With nothing to vary every run is the plan itself, and 100% confidence would mislead.

        Other `risks` are these with other figures, or some of them.
        """
        exposure, strikes = self.robust.exposure, self.strikes
        if not (options.runs and (self.ranges.uncertain or any(len(strike.tasks) for strike in strikes))):
            return None
        if risks is not None:
            strikes = strikes_of(self.network, risks, exposure.nominal)
            exposure = replace(
                exposure, paths=paths_of(self.network, strikes), counts=np.zeros(len(risks), bool)
            )
        randomness = Randomness(
            options.runs, options.seed, options.correlation, options.distribution == "triangular"
        )
        draws = Draws(self.ranges.intervals, strikes, len(exposure.nominal), randomness)
        network = self.network
        if self.plan.children:
            # Runs are asked only for finishes, and the summaries' starts are a good part of the work.
            network = network.towards(np.append(self.task_times.finish, self.end))
        return Runs(network, draws, exposure.latest)

    def simulate(self, options: Options, dates: Ticks | Callable[[Ticks], Ticks]) -> Simulation | None:
        """`dates` are as `Simulation` takes them."""
        if (runs := self.runs(options)) is None:
            return None
        milestones = np.array([self.task_times.row[index] for index in self.plan.open_milestones], np.intp)
        return Simulation(runs, self.task_times, dates, milestones, options.target_confidence)

    def days(self, instants: Ticks | Sequence[int]) -> list[float]:
        """Day numbers: working days on the project's calendar since its start."""
        work = self._timelines[self._project].work(np.asarray(instants, np.int64))
        return self.in_days(work - self._day_zero)

    def day(self, instant: int) -> float:
        return self.days([instant])[0]

    def in_days(self, work: Ticks) -> list[float]:
        days: list[float] = (work / self.ticks_per_day).round(6).tolist()
        return days

    def dates(self, instants: Ticks | Sequence[int]) -> Sequence[datetime | None]:
        if not self.has_dates:
            return [None] * len(instants)
        timelines, ticks = self._timelines, np.asarray(instants, np.int64)
        first, last = datetime(limits.FIRST_YEAR, 1, 1), datetime(limits.LAST_YEAR + 1, 1, 1)
        if len(ticks) and not timelines.tick(first) <= ticks.min() <= ticks.max() < timelines.tick(last):
            raise PlanError(
                f"{self.plan.source}: the dates run beyond the limit of the years {limits.FIRST_YEAR} to "
                f"{limits.LAST_YEAR}. Check the start date, and the durations and their unit."
            )
        return timelines.moments(ticks)

    def date_at(self, instant: int) -> datetime | None:
        return self.dates([instant])[0]

    def date_ending(self, instant: int) -> datetime | None:
        """The end of the last working period up to an instant."""
        return self.date_at(self._timelines.shifted(self._project, instant, 0, as_start=False))

    def instant_of(self, by: datetime | date | float) -> int:
        """A moment, the last minute of a day, or the end of so many working days."""
        timelines = self._timelines
        if not isinstance(by, date):
            # The same working time lasts until the next morning, and a milestone may sit there.
            return timelines.instant_at(self._project, self._day_zero + round(by * self.ticks_per_day), True)
        if not self.has_dates:
            raise PlanError(
                f"{self.plan.source}: the plan has no dates to compare with {by}.",
                Remedy("Give its first day with {option}.", "start"),
                Remedy("Or give {option} as a number of working days.", "by"),
            )
        if isinstance(by, datetime):
            return timelines.tick(by) + TICKS_PER_MINUTE - 1
        return timelines.tick(datetime.combine(by, time(23, 59))) + TICKS_PER_MINUTE - 1
