"""The scheduling rule for one task: how its duration, constraints and progress become events and arcs.

    start  = max(start bound, finish bound - duration)
    finish = max(start bound + duration, finish bound)

The two bounds stay apart, so a worst duration is never added to a start that a finish link pulled.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from itertools import count, repeat
from operator import attrgetter

from pert_robust_plugin.model import ConstraintType, Progress, Rules, Task
from pert_robust_plugin.solvers.event_graph import LONG_AGO, Leg, TaskEvents
from pert_robust_plugin.solvers.graph_builder import GraphBuilder
from pert_robust_plugin.solvers.project_start import own_floors
from pert_robust_plugin.solvers.task_work import Work, work_of
from pert_robust_plugin.solvers.timeline import CLOCK, DAY, ticks_of

_FLOORS = {ConstraintType.START_NO_EARLIER_THAN, ConstraintType.FINISH_NO_EARLIER_THAN}
_PINS = {ConstraintType.MUST_START_ON, ConstraintType.MUST_FINISH_ON}
ON_FINISH = {
    ConstraintType.FINISH_NO_EARLIER_THAN,
    ConstraintType.FINISH_NO_LATER_THAN,
    ConstraintType.MUST_FINISH_ON,
}
_LABELS = {"id", "uid", "name", "wbs", "where", "fields"}
_FOR_THE_ANALYSIS = {"deadline", "baseline_start", "baseline_finish", "assignments", "commit", "weight"}
_SETTLED_BEFORE = {"parent", "active", "level_of_effort", "duration", "estimate"}
_NEVER_READ = _LABELS | _FOR_THE_ANALYSIS | _SETTLED_BEFORE
"""By `place`. Any other field of a task sets it apart, so a new one is safe."""
_as_scheduled = attrgetter(*(own.name for own in fields(Task) if own.name not in _NEVER_READ))


@dataclass(frozen=True)
class SchedulingInputs:
    """What the rules need besides the plan. Durations are ticks, by task position."""

    planned: Sequence[int]
    nominal: Sequence[int]
    longest: Sequence[int]
    """The most that any scenario gives each task: 0 makes it a milestone."""
    keep_planned_dates: bool = True
    summary_spans: dict[int, int] = field(default_factory=dict)
    """For percent lags out of summaries."""


@dataclass(slots=True)
class Window:
    """What a task's own dates say, in clock ticks. Caps hold only while nothing overruns."""

    start_floor: int
    finish_floor: int | None = None
    start_cap: int | None = None


