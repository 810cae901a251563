"""An EventGraph compiled to arrays: arcs sorted into batches that NumPy can take in one step."""

from collections import defaultdict
from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import count, groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.model import Plan, PlanError
from pert_robust_plugin.solvers.event_graph import NO_TASK, EventGraph, Leg
from pert_robust_plugin.solvers.routes import Route, route_of
from pert_robust_plugin.solvers.sweeps import Sweep, in_batches, stable_order
from pert_robust_plugin.solvers.timeline import CLOCK, Ticks

Indices = NDArray[np.intp]


class TaskTable(NamedTuple):
    """`EventGraph.tasks` by column, with a row for each active task in the plan's order."""

    positions: list[int]
    row: dict[int, int]
    """By position."""
    finish_bound: Indices
    """The finish itself, where there is none."""
    start: Indices
    finish: Indices
    work_begins: Indices
    timeline: Indices

    @classmethod
    def of(cls, graph: EventGraph) -> "TaskTable":
        positions = sorted(graph.tasks)
        events = list(map(graph.tasks.__getitem__, positions))
        bounds = [own.finish if own.finish_bound is None else own.finish_bound for own in events]
        columns = (np.fromiter(map(attrgetter(name), events), np.intp) for name in cls._fields[3:])
        return cls(positions, dict(zip(positions, count())), np.array(bounds, np.intp), *columns)


