"""Weaknesses that a task has by itself: its constraints, length, status, resources and estimate."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime

from pert_robust_plugin.analysis.checks.result import Finding, Kind, days_text
from pert_robust_plugin.analysis.checks.slack import HIGH_DAYS, hard_constraints
from pert_robust_plugin.analysis.headlines import spoken_date
from pert_robust_plugin.model import Plan, Remedy, Task
from pert_robust_plugin.model.calendar import MINUTES_PER_DAY
from pert_robust_plugin.model.intervals import has_estimate, interval_of, planned_minutes

_NARROW_SHARE = 0.1

HARD_CONSTRAINT = Kind(
    "hard-constraint",
    "Hard constraints on {count} can hide a delay in your planning tool",
    "Use a deadline instead: it warns without holding the task. The robust dates let overruns pass either way.",
)
_MANUAL = Kind(
    "manual-task",
    "Your planning tool will not move {count}, scheduled manually, when earlier work overruns",
    "Switch each to automatic scheduling. The robust dates let overruns push it either way.",
)
LONG_TASK = Kind(
    "long-task",
    f"The duration of {{count}} is more than {HIGH_DAYS} working days",
    "Split each into steps that can be estimated. However long it is, a task counts as one overrun in Γ.",
)
INVALID_DATE = Kind(
    "invalid-date",
    "The dates of {count} contradict the status date",
    "Record the progress made, move unfinished work after the status date, or correct the status date.",
)
NO_RESOURCE = Kind(
    "no-resource",
    "Nobody is assigned to {count}, although other tasks have resources",
    "Assign who does the work.",
    (Remedy("Then {option} can follow each crew.", "keep_resource_order"),),
)
_NO_ESTIMATES = Kind(
    "no-estimates",
    "No task has a pessimistic estimate ({count} to do), so there is no overrun to allow for",
    "",
    (
        Remedy("Collect them with {command}.", command="estimates"),
        Remedy("Or analyse with {option}, to allow for what finished projects needed.", "calibrate"),
        Remedy("Or with {option}, or your own figure.", "overrun", "50%"),
        Remedy(
            "If the file has estimates that were not recognised, name them with {option}.",
            "column",
            "pessimistic=HEADER",
        ),
    ),
)
_MISSING_ESTIMATE = Kind(
    "missing-estimate",
    "With no pessimistic estimate, {count} would be taken as certain",
    "Add the estimates.",
    (
        Remedy("To collect them in a workbook, use {command}.", command="estimates"),
        Remedy("Or analyse with {option}.", "overrun"),
    ),
)
_NARROW_ESTIMATE = Kind(
    "narrow-estimate",
    f"The pessimistic estimate of {{count}} is less than {_NARROW_SHARE:.0%} above the planned duration",
    "Ask what the longest such task really took. Ranges this narrow give a deadline that looks safer than it is.",
)


def effortful(plan: Plan) -> list[int]:
    """The unfinished tasks that are not milestones."""
    return [index for index in plan.unfinished if plan.durations[index]]


def estimate_findings(plan: Plan) -> Iterator[Finding]:
    tasks = plan.tasks
    longest_first = sorted(effortful(plan), key=lambda index: -_working_days(plan, tasks[index]))
    missing = [
        (index, _length(plan, tasks[index])) for index in longest_first if not has_estimate(tasks[index])
    ]
    has_any = any(has_estimate(tasks[index]) for index in plan.working)
    yield from (_MISSING_ESTIMATE if has_any else _NO_ESTIMATES).found(plan, missing)
    narrow = []
    for index in longest_first:
        task = tasks[index]
        worst = task.estimate.pessimistic if task.estimate else None
        if worst is not None and worst < interval_of(task).nominal * (1 + _NARROW_SHARE) - 1e-6:
            narrow.append((index, f"{_length(plan, task)} planned, {_length(plan, task, worst)} at worst"))
    yield from _NARROW_ESTIMATE.found(plan, narrow)


def task_findings(plan: Plan) -> Iterator[Finding]:
    tasks, remaining = plan.tasks, plan.unfinished
    if status_date := plan.status_date:
        yield from _where(INVALID_DATE, plan, plan.working, lambda task: _against_status(task, status_date))
    summaries = [index for index in plan.children if tasks[index].active]
    constraints = [
        (index, f"{own.type} {spoken_date(own.date)}")
        for index in sorted([*remaining, *summaries])
        for own in hard_constraints(tasks[index])
    ]
    yield from HARD_CONSTRAINT.found(plan, constraints)
    yield from _MANUAL.found(plan, ((index, "") for index in remaining if tasks[index].manual))
    days = {index: _working_days(plan, tasks[index]) for index in remaining}
    long = sorted((index for index in remaining if days[index] > HIGH_DAYS), key=lambda index: -days[index])
    yield from _where(LONG_TASK, plan, long, lambda task: _length(plan, task))
    if any(task.assignments for task in tasks):
        yield from NO_RESOURCE.found(
            plan, ((index, "") for index in effortful(plan) if not tasks[index].assignments)
        )


def _where(kind: Kind, plan: Plan, among: Iterable[int], note_on: Callable[[Task], str]) -> list[Finding]:
    return kind.found(plan, ((index, note) for index in among if (note := note_on(plan.tasks[index]))))


def _against_status(task: Task, status_date: datetime) -> str:
    """By the day, since a status date's time is rarely chosen."""
    progress, today = task.progress, status_date.date()
    if progress:
        for what, date in (("finished", progress.actual_finish), ("started", progress.actual_start)):
            if date and date.date() > today:
                return f"recorded as {what} on {spoken_date(date)}, after it"
    if not progress and task.planned_start and task.planned_start.date() < today:
        return f"should have started on {spoken_date(task.planned_start)}"
    if progress and not progress.finished and task.planned_finish and task.planned_finish.date() < today:
        return f"should have finished on {spoken_date(task.planned_finish)}"
    return ""


def _working_days(plan: Plan, task: Task) -> float:
    if task.elapsed:
        return planned_minutes(task) / MINUTES_PER_DAY * sum(map(bool, plan.calendar.week)) / 7
    return planned_minutes(task) / plan.minutes_per_day


def _length(plan: Plan, task: Task, minutes: float | None = None) -> str:
    minutes = planned_minutes(task) if minutes is None else minutes
    return days_text(minutes / plan.day_of(task)) + (" elapsed" if task.elapsed else "")
