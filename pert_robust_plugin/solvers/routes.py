"""The way of an arc from one calendar to the next, which many arcs have in common."""

from typing import NamedTuple

from pert_robust_plugin.solvers.event_graph import Arc, EventGraph
from pert_robust_plugin.solvers.timeline import Ticks, Timeline


class Crossing(NamedTuple):
    """A change from one timeline's working time to another's, by way of the clock."""

    source: Timeline
    as_start: bool
    target: Timeline

    def forward(self, work: Ticks) -> Ticks:
        return self.target.work(self.source.instant(work, self.as_start))

    def backward(self, work: Ticks) -> Ticks:
        """The latest value whose `forward` is at most `work`."""
        limit = self.target.instant(work, as_start=True)
        latest = self.source.work(limit)
        return latest - (self.source.instant(latest, as_start=True) > limit) if self.as_start else latest


class Route(NamedTuple):
    """What the arcs of a batch have in common."""

    crossings: tuple[Crossing | None, ...]
    """One before each leg, and a last one onto the head's timeline."""
    varies: bool
    plain_duration: bool
    """The only leg is the task's duration as it stands, so there is nothing to multiply."""
    takes_earliest: bool


def route_of(graph: EventGraph, arc: Arc) -> Route:
    legs, timelines = arc.legs, graph.timelines
    stops = [
        (graph.timeline[arc.tail], graph.is_start[arc.tail]),
        *((leg.timeline, leg.as_start) for leg in legs),
    ]
    targets = [*(leg.timeline for leg in legs), graph.timeline[arc.head]]
    crossings = tuple(
        None if source == target else Crossing(timelines[source], as_start, timelines[target])
        for (source, as_start), target in zip(stops, targets, strict=True)
    )
    plain = len(legs) == 1 and legs[0].share == 1 and not legs[0].fixed
    return Route(crossings, any(leg.share for leg in legs), plain, arc.head in graph.takes_earliest)