class Network:
    """A plan that is ready for any pass. It never changes, so analyses can share one."""

    def __init__(self, graph: EventGraph) -> None:
        self.graph, self.plan, self.end = graph, graph.plan, graph.end
        self.size = len(graph.owner)
        arcs = graph.arcs
        self.tail, self.head, self.task = (
            np.fromiter(own, np.intp, len(arcs)) for own in (arcs.tails, arcs.heads, arcs.tasks)
        )
        # Thousands of arcs share a few kinds of legs, so each kind is looked at once.
        number_of = defaultdict[tuple[Leg, ...], int](count().__next__)
        kind = np.fromiter(map(number_of.__getitem__, arcs.legs), np.intp, len(arcs))
        kinds = list(number_of)
        fixed = np.zeros((max(map(len, kinds), default=0), len(kinds)), np.int64)
        share = np.zeros(fixed.shape)
        for number, legs in enumerate(kinds):
            for row, leg in enumerate(legs):
                fixed[row, number], share[row, number] = leg.fixed, leg.share
        self.fixed, self.share = fixed.take(kind, 1), share.take(kind, 1)
        self.pulled_tasks = np.unique(self.task[(self.share < 0).any(axis=0)])
        """Those that can make an event later by being shorter, as one that a finish link pulls starts later."""
        self.floor = np.array(graph.floor)
        self.kind_of_event = np.array(graph.timeline) * 2 + np.array(graph.is_start)
        """Twice the number of its timeline, and one more for a start."""
        self.task_table = TaskTable.of(graph)
        self.routes, self.route = self._routes(kind)
        self._by_head = _grouped(self.head, self.size)
        self.level = self._levels()
        self._swept = np.arange(len(arcs))
        self._sweeps: dict[str, Sweep] = {}
        """Made when first needed, and shared with every copy."""
        self.schedules: dict[tuple[bytes, ...], Ticks] = {}
        """What `plain_schedule` has found, shared with the copies that would find the same."""

    def for_plan(self, plan: Plan) -> "Network":
        """A copy for a plan that compiles to the same events and arcs."""
        other = copy(self)
        other.plan, other.graph = plan, replace(self.graph, plan=plan)
        return other

    def with_floors(self, raised: Mapping[int, int]) -> "Network":
        """A copy in which some events cannot be earlier than the given times."""
        other = copy(self)
        other.graph = self.graph.with_floors(raised)
        other.floor, other.schedules = np.array(other.graph.floor), {}
        return other

    def towards(self, events: Indices) -> "Network":
        """A copy whose passes work out only what some events wait for. Other times mean nothing in it."""
        matters, sweep = np.zeros(self.size, bool), self.backwards
        matters[events] = True
        for batch in sweep.batches:
            matters[sweep.writes[batch.span][matters[sweep.reads[batch.span]]]] = True
        other = copy(self)
        other._swept, other._sweeps, other.schedules = np.flatnonzero(matters[self.head]), {}, {}
        return other

    def hand_over(self, arc: int) -> tuple[str, int, int]:
        """The resource of a crew's arc, the task that gives it up and the task that takes it."""
        graph = self.graph
        return graph.hand_overs[arc], graph.owner[graph.arcs.tails[arc]], graph.owner[graph.arcs.heads[arc]]

    @cached_property
    def in_one_calendar(self) -> bool:
        """Every length is counted in the project's working time, so delays along a path add up."""
        graph = self.graph
        used = {leg.timeline for legs in set(graph.arcs.legs) for leg in legs if leg.fixed or leg.share}
        return used | set(graph.timeline).difference([CLOCK]) <= {graph.project_timeline}

    @property
    def delays_add_up(self) -> bool:
        """No event moves by more than the sum of the changes to the durations."""
        return self.in_one_calendar and bool((self.share.sum(axis=0) <= 1).all())

    @property
    def erratic_tasks(self) -> set[int]:
        """Those for which a middling duration can be worse than both the shortest and the longest.

        That takes an arc that goes on by the duration on one calendar, and back by a share of it on another.
        """
        arcs = self.graph.arcs
        there_and_back = np.flatnonzero((self.share > 0).any(axis=0) & (self.share < 0).any(axis=0))
        return {
            arcs.tasks[arc]
            for arc in there_and_back.tolist()
            if len({leg.timeline for leg in arcs.legs[arc] if leg.share}) > 1
        }

    @property
    def forwards(self) -> Sweep:
        if "forwards" not in self._sweeps:
            self._sweeps["forwards"] = self._sweep(self.tail, self.head, self.level)
        return self._sweeps["forwards"]

    @property
    def backwards(self) -> Sweep:
        if "backwards" not in self._sweeps:
            self._sweeps["backwards"] = self._sweep(self.head, self.tail, -self.level)
        return self._sweeps["backwards"]

    def arcs_into(self, event: int) -> list[int]:
        order, first = self._by_head
        arcs: list[int] = order[first[event] : first[event + 1]].tolist()
        return arcs

    def _routes(self, kind: Indices) -> tuple[list[Route], Indices]:
        graph = self.graph
        sort_of_event = self.kind_of_event * 2
        sort_of_event[list(graph.takes_earliest)] += 1
        sorts = sort_of_event.max() + 1
        alike = (kind * sorts + sort_of_event[self.tail]) * sorts + sort_of_event[self.head]
        _, examples, example_of = np.unique(alike, return_index=True, return_inverse=True)
        routes: dict[Route, int] = {}
        numbers = [
            routes.setdefault(route_of(graph, graph.arcs[arc]), len(routes)) for arc in examples.tolist()
        ]
        return list(routes), np.array(numbers, np.intp)[example_of]

    def _levels(self) -> Indices:
        """The most arcs on any path to each event."""
        order, first = _grouped(self.tail, self.size)
        heads = self.head[order].tolist()
        waiting = np.bincount(self.head, minlength=self.size).tolist()
        level = [0] * self.size
        ready = [event for event, arcs in enumerate(waiting) if not arcs]
        # First in, first out: an event's last arc comes from its deepest predecessor.
        for event in ready:
            for head in heads[first[event] : first[event + 1]]:
                waiting[head] -= 1
                if not waiting[head]:
                    level[head] = level[event] + 1
                    ready.append(head)
        if len(ready) < self.size:
            raise self._loop_error(waiting)
        return np.array(level, np.intp)

    def _loop_error(self, waiting: list[int]) -> PlanError:
        # Every event still waiting has a waiting predecessor, so walking back must come round.
        event = next(event for event, arcs in enumerate(waiting) if arcs)
        seen: dict[int, int] = {}
        while event not in seen:
            seen[event] = len(seen)
            event = next(tail for arc in self.arcs_into(event) if waiting[tail := self.graph.arcs[arc].tail])
        owners = [self.graph.owner[visited] for visited in reversed(list(seen)[seen[event] :])]
        loop = [owner for owner, _ in groupby(owners) if owner != NO_TASK]
        if len(loop) > 1 and loop[0] == loop[-1]:
            loop.pop()
        first = loop.index(min(loop))
        plan = self.plan
        labels = [plan.tasks[index].label for index in loop[first:] + loop[: first + 1]]
        if len(labels) > 200:
            labels[100:-100] = [f"{len(labels) - 200:,} more"]
        hint = (
            " A link on a summary counts for every task below it." if plan.children.keys() & set(loop) else ""
        )
        return PlanError(
            f"{plan.source}: these tasks wait for each other in a loop: {' -> '.join(labels)}.{hint} "
            "Remove one of the links."
        )

    def _sweep(self, reads: Indices, writes: Indices, level: Indices) -> Sweep:
        swept = self._swept
        order, batches = in_batches(writes[swept], level[writes[swept]], self.route[swept], self.routes)
        order = swept[order]
        columns = (
            reads[order],
            writes[order],
            self.task[order],
            self.fixed.take(order, 1),
            self.share.take(order, 1),
        )
        return Sweep(batches, order, *columns)


def _grouped(events: Indices, size: int) -> tuple[Indices, list[int]]:
    """Arc positions sorted by event, and where each event's run of them begins."""
    first = np.concatenate([[0], np.cumsum(np.bincount(events, minlength=size))])
    return stable_order(events), first.tolist()
