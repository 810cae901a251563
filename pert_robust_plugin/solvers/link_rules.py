"""The scheduling rule between tasks: links, summaries, inactive tasks and the project's end."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import count, pairwise, starmap
from typing import NamedTuple

from pert_robust_plugin.model import ConstraintType, Link, LinkType, Plan, Rules
from pert_robust_plugin.solvers.event_graph import LONG_AGO, NO_TASK, Arc, EventGraph, Leg, TaskEvents
from pert_robust_plugin.solvers.graph_builder import GraphBuilder
from pert_robust_plugin.solvers.p6_rules import P6Rules
from pert_robust_plugin.solvers.task_rules import SchedulingInputs, TaskRules
from pert_robust_plugin.solvers.timeline import CLOCK, Timelines, ticks_of

_A_MONDAY = datetime(2001, 1, 1)
FROM_START = {LinkType.SS, LinkType.SF}
TO_FINISH = {LinkType.FF, LinkType.SF}


def event_graph_of(plan: Plan, inputs: SchedulingInputs, start: int | None = None) -> EventGraph:
    """`start`, in clock ticks, replaces the plan's own."""
    timelines = Timelines(plan.start or plan.finish or _A_MONDAY)
    if start is None and plan.start:
        start = timelines.tick(plan.start)
    elif start is None:
        start = timelines.instant_at(timelines.number(plan.calendar), 0, as_start=True)
    graph = GraphBuilder(plan, timelines, start)
    _LinkRules(graph, inputs).connect()
    return graph.built()


class _Above(NamedTuple):
    """What the summaries above a task ask of it. The gates are where links into them arrive."""

    not_before: int = LONG_AGO
    start_gate: int | None = None
    finish_gate: int | None = None


