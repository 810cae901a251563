"""The day up to which progress is recorded, and moving the uncompleted work past it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from pert_robust_plugin.analysis.headlines import spoken_date
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.model import Notice, Plan, PlanError, Progress, Remedy, Rules
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.timeline import CLOCK, Ticks

_END_OF_DAY = time(23, 59)
_LEAST_LEFT = 0.1
"""The share of its duration that a running task still needs, however long it has run, if no one says."""


def with_status_date(plan: Plan, given: datetime | date | None) -> Plan:
    """A date without a time stands for the end of that day."""
    if given is None:
        return plan
    if not (plan.start or plan.finish):
        raise PlanError(
            f"{plan.source}: the plan has no dates to compare with the status date.",
            Remedy("Give its first day with {option}.", "start"),
        )
    moment = given if isinstance(given, datetime) else datetime.combine(given, _END_OF_DAY)
    return replace(plan, status_date=moment)


def status_date_of(plan: Plan) -> datetime | None:
    """The plan's own, or else its latest actual date."""
    return plan.status_date or latest_actual_date(plan)


def latest_actual_date(plan: Plan) -> datetime | None:
    return max(filter(None, map(_last_actual, plan.progress.values())), default=None)


def instant_after(problem: Problem, status_date: datetime) -> int:
    """The clock tick from which work can go on."""
    return problem.task_times.tick(status_date + timedelta(minutes=status_date.time() == _END_OF_DAY))


def moved_past(problem: Problem, now: int, durations: Ticks) -> Network:
    """No uncompleted work before the clock tick `now`, whatever its constraints or typed dates say."""
    plan, graph = problem.plan, problem.network.graph
    floors: dict[int, int] = {}
    for index in plan.unfinished:
        task, events = plan.tasks[index], graph.tasks[index]
        behind = 0.0
        if progress := task.progress:
            # In these two cases the task is scheduled whole from its start, and part of it lies in the past.
            if progress.actual_start and progress.remaining_share >= 1 and plan.rules is Rules.TASK_LIST:
                behind = 1 - _LEAST_LEFT
            elif not progress.actual_start and events.start_bound is not None:
                behind = 1 - progress.remaining_share
            floors[events.finish] = graph.time_at(events.finish, now)
        timeline, work = CLOCK if task.elapsed else events.timeline, round(behind * int(durations[index]))
        begins = graph.timelines.shifted(timeline, now, -work, as_start=True)
        floors[events.work_begins] = graph.time_at(events.work_begins, begins)
    return problem.network.with_floors(floors)


def past_status_date(problem: Problem) -> Problem:
    if (status_date := problem.plan.status_date) is None:
        return problem
    network = moved_past(problem, instant_after(problem, status_date), problem.ranges.nominal)
    return Problem(network, problem.ranges)


def status_date_notices(plan: Plan, values: Mapping[str, list[Any]], is_given: bool) -> Iterator[Notice]:
    """`is_given`: the date is the user's, and the work was moved past it."""
    if (status := plan.status_date) is None or not (plan.start or plan.finish):
        return
    if is_given:
        yield from progress_after_status_date(plan)
    elif plan.rules is not Rules.P6 and (behind := _left_behind(plan, values, status.date())):
        message = (
            f"Work on {{tasks}} is not done but is still planned before the status date, {spoken_date(status)}, "
            "so the dates may be too early."
        )
        typed = status.date().isoformat() if status.hour >= 12 else status.isoformat(timespec="minutes")
        remedy = Remedy(
            "Record the progress, or move that work past the date with {option}.", "status_date", typed
        )
        yield plan.notice("behind-status-date", message, behind, remedy)


def progress_after_status_date(plan: Plan) -> Iterator[Notice]:
    if status := plan.status_date:
        last_actuals = ((index, _last_actual(plan.tasks[index].progress)) for index in plan.working)
        if ahead := [index for index, actual in last_actuals if actual and actual.date() > status.date()]:
            message = (
                f"Progress on {{tasks}} is dated after the status date, {spoken_date(status)}, and was kept."
            )
            remedy = Remedy("Correct those dates, or give a later {option}.", "status_date")
            yield plan.notice("progress-after-status-date", message, ahead, remedy)


def _left_behind(plan: Plan, values: Mapping[str, list[Any]], day: date) -> list[int]:
    return [
        index
        for index in plan.unfinished
        if values["nominal_finish" if plan.tasks[index].progress else "nominal_start"][index].date() < day
    ]


def _last_actual(progress: Progress | None) -> datetime | None:
    return None if progress is None else progress.actual_finish or progress.actual_start
