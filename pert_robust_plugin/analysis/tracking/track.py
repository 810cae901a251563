"""From the versions of a plan to a Tracking: the promise, and how each version stands against it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from pert_robust_plugin.analysis.analyse import analyse_plan
from pert_robust_plugin.analysis.confidence import overruns_survived
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.preparation import Prepared, prepare
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.status_date import progress_after_status_date, status_date_of
from pert_robust_plugin.analysis.tracking.changes import changes_between
from pert_robust_plugin.analysis.tracking.matching import Matches
from pert_robust_plugin.analysis.tracking.result import NamedTask, Tracking, Update
from pert_robust_plugin.analysis.tracking.shared_options import (
    about_risks_and_rules,
    with_first_options,
    with_rules_in_force,
)
from pert_robust_plugin.analysis.tracking.slips import slips_between, tick_offset
from pert_robust_plugin.analysis.tracking.versions import Version, in_order, matched, work_done
from pert_robust_plugin.model import Notice, Plan, Remedy, list_some
from pert_robust_plugin.model.intervals import has_estimate
from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.solvers.timeline import TICKS_PER_MINUTE


class _Promise(NamedTuple):
    first: Problem
    """The version whose clock ticks and day numbers these are."""
    instant: int
    date: datetime | None
    buffer: float


def track_versions(given: Sequence[Version], today: datetime | date | None) -> Tracking:
    """`today` replaces the status date of the latest version."""
    versions, notices = in_order(given)
    versions, recalled = with_first_options(versions)
    plans = [version.plan for version in versions]
    matches = matched(plans)
    notices += about_risks_and_rules(versions, matches)
    versions, lapsed = with_rules_in_force(versions)
    done = work_done(plans, matches)

    prepared = _as_of(versions[0], None)
    promise = _promise_of(versions[0], prepared.problem)
    updates = [_update(prepared, versions[0].options, promise, done[0])]
    for number, version in enumerate(versions[1:], 1):
        report_progress("Following the updates", number / len(versions))
        earlier, prepared = prepared.problem, _as_of(version, today if version is versions[-1] else None)
        update = _update(prepared, version.options, promise, done[number])
        updates.append(_compared(update, earlier, prepared.problem, matches[number - 1]))

    latest = prepared.problem.plan
    about_latest = (
        *latest.notices,
        *prepared.notices,
        *progress_after_status_date(latest),
        *prepared.crew_notices,
    )
    return Tracking(
        name=latest.name or latest.source,
        start=promise.first.date_at(promise.first.start),
        promise=promise.date,
        promise_day=promise.first.day(promise.instant),
        promise_stored=plans[0].stored_deadline is not None,
        recalled=recalled,
        buffer=promise.buffer,
        updates=tuple(updates),
        warnings=(
            *notices,
            *lapsed,
            *_about_missing_figures(promise, updates),
            *about_latest,
        ),
    )


def _as_of(version: Version, status_date: datetime | date | None) -> Prepared:
    plan, options = version.plan, version.options
    if plan.start or plan.finish:
        options = replace(options, status_date=status_date or status_date_of(plan))
    can_slip = plan.risks or any(options.overrun_for.values()) or any(map(has_estimate, plan.tasks))
    if options.overrun is None and not can_slip:
        # Such a version is not refused: it still has a finish and a track record.
        options = replace(options, overrun=0.0)
    return prepare(plan, options)


def _promise_of(first: Version, problem: Problem) -> _Promise:
    """What `enrich` wrote into the first version, or would write now."""
    stored, options = first.plan.stored_deadline, first.options
    if stored is not None:
        options = Options(gamma=0, runs=0, nominal=options.nominal, planned_dates=options.planned_dates)
    project = analyse_plan(first.plan, options).project
    promised = (project.buffered_deadline or project.robust_duration) if stored is None else stored
    if isinstance(promised, datetime):
        instant, shown = problem.task_times.tick(promised), promised
    else:
        instant, shown = problem.instant_of(promised), None
    return _Promise(problem, instant, shown, round(problem.day(instant) - project.nominal_duration, 6))


def _update(prepared: Prepared, options: Options, promise: _Promise, done: float) -> Update:
    problem, first = prepared.problem, promise.first
    offset = tick_offset(problem, first)
    finish = int(problem.robust.nominal_times[problem.end])
    # Dates are shown to the minute, and whatever ends within the promised one keeps it.
    promised = promise.instant - offset + TICKS_PER_MINUTE - 1
    left = round(first.day(promise.instant) - first.day(finish + offset), 6)
    confidence = gamma_left = None
    if not _lacks_estimates(prepared):
        gamma_left = overruns_survived(problem, promised)
        if runs := problem.runs(options):
            confidence = float((runs.ends() <= promised).mean())
        elif not problem.plan.unfinished:
            confidence = float(finish <= promised)
    return Update(
        file=problem.plan.source,
        status_date=problem.plan.status_date,
        finish=problem.date_at(finish),
        finish_day=first.day(finish + offset),
        buffer_left=left,
        buffer_used=round(1 - left / promise.buffer, 6) if promise.buffer > 0 else None,
        work_done=done,
        confidence=confidence,
        gamma_left=gamma_left,
        track_record=prepared.forecast.beside(promise.instant - offset),
    )


def _compared(update: Update, earlier: Problem, later: Problem, matches: Matches) -> Update:
    changes = changes_between(earlier.plan, later.plan, matches)
    slips = slips_between(earlier, later, matches, changes)
    return replace(
        update,
        used_by=tuple(slip for slip in slips if slip.days > 0),
        won_back_by=tuple(slip for slip in slips if slip.days < 0),
        added=_named(later.plan, changes.added),
        removed=_named(earlier.plan, changes.removed),
        relinked=_named(later.plan, changes.relinked),
    )


def _named(plan: Plan, positions: Iterable[int]) -> tuple[NamedTask, ...]:
    return tuple(NamedTask(plan.tasks[index].id, plan.tasks[index].name) for index in positions)


def _lacks_estimates(prepared: Prepared) -> bool:
    """Work is left, and nothing says how far it may overrun. The promise would seem to survive anything."""
    problem, ranges = prepared.problem, prepared.problem.ranges
    if prepared.calibration or problem.risks or (ranges.worst > ranges.nominal).any():
        return False
    left = [problem.plan.tasks[index] for index in problem.plan.unfinished if ranges.nominal[index]]
    return not all(map(has_estimate, left))


def _about_missing_figures(promise: _Promise, updates: Sequence[Update]) -> Iterator[Notice]:
    if unestimated := [own.file for own in updates if own.gamma_left is None and own.buffer_left >= 0]:
        yield Notice.of(
            "no-estimate",
            f"The remaining work of {list_some(unestimated)} has no estimates, so there is no confidence, and no "
            "count of the overruns that the promise survives.",
            Remedy("Use {option},", "calibrate"),
            Remedy("or {option} with your own figure.", "overrun", "50%"),
        )
    if promise.buffer <= 0:
        message = (
            f"{promise.first.plan.source} leaves no buffer before the promise, so there is no share of it to "
            "show as used. Give the version in which the promise was made, too."
        )
        yield Notice("no-buffer", message)