class TaskRules:
    """Places the tasks that do work; `link_rules.py` joins them."""

    _finishes_outside_work = True
    """Whether a finish link can pull a finish into a holiday, and not only to the work before it."""

    def __init__(self, graph: GraphBuilder, inputs: SchedulingInputs) -> None:
        self.graph = graph
        self.inputs = inputs
        self.timelines = graph.timelines
        self.link_ends: dict[int, TaskEvents] = {}
        """By position, for the tasks whose links do not meet them at the dates that they show."""
        self._own_floors = own_floors(graph.plan)

    def tick(self, moment: datetime | None) -> int | None:
        return None if moment is None else self.timelines.tick(moment)

    def own_timeline(self, task: Task) -> int:
        return self.graph.project_timeline if task.calendar is None else self.timelines.number(task.calendar)

    def shown_dates(self, task: Task) -> tuple[int | None, int | None]:
        """The planned start and finish, where they are binding."""
        if not (task.planned_start or task.planned_finish) or not (
            task.manual or self.inputs.keep_planned_dates
        ):
            return None, None
        start, finish, plan = self.tick(task.planned_start), self.tick(task.planned_finish), self.graph.plan
        if finish is not None and plan.dates_only and plan.rules is Rules.PROJECT and not task.manual:
            # The tool may have had it end at any hour of that day.
            finish -= finish % DAY
        return start, finish

    def earliest_work(self) -> int:
        """The clock tick before which the tool puts no work that remains."""
        return LONG_AGO

    def lag_left(self, predecessor: int, from_start: bool, successor: int, lag: int, timeline: int) -> int:
        """The part of a link's lag that counts from where the link leaves its predecessor."""
        return lag

    def kinds(self) -> list[int]:
        """A number for each task of the plan, the same for those that `place` cannot tell apart."""
        inputs, tasks = self.inputs, self.graph.plan.tasks
        floors = map(self._own_floors.get, range(len(tasks)), repeat(False))
        known = zip(
            map(_as_scheduled, tasks),
            inputs.planned,
            inputs.nominal,
            map(bool, inputs.longest),
            floors,
            strict=True,
        )
        return list(map(defaultdict[Hashable, int](count().__next__).__getitem__, known))

    def place(self, index: int, not_before: int, has_finish_links: bool) -> TaskEvents:
        """`not_before` comes from the summaries above."""
        task = self.graph.plan.tasks[index]
        progress = task.progress and self._progress(task, task.progress)
        if progress and progress.actual_finish:
            return self._place_finished(index, task, progress.actual_start, progress.actual_finish)
        planned = self.inputs.planned[index]
        work = work_of(task, self.timelines, self.own_timeline(task), planned, self.inputs.longest[index])
        if progress and progress.actual_start:
            return self._place_started(index, task, progress, work, has_finish_links)
        if progress and work.legs and not task.stints:
            work = work.lengthened([round(planned * (1 - progress.remaining_share))])
        floor = self.tick(self._own_floors[index]) if index in self._own_floors else self.graph.start
        not_before = latest(not_before, floor)
        return self._place_unstarted(index, task, work, not_before, has_finish_links)

    def _progress(self, task: Task, progress: Progress) -> Progress | None:
        """A list that gives only a percentage is taken to have begun on its planned date."""
        if progress.actual_start or progress.actual_finish:
            return progress
        if progress.remaining_share >= 1:
            return None
        if not self.inputs.keep_planned_dates:
            return progress
        finish = task.planned_finish if progress.finished else None
        return Progress(progress.remaining_share, task.planned_start, finish, progress.resume)

    def _place_finished(self, index: int, task: Task, began: datetime | None, ended: datetime) -> TaskEvents:
        shown_start, shown_finish = self.shown_dates(task)
        start = self.graph.add_event(index, CLOCK, True, latest(self.tick(began or ended), shown_start))
        finish = self.graph.add_event(index, CLOCK, False, latest(self.tick(ended), shown_finish))
        return TaskEvents(None, None, start, finish, finish, self.own_timeline(task))

    def _place_started(
        self, index: int, task: Task, progress: Progress, work: Work, finish_links: bool
    ) -> TaskEvents:
        """Actual dates override links. Where the remaining work waits for them, it does so from where it is."""
        graph, planned = self.graph, self.inputs.planned[index]
        shown_start, shown_finish = self.shown_dates(task)
        began = latest(self.tick(progress.actual_start), shown_start)
        resume = self.tick(progress.resume)
        if resume is None:
            done = round(planned * (1 - progress.remaining_share))
            resume = self.timelines.shifted(CLOCK if task.elapsed else work.timeline, began, done, False)
        resume = latest(resume, began)
        if graph.plan.rules is not Rules.TASK_LIST and not task.manual:
            resume = latest(resume, self._resumes_for(index, work, shown_finish))
        else:
            work = self._fitted(index, task, work, resume, shown_finish)
        start = graph.add_event(index, CLOCK, True, began)
        remaining = graph.add_event(index, CLOCK, True, resume)
        finish = graph.add_event(index, CLOCK, False, latest(began, shown_finish))
        self._add_work(index, remaining, finish, work)
        start_bound = finish_bound = None
        if graph.plan.started_work_waits and progress.remaining_share > 0:
            start_bound = remaining
            graph.cap(remaining, resume)
        if finish_links:
            finish_bound = graph.add_event(index, CLOCK, False)
            graph.add_arc(finish_bound, finish)
            graph.cap(finish_bound, latest(work.finish_from(resume, planned), shown_finish))
        return TaskEvents(start_bound, finish_bound, start, finish, remaining, work.timeline)

    def _resumes_for(self, index: int, work: Work, shown_finish: int | None) -> int | None:
        """When the remaining work must set out to end as the tool shows it.

        Time before that is a wait, perhaps for a link. Counted as work, it would come on top of the link.
        """
        return None if shown_finish is None else work.start_for(shown_finish, self.inputs.planned[index])

    def _place_unstarted(
        self, index: int, task: Task, work: Work, not_before: int, finish_links: bool
    ) -> TaskEvents:
        graph = self.graph
        shown_start, shown_finish = self.shown_dates(task)
        if shown_start is not None:
            work = self._fitted(index, task, work, shown_start, shown_finish)
        window = self._window(index, task, work, not_before)
        finish_floor = (
            window.finish_floor if shown_finish is None else latest(shown_finish, window.finish_floor)
        )

        # Working time is the fast way to keep a date, but only the clock can hold one outside it.
        takes_time = bool(self.inputs.nominal[index])
        works_on = work.timeline if takes_time and not task.elapsed else CLOCK
        waits = task.starts_in_working_time
        waits_for = works_on if waits is None else work.timeline if waits else CLOCK
        starts_on = waits_for if not task.manual or self._holds(waits_for, shown_start, True) else CLOCK
        pulled = finish_links and self._finishes_outside_work
        ends_on = works_on if not pulled and self._holds(works_on, finish_floor, False) else CLOCK

        start_bound = begins = graph.add_event(index, starts_on, True, window.start_floor)
        if task.levelling_delay and window.start_cap is None:
            begins = graph.add_event(index, starts_on, True)
            graph.add_arc(start_bound, begins, (Leg(CLOCK, ticks_of(task.levelling_delay)),))
        if shown_start is not None:
            graph.raise_floor(begins, shown_start)

        start, finish_bound = begins, None
        if finish_links:
            finish_bound = graph.add_event(index, CLOCK, False)
            start = graph.add_event(index, starts_on, True)
            graph.add_arc(begins, start)
            graph.add_arc(finish_bound, start, work.backwards(self.inputs.nominal[index]), index)
        finish = graph.add_event(index, ends_on, False, finish_floor)
        self._add_work(index, begins, finish, work)
        if finish_bound is not None:
            graph.add_arc(finish_bound, finish)

        if window.start_cap is not None:
            graph.cap(start_bound, latest(window.start_cap, shown_start))
            if finish_bound is not None:
                ends = work.finish_from(window.start_cap, self.inputs.planned[index])
                graph.cap(finish_bound, latest(ends, finish_floor))
        return TaskEvents(start_bound, finish_bound, start, finish, begins, work.timeline)

    def _window(self, index: int, task: Task, work: Work, not_before: int) -> Window:
        """A date on the finish becomes one on the start, so that it cannot swallow an overrun."""
        if task.manual and task.planned_start:
            placed = self.timelines.tick(task.planned_start)
            return Window(placed, start_cap=placed)
        window, in_project = Window(not_before), self.graph.plan.rules is Rules.PROJECT
        for constraint in task.constraints:
            if constraint.date is None or constraint.type is ConstraintType.AS_LATE_AS_POSSIBLE:
                continue
            first = last = date = self.timelines.tick(constraint.date)
            if constraint.type in ON_FINISH:
                first = work.start_for(date, self.inputs.nominal[index])
                last = work.start_for(date, self.inputs.planned[index])
            if constraint.type in _FLOORS or constraint.type in _PINS:
                window.start_floor = max(window.start_floor, first)
                # Project shows the constraint's own date as the finish, even outside working time.
                if constraint.type in ON_FINISH and (not work.legs or in_project):
                    window.finish_floor = date
            if constraint.type in _FLOORS:
                continue
            if constraint.beats_links:
                window.start_cap = last if window.start_cap is None else min(last, window.start_cap)
            if constraint.beats_links or (in_project and not_before <= self.graph.start):
                window.start_floor = min(window.start_floor, max(first, last))
        return window

    def _fitted(self, index: int, task: Task, work: Work, start: int, finish: int | None) -> Work:
        """Make the work fill the span that a scheduling tool shows for it.

        The tool had a reason for that span. Left as a mere floor, it would absorb the task's overrun.
        """
        if finish is None or not work.legs or (self.graph.plan.rules is Rules.TASK_LIST and not task.manual):
            return work
        planned = self.inputs.planned[index]
        spare = work.spare(start, finish, planned)
        if task.manual and planned and min(spare) < 0:
            return work.lengthened([min(left, 0) for left in spare])
        return work.lengthened([min(spare)] * len(spare)) if min(spare) > 0 else work

    def _add_work(self, index: int, begins: int, finish: int, work: Work) -> None:
        for leg in work.legs:
            self.graph.add_arc(begins, finish, (leg,), index)
        if not (work.legs and self.inputs.nominal[index]) or work.legs[0].fixed < 0:
            self.graph.add_arc(begins, finish)

    def _holds(self, timeline: int, instant: int | None, as_start: bool) -> bool:
        return instant is None or self.timelines.shifted(timeline, instant, 0, as_start) == instant


def latest(*instants: int | None) -> int:
    return max([instant for instant in instants if instant is not None])
