"""Total slack as a planning tool shows it, and whether a delay can travel down the critical path."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.analysis.checks.result import Finding, Kind, days_text
from pert_robust_plugin.analysis.headlines import spoken_date
from pert_robust_plugin.analysis.schedule import Schedule
from pert_robust_plugin.model import Constraint, ConstraintType, Plan, Task
from pert_robust_plugin.solvers.passes import backward
from pert_robust_plugin.solvers.task_rules import ON_FINISH
from pert_robust_plugin.solvers.timeline import Ticks

HIGH_DAYS = 44
"""The DCMA's two working months, for both slack and duration."""
_HARD = {
    ConstraintType.MUST_START_ON,
    ConstraintType.MUST_FINISH_ON,
    ConstraintType.START_NO_LATER_THAN,
    ConstraintType.FINISH_NO_LATER_THAN,
}
_MANUAL_START = "manual start"
_LONGEST_IDLE_DAYS = 1

_NEGATIVE = Kind(
    "negative-slack",
    "Even with no overrun, the links make {count} too late for a deadline or a fixed date",
    "Move the date, or shorten the work before it. Until then the plan cannot be carried out as it stands.",
)
_HIGH = Kind(
    "high-slack",
    f"The slack of {{count}} is more than {HIGH_DAYS} working days",
    "So much slack usually means a missing link. Check what really waits for each task.",
)
_BLOCKED = Kind(
    "critical-path-blocked",
    "Your planning tool will not pass a delay down the critical path, because it holds {count} in place",
    "Schedule each automatically, with a deadline in place of the fixed date. The robust dates do pass it on.",
)
_BROKEN = Kind(
    "critical-path-broken",
    "The critical path does not reach back to the start: a date, not a link, decides when {count} begins",
    "If it waits for earlier work, link it. If it waits for something outside, make that a task with an estimate.",
)


class Slack(NamedTuple):
    findings: list[Finding]
    negative: set[int]
    high: set[int]


def hard_constraints(task: Task) -> list[Constraint]:
    return [own for own in task.constraints if own.type in _HARD and own.date]


def limits_of(task: Task) -> list[tuple[str, datetime, bool]]:
    """The dates that the task must not pass: what each is called, and whether it is on the finish."""
    limits = [(str(own.type), own.date, own.type in ON_FINISH) for own in hard_constraints(task)]
    limits.append(("Deadline", task.deadline, True))
    if task.manual:
        limits.append((_MANUAL_START, task.planned_start, False))
    # Once a task has begun, a date for its start is history.
    return [
        (name, date, on_finish)
        for name, date, on_finish in limits
        if date and (on_finish or not task.progress)
    ]


def links_first(plan: Plan, durations: Ticks) -> Schedule:
    """The file's schedule, except that no fixed date holds a task back from its links."""

    def freed(index: int, task: Task) -> Task:
        if index in plan.children or not (task.manual or task.constraints):
            return task
        # A manual task ignores its constraints; its planned dates still hold it as a floor.
        constraints = (
            () if task.manual else tuple(replace(own, beats_links=False) for own in task.constraints)
        )
        return replace(task, manual=False, constraints=constraints)

    tasks = tuple(freed(index, task) for index, task in enumerate(plan.tasks))
    return Schedule(replace(plan, tasks=tasks), durations, keep_planned_dates=True)


def slack_of(plan: Plan, schedule: Schedule) -> Slack:
    """`schedule` comes from `links_first`."""
    task_times, remaining = schedule.task_times, plan.unfinished
    ceilings = {schedule.end: int(schedule.times[schedule.end])}
    if plan.finish:
        ceilings[schedule.end] = schedule.time_of(schedule.end, plan.finish)
    missed: dict[int, str] = {}
    summaries = [
        index for index in plan.children if index in schedule.events and not plan.tasks[index].manual
    ]
    for index in (*remaining, *summaries):
        for name, date, on_finish in limits_of(plan.tasks[index]):
            event = schedule.events[index].finish if on_finish else schedule.events[index].start
            late = schedule.days_between(schedule.tick(date), schedule.instant(event), index)
            if late * plan.minutes_per_day >= 1:
                missed[index] = f"{days_text(late)} late for {spoken_date(date)} ({name})"
            elif name == _MANUAL_START:
                # A manual task that its links allow has as much slack as any other.
                continue
            ceilings[event] = min(time := schedule.time_of(event, date), ceilings.get(event, time))
    latest = backward(schedule.network, schedule.durations, ceilings, schedule.times[:, None, None, None])

    def room(events: Ticks) -> Ticks:
        early, late = (
            task_times.instants(events, times[events]) for times in (schedule.times, latest[:, 0, 0, 0])
        )
        return task_times.working_time(late) - task_times.working_time(early)

    begun = np.array([plan.tasks[index].progress is not None for index in task_times.positions])
    at_finish = room(task_times.finish)
    days = (
        np.where(begun, at_finish, np.minimum(room(task_times.start), at_finish)) / schedule.ticks_per_day
    ).tolist()
    slack = {index: days[task_times.row[index]] for index in remaining}
    negative = [index for index in remaining if slack[index] * plan.minutes_per_day <= -1]
    high = sorted((index for index in remaining if slack[index] > HIGH_DAYS), key=lambda index: -slack[index])
    behind = [
        (index, f"{days_text(slack[index])} late for a later task's date")
        for index in sorted(negative, key=slack.__getitem__)
        if index not in missed
    ]
    findings = [
        *_NEGATIVE.found(plan, [*missed.items(), *behind] if negative else []),
        *_HIGH.found(plan, ((index, days_text(slack[index])) for index in high)),
    ]
    return Slack(findings, set(negative), set(high))


def critical_path_findings(plan: Plan, schedule: Schedule) -> list[Finding]:
    """Follows the driving links back from the project's finish, to work that has begun or to the start."""
    blocked, broken, seen = [], [], set()
    driver = schedule.driver(schedule.end)
    while driver and (index := driver.task) not in seen and not (task := plan.tasks[index]).progress:
        seen.add(index)
        start = schedule.events[index].start
        driver = schedule.driver(start)
        if driver is None or driver.idle > _LONGEST_IDLE_DAYS:
            idle = schedule.days_between(schedule.now, schedule.instant(start), index)
            if idle > _LONGEST_IDLE_DAYS and (driver or not task.levelling_delay):
                since = "the status date" if schedule.now > schedule.start else "the project's start"
                if driver and driver.idle < idle:
                    idle, since = driver.idle, f"{plan.tasks[driver.task].label} allows"
                broken.append((index, f"{days_text(idle)} after {since}"))
            break
        if task.manual:
            blocked.append((index, "manually scheduled"))
        else:
            blocked += [(index, str(own.type)) for own in hard_constraints(task) if own.beats_links]
    return [*_BLOCKED.found(plan, reversed(blocked)), *_BROKEN.found(plan, broken)]
