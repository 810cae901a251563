"""An EventGraph while the rules are still adding to it."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from typing import NamedTuple

from pert_robust_plugin.model import Plan
from pert_robust_plugin.solvers.event_graph import LONG_AGO, NO_TASK, Arc, Arcs, EventGraph, Leg, TaskEvents
from pert_robust_plugin.solvers.timeline import CLOCK, Timelines


class Mark(NamedTuple):
    """How many of each a graph had at some point."""

    events: int
    arcs: int
    caps: int


class GraphBuilder:
    """Its attributes mean what `EventGraph`'s do."""

    def __init__(self, plan: Plan, timelines: Timelines, start: int) -> None:
        self.plan, self.timelines, self.start = plan, timelines, start
        self.project_timeline = timelines.number(plan.calendar)
        self.tasks: dict[int, TaskEvents] = {}
        self.timeline: list[int] = []
        self.is_start: list[bool] = []
        self.owner: list[int] = []
        self.floor: list[int] = []
        self.takes_earliest: set[int] = set()
        self.caps: dict[int, int] = {}
        self._tails: list[int] = []
        self._heads: list[int] = []
        self._legs: list[tuple[Leg, ...]] = []
        self._varies_with: list[int] = []
        self.end = self.add_event(NO_TASK, CLOCK, False)

    def add_event(self, owner: int, timeline: int, is_start: bool, not_before: int | None = None) -> int:
        self.owner.append(owner)
        self.timeline.append(timeline)
        self.is_start.append(is_start)
        self.floor.append(LONG_AGO if not_before is None else self.timelines.work_at(timeline, not_before))
        return len(self.owner) - 1

    def add_arc(self, tail: int, head: int, legs: tuple[Leg, ...] = (), task: int = NO_TASK) -> None:
        self._tails.append(tail)
        self._heads.append(head)
        self._legs.append(legs)
        self._varies_with.append(task)

    def arc(self, position: int) -> Arc:
        return Arc(
            self._tails[position], self._heads[position], self._legs[position], self._varies_with[position]
        )

    def mark(self) -> Mark:
        return Mark(len(self.owner), len(self._tails), len(self.caps))

    def copies(self, since: Mark, events: TaskEvents, owners: Sequence[int]) -> Iterator[TaskEvents]:
        """Give each of `owners` the events and arcs that one task has been given `since`. They have no caps."""
        size, count = len(self.owner) - since.events, len(owners)

        def moved(event: int) -> range:
            return range(event + size, event + size * (count + 1), size)

        for column in (self.timeline, self.is_start, self.floor):
            column += column[since.events :] * count
        self.owner += _in_turn([owners] * size)
        for ends in (self._tails, self._heads):
            ends += _in_turn([moved(event) for event in ends[since.arcs :]])
        self._legs += self._legs[since.arcs :] * count
        varying = self._varies_with[since.arcs :]
        self._varies_with += _in_turn([[NO_TASK] * count if task == NO_TASK else owners for task in varying])
        columns = (repeat(None) if event is None else moved(event) for event in events[:-1])
        return map(partial(tuple.__new__, TaskEvents), zip(*columns, repeat(events.timeline), strict=False))

    def floor_instant(self, event: int) -> int:
        return self.timelines.instant_at(self.timeline[event], self.floor[event], self.is_start[event])

    def raise_floor(self, event: int, instant: int) -> None:
        self.floor[event] = max(self.floor[event], self.timelines.work_at(self.timeline[event], instant))

    def cap(self, event: int, instant: int) -> None:
        self.caps[event] = max(self.floor[event], self.timelines.work_at(self.timeline[event], instant))

    def built(self) -> EventGraph:
        return EventGraph(
            plan=self.plan,
            timelines=self.timelines,
            project_timeline=self.project_timeline,
            start=self.start,
            end=self.end,
            tasks=dict(self.tasks),
            arcs=Arcs(tuple(self._tails), tuple(self._heads), tuple(self._legs), tuple(self._varies_with)),
            timeline=tuple(self.timeline),
            is_start=tuple(self.is_start),
            owner=tuple(self.owner),
            floor=tuple(self.floor),
            takes_earliest=frozenset(self.takes_earliest),
            caps=dict(self.caps),
        )


def _in_turn(sequences: Sequence[Sequence[int]]) -> Iterator[int]:
    """The first of each, then the second of each, and so on."""
    return chain.from_iterable(zip(*sequences, strict=True))