class _LinkRules:
    def __init__(self, graph: GraphBuilder, inputs: SchedulingInputs) -> None:
        self.graph = graph
        self.inputs = inputs
        self.plan = plan = graph.plan
        self.rules = (P6Rules if plan.rules is Rules.P6 else TaskRules)(graph, inputs)
        self.kinds, position = self.rules.kinds(), plan.position
        self.predecessors = [position[link.predecessor] for link in plan.links]
        self.successors = [position[link.successor] for link in plan.links]
        self.spanning = {index for index in plan.spanning if plan.tasks[index].active} - plan.children.keys()
        self.linked = set(self.successors)
        self.finish_linked = {plan.position[link.successor] for link in plan.links if link.type in TO_FINISH}
        self.passed_over: dict[int, TaskEvents] = {}
        self.as_typed: dict[int, TaskEvents] = {}
        self.own_arcs: dict[int, range] = {}
        """The positions of the arcs within each task that does work."""

    def connect(self) -> None:
        graph = self.graph
        self._place([index for index, task in enumerate(self.plan.tasks) if task.parent is None], _Above())
        shown = self.passed_over | graph.tasks | self.as_typed
        events = shown | self.rules.link_ends
        followed = set()
        spans: dict[int, list[tuple[int, int, Link]]] = {index: [] for index in self.spanning}
        for predecessor, successor, link in zip(
            self.predecessors, self.successors, self.plan.links, strict=True
        ):
            if spans and (predecessor in spans or successor in spans):
                spans[successor if successor in spans else predecessor].append((predecessor, successor, link))
                continue
            to_finish = link.type in TO_FINISH
            head = events[successor].finish_bound if to_finish else events[successor].start_bound
            if head is None:
                continue
            tail = events[predecessor].start if link.type in FROM_START else events[predecessor].finish
            if link.lag_share and predecessor in self.own_arcs and predecessor not in self.rules.link_ends:
                self._add_percent_link(predecessor, tail, head, link)
            else:
                graph.add_arc(tail, head, self._lag(predecessor, link) if link.lag or link.lag_share else ())
            if tail in followed or to_finish or link.lag < 0 or link.lag_share < 0:
                continue
            if self.own_arcs.get(successor) and head not in graph.caps:
                followed.add(tail)
        for index, links in spans.items():
            self._span(index, links, shown)
        # A finish that another task waits for is never the last one, and each arc costs every pass.
        finishes = (graph.tasks[index].finish for index in sorted(self.own_arcs))
        self._add_end([finish for finish in finishes if finish not in followed])

    def _place(self, siblings: Iterable[int], above: _Above) -> None:
        graph, tasks, summaries, kinds = self.graph, self.plan.tasks, self.plan.children, self.kinds
        alike = defaultdict[tuple[int, bool], list[int]](list)
        for index in siblings:
            if index in summaries:
                self._place_summary(index, above)
            elif not tasks[index].active:
                self._pass_over(index)
            elif index in self.spanning:
                start, finish = graph.add_event(index, CLOCK, True), graph.add_event(index, CLOCK, False)
                timeline = self.rules.own_timeline(tasks[index])
                graph.tasks[index] = TaskEvents(None, None, start, finish, finish, timeline)
            else:
                alike[kinds[index], index in self.finish_linked].append(index)
        for group in alike.values():
            self._place_alike(group, above)
            if above.start_gate is not None or above.finish_gate is not None:
                self._bind_to_gates(group, above)

    def _place_alike(self, group: list[int], above: _Above) -> None:
        """A long list has few kinds of task, and copying the first of a kind is far quicker than the rules."""
        graph, finish_links = self.graph, group[0] in self.finish_linked or above.finish_gate is not None
        for index in group:
            before = graph.mark()
            events = graph.tasks[index] = self.rules.place(index, above.not_before, finish_links)
            after = graph.mark()
            self.own_arcs[index] = range(before.arcs, after.arcs)
            is_all_copied = after.caps == before.caps and index not in self.rules.link_ends
            if index == group[0] and is_all_copied and (others := group[1:]):
                graph.tasks.update(zip(others, graph.copies(before, events, others), strict=True))
                edges = count(after.arcs, after.arcs - before.arcs)
                self.own_arcs.update(zip(others, starmap(range, pairwise(edges)), strict=False))
                return

    def _bind_to_gates(self, group: list[int], above: _Above) -> None:
        for index in group:
            events = self.rules.link_ends.get(index) or self.graph.tasks[index]
            for gate, bound in (
                (above.start_gate, events.start_bound),
                (above.finish_gate, events.finish_bound),
            ):
                if gate is not None and bound is not None:
                    self.graph.add_arc(gate, bound)

    def _pass_over(self, index: int) -> None:
        """Links run across an inactive task as if it took no time."""
        event = self.graph.add_event(index, CLOCK, False)
        self.passed_over[index] = TaskEvents(event, event, event, event, event, CLOCK)

    def _place_summary(self, index: int, above: _Above) -> None:
        """A link into a summary binds each task below it; the summary itself only spans them."""
        graph, task = self.graph, self.plan.tasks[index]
        not_before, start_gate, finish_gate = above
        if index in self.linked:
            start_gate = self._gate(index, start_gate)
        if index in self.finish_linked:
            finish_gate = self._gate(index, finish_gate)
        shown_start, shown_finish = self.rules.shown_dates(task)
        floors = [
            self.rules.tick(constraint.date)
            for constraint in task.constraints
            if constraint.type in (ConstraintType.START_NO_EARLIER_THAN, ConstraintType.MUST_START_ON)
        ]
        # A tool derives a summary's start from the tasks below, levelling delays included; it binds none.
        # For Project's manual summaries, see `project_start.py`.
        if self.plan.rules is Rules.TASK_LIST or (task.manual and self.plan.rules is Rules.P6):
            floors.append(shown_start)
        not_before = max(floor for floor in (not_before, *floors) if floor is not None)
        self._place(self.plan.children[index], _Above(not_before, start_gate, finish_gate))

        below = [graph.tasks[child] for child in self.plan.children[index] if child in graph.tasks]
        if not below:
            self._pass_over(index)
            return
        shared = {graph.timeline[event] for events in below for event in (events.start, events.finish)}
        timeline = shared.pop() if len(shared) == 1 and shown_start is shown_finish is None else CLOCK
        start = self._earliest(index, timeline, [(events.start, ()) for events in below])
        if shown_start is not None:
            earliest, start = start, graph.add_event(index, timeline, True, shown_start)
            graph.add_arc(earliest, start)
        finish = graph.add_event(index, timeline, False, shown_finish)
        for events in below:
            graph.add_arc(events.finish, finish)
        if shown_finish is not None:
            graph.raise_floor(graph.end, shown_finish)
        graph.tasks[index] = TaskEvents(
            start_gate, finish_gate, start, finish, start, self.rules.own_timeline(task)
        )
        if task.manual and self.plan.rules is Rules.PROJECT:
            self.as_typed[index] = graph.tasks[index]._replace(
                start=self._typed(start, shown_start), finish=self._typed(finish, shown_finish)
            )

    def _typed(self, event: int, date: int | None) -> int:
        """Links leave a manual summary at its own date, even if the tasks below are later already."""
        if date is None:
            return event
        graph = self.graph
        typed = graph.add_event(graph.owner[event], CLOCK, graph.is_start[event], date)
        graph.add_arc(event, typed)
        graph.cap(typed, date)
        return typed

    def _gate(self, index: int, above: int | None) -> int:
        gate = self.graph.add_event(index, CLOCK, False)
        if above is not None:
            self.graph.add_arc(above, gate)
        return gate

    def _earliest(self, index: int, timeline: int, sources: Iterable[tuple[int, tuple[Leg, ...]]]) -> int:
        event = self.graph.add_event(index, timeline, True)
        self.graph.takes_earliest.add(event)
        for tail, legs in sources:
            self.graph.add_arc(tail, event, legs)
        return event

    def _lag_timeline(self, link: Link) -> int:
        if link.elapsed:
            return CLOCK
        if link.calendar is not None:
            return self.graph.timelines.number(link.calendar)
        return self.rules.own_timeline(self.plan.tasks[self.plan.position[link.successor]])

    def _lag(self, predecessor: int, link: Link) -> tuple[Leg, ...]:
        """A percent lag that comes here does not overrun."""
        length = self.inputs.summary_spans.get(predecessor, 0)
        if predecessor in self.rules.link_ends:
            length = self.inputs.planned[predecessor]
        lag, timeline = ticks_of(link.lag) + round(link.lag_share * length), self._lag_timeline(link)
        successor = self.plan.position[link.successor]
        if successor not in self.spanning:
            lag = self.rules.lag_left(predecessor, link.type in FROM_START, successor, lag, timeline)
        return (Leg(timeline, lag, as_start=lag < 0),) if lag else ()

    def _add_percent_link(self, predecessor: int, tail: int, head: int, link: Link) -> None:
        """The lag overruns with its predecessor for the same unit of Γ, so both go on one arc."""
        graph, task = self.graph, self.plan.tasks[predecessor]
        if not self.inputs.longest[predecessor]:
            graph.add_arc(tail, head, self._lag(predecessor, link))
            return
        remaining = max(task.progress.remaining_share, 0.0) if task.progress else 1.0
        fixed = ticks_of(link.lag) + round(
            link.lag_share * (1 - remaining) * self.inputs.planned[predecessor]
        )
        timeline = CLOCK if task.elapsed else self._lag_timeline(link)
        lag = Leg(timeline, fixed, link.lag_share * remaining, as_start=link.lag_share < 0)
        ways = [arc for position in self.own_arcs[predecessor] if (arc := graph.arc(position)).head == tail]
        if tail == graph.tasks[predecessor].work_begins or not ways:
            ways = [Arc(tail, tail)]
        elif graph.floor[tail] != LONG_AGO:
            floor = graph.floor_instant(tail)
            ways.append(Arc(graph.add_event(predecessor, CLOCK, False, floor), tail))
        # The empty leg is the stop at `tail`, which moves a start on to working time.
        stop = Leg(graph.timeline[tail], 0, as_start=graph.is_start[tail])
        for way in ways:
            graph.add_arc(way.tail, head, (*way.legs, stop, lag), predecessor)
        if not self.inputs.nominal[predecessor]:
            graph.add_arc(tail, head, self._lag(predecessor, link))

    def _span(
        self, index: int, links: Sequence[tuple[int, int, Link]], events: dict[int, TaskEvents]
    ) -> None:
        """A level of effort runs from the first event tied to its start to the last tied to its finish."""
        graph, task, own = self.graph, self.plan.tasks[index], events[index]
        starts: list[tuple[int, tuple[Leg, ...]]] = []
        finishes: list[tuple[int, tuple[Leg, ...]]] = []
        for predecessor, successor, link in links:
            legs = self._lag(predecessor, link)
            if successor == index:
                other, from_start, to_finish = predecessor, link.type in FROM_START, link.type in TO_FINISH
            else:
                other, from_start, to_finish = (
                    successor,
                    link.type not in TO_FINISH,
                    link.type not in FROM_START,
                )
                legs = tuple(leg._replace(fixed=-leg.fixed) for leg in legs)
            if other in graph.tasks and other not in self.spanning:
                tail = events[other].start if from_start else events[other].finish
                snap = Leg(own.timeline, 0, as_start=not to_finish)
                (finishes if to_finish else starts).append((tail, (*legs, snap)))
        began = self.rules.tick(task.progress.actual_start) if task.progress else None
        ended = self.rules.tick(task.progress.actual_finish) if task.progress else None
        if began is None and starts:
            graph.add_arc(self._earliest(index, CLOCK, starts), own.start)
        graph.raise_floor(own.start, max(graph.start, self.rules.earliest_work()) if began is None else began)
        graph.add_arc(own.start, own.finish)
        if ended is None:
            graph.raise_floor(own.finish, self.rules.earliest_work())
        if ended is None and finishes:
            for tail, legs in finishes:
                graph.add_arc(tail, own.finish, legs)
        elif ended is None:
            graph.add_arc(own.start, own.finish, (Leg(own.timeline, self.inputs.planned[index]),))
        shown_start, shown_finish = self.rules.shown_dates(task)
        for event, floor in ((own.start, shown_start), (own.finish, shown_finish), (own.finish, ended)):
            if floor is not None:
                graph.raise_floor(event, floor)

    def _add_end(self, finishes: list[int]) -> None:
        """Finishes meet per timeline first, so that only a few of them are turned into clock time."""
        graph = self.graph
        if not finishes:
            graph.raise_floor(graph.end, graph.start)
        last_on = {CLOCK: graph.end}
        for finish in finishes:
            timeline = graph.timeline[finish]
            if timeline not in last_on:
                last_on[timeline] = graph.add_event(NO_TASK, timeline, False)
                graph.add_arc(last_on[timeline], graph.end)
            graph.add_arc(finish, last_on[timeline])
