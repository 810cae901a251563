"""Where a plan stands: how far the work has got, when it would end from there, and its drift from the baseline."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.status_date import instant_after, moved_past, status_date_of
from pert_robust_plugin.analysis.track_record.rules import Baseline, Days, State
from pert_robust_plugin.model import Plan, Progress
from pert_robust_plugin.solvers.passes import plain_schedule
from pert_robust_plugin.solvers.timeline import Ticks


class _Days(NamedTuple):
    """Day numbers by position in the plan; NaN for a task that has none."""

    starts: Days
    finishes: Days


def has_baseline(plan: Plan) -> bool:
    """One that covers less than half of the tasks was saved for another plan than today's."""
    tasks = map(plan.tasks.__getitem__, plan.working)
    return 2 * len([task for task in tasks if task.baseline_start or task.baseline_finish]) >= len(
        plan.working
    )


def state_of(problem: Problem, tasks: Sequence[int]) -> State:
    """With the plan's own durations, for the project and for some of its unfinished tasks."""
    plan, durations = problem.plan, problem.ranges.planned
    planned = rescheduled = _scheduled(problem, plain_schedule(problem.network, durations))
    begun = {index: plan.progress[index] for index in sorted(plan.progress.keys() & plan.working)}
    now = float(np.nanmin(planned.starts))
    if (instant := _progress_reaches(problem, planned, begun)) is not None:
        now = problem.day(instant)
        rescheduled = _scheduled(problem, plain_schedule(moved_past(problem, instant, durations), durations))
    finishes = np.array([np.nanmax(rescheduled.finishes), *rescheduled.finishes[list(tasks)]])
    state = State(list(tasks), now, finishes, pushed=float(finishes[0] - np.nanmax(planned.finishes)))

    agreed = (
        _baseline_days(problem) if problem.has_dates and has_baseline(plan) else None if begun else planned
    )
    if agreed is None or np.nanmax(agreed.finishes) <= np.nanmin(agreed.starts):
        return state
    starts = np.where(agreed.starts < now, now, np.nan)
    actual = days_of(problem, [progress.actual_start for progress in begun.values()])
    starts[list(begun)] = np.where(np.isnan(actual), planned.starts[list(begun)], actual)
    return replace(state, baseline=_baseline(agreed, starts, state))


def _progress_reaches(problem: Problem, planned: _Days, begun: Mapping[int, Progress]) -> int | None:
    """The clock tick up to which progress is recorded. Scheduled dates stand in for missing actual ones."""
    if problem.has_dates and (status_date := status_date_of(problem.plan)):
        return instant_after(problem, status_date)
    reached = [(planned.finishes if own.finished else planned.starts)[index] for index, own in begun.items()]
    return problem.instant_of(float(max(reached))) if reached else None


def days_of(problem: Problem, moments: Sequence[datetime | None]) -> Days:
    """NaN where there is no date."""
    days = np.full(len(moments), np.nan)
    dated = {place: problem.task_times.tick(moment) for place, moment in enumerate(moments) if moment}
    days[list(dated)] = problem.days(list(dated.values()))
    return days


def dates_of(problem: Problem, days: Sequence[float]) -> Sequence[datetime | None]:
    """The ends of so many working days."""
    graph = problem.network.graph
    work = np.rint(np.array(days) * problem.ticks_per_day).astype(np.int64)
    work += graph.timelines.work_at(graph.project_timeline, problem.start)
    return problem.dates(graph.timelines[graph.project_timeline].instant(work, as_start=False))


def _scheduled(problem: Problem, times: Ticks) -> _Days:
    task_times, working = problem.task_times, np.array(problem.plan.working)
    rows = np.searchsorted(task_times.positions, working)
    days = np.full((2, len(problem.plan.tasks)), np.nan)
    for own, events in zip(days, (task_times.start[rows], task_times.finish[rows]), strict=True):
        own[working] = problem.days(task_times.instants(events, times[events]))
    return _Days(*days)


def _baseline_days(problem: Problem) -> _Days:
    """A list may give only one end; the task's duration gives the other."""
    plan, working = problem.plan, list(problem.plan.working)
    starts, finishes = np.full((2, len(plan.tasks)), np.nan)
    starts[working] = days_of(problem, [plan.tasks[index].baseline_start for index in working])
    finishes[working] = days_of(problem, [plan.tasks[index].baseline_finish for index in working])
    lengths = problem.ranges.planned / problem.ticks_per_day
    return _Days(
        np.where(np.isnan(starts), finishes - lengths, starts),
        np.where(np.isnan(finishes), starts + lengths, finishes),
    )


def _baseline(agreed: _Days, starts: Days, state: State) -> Baseline:
    """`starts` has the tasks that began or were due to. One added since the baseline is its own."""
    start, finish = float(np.nanmin(agreed.starts)), float(np.nanmax(agreed.finishes))
    finishes = np.array([finish, *agreed.finishes[state.tasks]])
    distances = np.abs(starts - agreed.starts)
    distances = distances[~np.isnan(distances)]
    drift = float(distances.mean()) / (finish - start) if len(distances) else 0.0
    return Baseline(start, np.where(np.isnan(finishes), state.finishes, finishes), drift)
