"""The plan with its own durations, as comparing and checking dates need it."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.model import Plan
from pert_robust_plugin.solvers.compiler import network_of
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.passes import arrival, plain_schedule
from pert_robust_plugin.solvers.task_rules import SchedulingInputs
from pert_robust_plugin.solvers.task_times import TaskTimes
from pert_robust_plugin.solvers.timeline import Ticks
from pert_robust_plugin.solvers.uncertainty import Uncertainty


class LastLink(NamedTuple):
    """The task whose link arrives last at an event, and the working days from then to the event."""

    task: int
    idle: float


class Schedule:
    def __init__(
        self, plan: Plan, durations: Ticks, keep_planned_dates: bool, network: Network | None = None
    ) -> None:
        """`network` is the plan compiled in that way, where the caller has it already."""
        lengths = durations.tolist()
        self.plan = plan
        self.network = network or network_of(
            plan, SchedulingInputs(lengths, lengths, lengths, keep_planned_dates)
        )
        self._graph = graph = self.network.graph
        self.start = graph.start
        """The clock tick of day 0."""
        self.end = graph.end
        self.task_times = TaskTimes(self.network)
        self.events, self.tick = self.task_times.events, self.task_times.tick
        self.days_between = self.task_times.days_between
        self.durations = Uncertainty.listed(durations)
        self.times = plain_schedule(self.network, durations)
        self.ticks_per_day = self.task_times.ticks_per_day
        self._working = set(plan.working)

    @property
    def now(self) -> int:
        """The clock tick from which work remains: the status date, or else the start."""
        return max(self.start, self.tick(self.plan.status_date)) if self.plan.status_date else self.start

    def instant(self, event: int, work: int | None = None) -> int:
        """The event's clock tick, or that of another time on its timeline."""
        return self._graph.instant(event, int(self.times[event]) if work is None else work)

    def time_of(self, event: int, moment: datetime) -> int:
        return self._graph.time_at(event, self.tick(moment))

    def moment(self, instant: int) -> datetime:
        return self.task_times.moments(np.array([instant]))[0]

    def driver(self, event: int, times: Ticks | None = None) -> LastLink | None:
        """Looks back through summaries and inactive tasks. None where no link leads to the event."""
        graph, own = self._graph, self._graph.owner[event]
        times = self.times if times is None else times
        durations, idle = self.durations.choices[0].durations, 0.0
        while arcs := self.network.arcs_into(event):
            arrivals = [
                (arrival(self.network, arc, int(times[graph.arcs[arc].tail]), durations), arc) for arc in arcs
            ]
            arrives, arc = min(arrivals) if event in graph.takes_earliest else max(arrivals)
            happens = self.instant(event, int(times[event]))
            idle += self.days_between(self.instant(event, arrives), happens, own if own >= 0 else None)
            event = graph.arcs[arc].tail
            if graph.owner[event] != own and graph.owner[event] in self._working:
                return LastLink(graph.owner[event], idle)
        return None
