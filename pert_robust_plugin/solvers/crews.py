"""Shared crews: the order in which the plan passes each resource from task to task, as extra arcs."""

from collections import OrderedDict, defaultdict
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import chain, filterfalse
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.model import PlanError
from pert_robust_plugin.solvers.event_graph import Arc, EventGraph
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.task_times import TaskTimes
from pert_robust_plugin.solvers.timeline import Ticks

_NOTHING = 1e-6


class _Use(NamedTuple):
    start: int
    finish: int
    task: int
    units: float


@dataclass
class Crews:
    network: Network
    overloads: dict[str, list[int]] = field(default_factory=dict)
    """By resource, the tasks that start while the plan has too little of it free."""
    left_out: list[int] = field(default_factory=list)
    """Tasks whose hand-over would close a loop with the plan's own links."""


def with_hand_overs(network: Network, nominal: Ticks) -> Crews:
    """`nominal` holds the events' times with no overrun; no hand-over moves any of them."""
    graph, crews = network.graph, Crews(network)
    waits_for: dict[int, set[int]] = defaultdict(set)
    for arc in graph.arcs:
        if all(leg.fixed >= 0 <= leg.share for leg in arc.legs):
            waits_for[arc.head].add(arc.tail)
    hand_overs: dict[Arc, str] = {}
    for resource, uses in _uses(network, nominal).items():
        capacity = graph.plan.capacities.get(resource) or 1.0
        pairs, overloading = _flow(graph, sorted(uses), capacity, waits_for)
        if overloading:
            crews.overloads[resource] = overloading
        for giver, taker in pairs:
            arc = Arc(graph.tasks[giver].finish, graph.tasks[taker].work_begins)
            if arc.tail not in waits_for[arc.head]:
                hand_overs.setdefault(arc, resource)
    try:
        crews.network = Network(graph.with_hand_overs(hand_overs))
    except PlanError:
        looping = _in_loops(graph, list(hand_overs))
        crews.left_out = sorted({graph.owner[arc.head] for arc in looping})
        kept = {arc: name for arc, name in hand_overs.items() if arc not in looping}
        crews.network = Network(graph.with_hand_overs(kept))
    return crews


def _uses(network: Network, nominal: Ticks) -> dict[str, list[_Use]]:
    graph, task_times = network.graph, TaskTimes(network)
    starts, begins, finishes = (
        task_times.instants(events, nominal[events])
        for events in (task_times.start, task_times.work_begins, task_times.finish)
    )
    uses: dict[str, list[_Use]] = defaultdict(list)
    spans = zip(task_times.positions, np.maximum(starts, begins).tolist(), finishes.tolist(), strict=True)
    for index, start, finish in spans:
        task = graph.plan.tasks[index]
        if finish > start and index not in graph.plan.children and not task.level_of_effort:
            for assignment in task.assignments:
                uses[assignment.resource].append(_Use(start, finish, index, assignment.units))
    return uses


def _flow(
    graph: EventGraph, uses: list[_Use], capacity: float, waits_for: dict[int, set[int]]
) -> tuple[list[tuple[int, int]], list[int]]:
    """Who hands units to whom. Any choice among finished tasks is safe; this one adds the least delay."""
    pairs, overloading = [], []
    unused, borrowed = capacity, 0.0
    running: list[tuple[int, int, int, float]] = []
    # The units that finished tasks still hold, by their finish events, earliest first.
    done: OrderedDict[int, float] = OrderedDict()
    rank: dict[int, int] = {}
    for number, use in enumerate(uses):
        while running and running[0][0] <= use.start:
            _, _, finish, held = heappop(running)
            done[finish] = done.get(finish, 0.0) + held
            rank.setdefault(finish, len(rank))
        events = graph.tasks[use.task]
        before = waits_for[events.work_begins]
        linked = sorted(filter(done.__contains__, before), key=rank.__getitem__)
        units = min(use.units, capacity)
        # Units borrowed for an overload are paid back at once, so later tasks queue as they should.
        wanted = units + borrowed
        fresh = min(unused, max(wanted - sum(done[finish] for finish in linked), 0.0))
        unused, wanted = unused - fresh, wanted - fresh
        left = {}
        for finish in chain(linked, filterfalse(before.__contains__, done)):
            if wanted <= _NOTHING:
                break
            taken = min(done[finish], wanted)
            wanted, left[finish] = wanted - taken, done[finish] - taken
            pairs.append((graph.owner[finish], use.task))
        for finish, held in left.items():
            done[finish] = held
            if held <= _NOTHING:
                del done[finish]
        borrowed = max(wanted, 0.0)
        if units > _NOTHING:
            heappush(running, (use.finish, number, events.finish, units))
            if borrowed > _NOTHING or use.units > capacity + _NOTHING:
                overloading.append(use.task)
    return pairs, overloading


def _in_loops(graph: EventGraph, hand_overs: list[Arc]) -> set[Arc]:
    import networkx as nx

    combined = nx.DiGraph(arc[:2] for arc in (*graph.arcs, *hand_overs))
    loop_of = {
        event: number
        for number, loop in enumerate(nx.strongly_connected_components(combined))
        for event in loop
    }
    return {arc for arc in hand_overs if loop_of[arc.tail] == loop_of[arc.head]}
