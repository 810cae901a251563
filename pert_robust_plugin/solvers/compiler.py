"""The rules that depend on where tasks stand with no overrun, applied once before any solver runs."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pert_robust_plugin.model import Plan
from pert_robust_plugin.solvers.as_late_as_possible import late_starts, late_tasks, started_late
from pert_robust_plugin.solvers.event_graph import NO_TASK, EventGraph, Leg
from pert_robust_plugin.solvers.link_rules import event_graph_of
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.passes import arrival, forward, plain_schedule
from pert_robust_plugin.solvers.reuse import reusable
from pert_robust_plugin.solvers.task_rules import SchedulingInputs
from pert_robust_plugin.solvers.timeline import Ticks
from pert_robust_plugin.solvers.uncertainty import Uncertainty


@reusable
def network_of(plan: Plan, inputs: SchedulingInputs) -> Network:
    """The plan, ready for any pass."""
    network = _keeping_overlaps(event_graph_of(plan, inputs), inputs)
    nominal = np.array(inputs.nominal, np.int64)
    if summaries := percent_lag_summaries(plan):
        times = plain_schedule(network, nominal)
        spans = {
            index: _span(network.graph, times, index) for index in summaries if index in network.graph.tasks
        }
        inputs = replace(inputs, summary_spans=spans)
        network = _keeping_overlaps(event_graph_of(plan, inputs), inputs)

    as_late = late_tasks(network.graph)
    if not (as_late or plan.finish):
        return network
    starts = late_starts(network, nominal, as_late)
    if plan.finish and starts:
        network = _keeping_overlaps(event_graph_of(plan, inputs, start=min(starts.values())), inputs)
    return started_late(network, {index: starts[index] for index in as_late})


def percent_lag_summaries(plan: Plan) -> list[int]:
    if not plan.children:
        return []
    predecessors = {plan.position[link.predecessor] for link in plan.links if link.lag_share}
    return sorted(predecessors & plan.children.keys())


def _keeping_overlaps(graph: EventGraph, inputs: SchedulingInputs) -> Network:
    """Where a manual task or a hard constraint overlaps its predecessor, turn the overlap into a lead.

    With the plan's own durations the task then stays put, and further delay passes through day for day.
    """
    network = Network(graph)
    if not graph.caps:
        return network
    planned = Uncertainty.listed(np.array(inputs.planned, np.int64))
    caps = np.zeros((network.size, 1, 1, 1), np.int64)
    caps[list(graph.caps), 0, 0, 0] = list(graph.caps.values())
    times = forward(network, planned, list(graph.caps), lambda events, own: np.minimum(own, caps[events]))
    durations = planned.choices[0].durations
    leads: dict[int, Leg] = {}
    floors = {}
    for event, cap in graph.caps.items():
        for link in _links_into(network, event):
            arrives = max(
                arrival(network, position, times[graph.arcs[position].tail].item(), durations)
                for position in link
            )
            if arrives > cap:
                own = graph.tasks[graph.owner[event]].timeline
                lead = Leg(own, _work(graph, event, cap, own) - _work(graph, event, arrives, own))
                leads.update(dict.fromkeys(link, lead))
                # The lead ends on the evening before; a milestone keeps the very date that it was given.
                floors[event] = cap
    return Network(graph.with_last_legs(leads).with_floors(floors)) if leads else network


def _links_into(network: Network, event: int) -> Iterable[list[int]]:
    """The positions of each link's arcs. A percent lag has several, which all name its predecessor."""
    links: dict[tuple[bool, int], list[int]] = {}
    for position in network.arcs_into(event):
        task = network.graph.arcs[position].task
        links.setdefault((True, position) if task == NO_TASK else (False, task), []).append(position)
    return links.values()


def _work(graph: EventGraph, event: int, work: int, timeline: int) -> int:
    return graph.timelines.work_at(timeline, graph.instant(event, work))


def _span(graph: EventGraph, times: Ticks, summary: int) -> int:
    events = graph.tasks[summary]
    start, finish = (_work(graph, event, times[event].item(), events.timeline) for event in events[2:4])
    return finish - start
