"""What a finished project adds to a record: the margins that each rule would have needed on the way."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

import numpy as np

from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.plan_intervals import plan_intervals
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.track_record import rules
from pert_robust_plugin.analysis.track_record.fitting import Margins
from pert_robust_plugin.analysis.track_record.state import dates_of, days_of, has_baseline, state_of
from pert_robust_plugin.model import Plan, Progress, Task, count_of
from pert_robust_plugin.model.intervals import planned_minutes
from pert_robust_plugin.solvers.compiler import network_of
from pert_robust_plugin.solvers.timeline import CLOCK, TICKS_PER_MINUTE, Timelines

QUARTERS = (0.25, 0.5, 0.75)
"""The shares of the planned time at which a project is looked at."""


class UnusablePlanError(Exception):
    """Its text says why, in a few words."""


def margins_needed(finished: Plan) -> Margins:
    _check(finished)
    agreed = _as_agreed(finished)
    problem = _problem_of(agreed)
    state = state_of(problem, agreed.working)
    if state.baseline is None:
        raise UnusablePlanError("its baseline takes no time")
    recorded = days_of(problem, [_actual_dates(task)[1] for task in finished.tasks])
    end = np.nanmax(recorded[list(finished.working)])

    margins: dict[str, list[float]] = defaultdict(list)

    def add(rule: rules.Rule, tasks: list[int]) -> None:
        for name, needed in rule.needed(np.array([end, *recorded[tasks]])).items():
            margins[name] += needed

    add(rules.before_the_start(state.baseline), state.tasks)
    days = [state.baseline.start + share * state.baseline.length for share in QUARTERS]
    for moment in filter(None, dates_of(problem, [day for day in days if day < end])):
        known = _as_known_on(moment, agreed, finished)
        later = state_of(_problem_of(known), known.unfinished)
        if later.tasks and later.baseline:
            add(rules.during_the_work(later, later.baseline), later.tasks)
            add(rules.with_no_baseline(later), later.tasks)
    return dict(margins)


def _problem_of(plan: Plan) -> Problem:
    ranges = plan_intervals(plan, Options())
    return Problem(network_of(plan, ranges.scheduling_inputs(keep_planned_dates=True)), ranges)


def _check(plan: Plan) -> None:
    # Milestones are often left unticked when the work is over.
    if unfinished := sum(plan.durations[index] > 0 for index in plan.unfinished):
        raise UnusablePlanError(f"{count_of(unfinished, 'task')} not finished")
    if not (plan.working and has_baseline(plan)):
        raise UnusablePlanError("no baseline")
    dated = sum(_actual_dates(plan.tasks[index])[1] is not None for index in plan.working)
    if 2 * dated < len(plan.working):
        raise UnusablePlanError("no actual dates")


def _actual_dates(task: Task) -> tuple[datetime | None, datetime | None]:
    """As in Project, a task that is only marked complete took place at its planned dates."""
    if not (task.progress and task.finished):
        return None, None
    finish = task.progress.actual_finish or task.planned_finish
    return task.progress.actual_start or task.planned_start or finish, finish


def _as_agreed(finished: Plan) -> Plan:
    """The baseline as a plan, with today's links. Tasks that were added since are inactive."""
    dates = (task.baseline_start or task.baseline_finish for task in finished.tasks)
    start = min(filter(None, dates))
    timelines = Timelines(start)

    def agreed(index: int, task: Task) -> Task:
        bare = Task(task.id, task.name, parent=task.parent, elapsed=task.elapsed, calendar=task.calendar)
        first, last = task.baseline_start, task.baseline_finish
        if index in finished.children:
            return bare
        duration = planned_minutes(task)
        if first and last:
            timeline = CLOCK if task.elapsed else timelines.number(task.calendar or finished.calendar)
            begins, ends = (timelines.work_at(timeline, timelines.tick(date)) for date in (first, last))
            duration = max(ends - begins, 0) / TICKS_PER_MINUTE
        active = task.active and not task.level_of_effort and bool(first or last)
        return replace(
            bare,
            duration=duration,
            active=active,
            planned_start=first,
            baseline_start=first,
            baseline_finish=last,
        )

    tasks = tuple(agreed(index, task) for index, task in enumerate(finished.tasks))
    return Plan(
        tasks,
        finished.links,
        finished.source,
        start=start,
        calendar=finished.calendar,
        minutes_per_day=finished.minutes_per_day,
    )


def _as_known_on(moment: datetime, agreed: Plan, finished: Plan) -> Plan:
    """The baseline with the actual dates up to that moment, and no word on what a running task still needs."""

    def known(task: Task, outcome: Task) -> Task:
        began, ended = _actual_dates(outcome)
        if began is None or ended is None or began > moment:
            return task
        progress = Progress(0.0, began, ended) if ended <= moment else Progress(1.0, began)
        return replace(task, planned_start=None, progress=progress)

    return replace(agreed, tasks=tuple(map(known, agreed.tasks, finished.tasks)), status_date=moment)
