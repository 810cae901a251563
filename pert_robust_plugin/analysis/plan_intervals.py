"""Each task's range of durations under the options, and what the user should know about them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from operator import itemgetter

import numpy as np

from pert_robust_plugin.analysis.options import Options, Scenarios
from pert_robust_plugin.analysis.overrun_rules import OverrunRule, overruns_by_rule
from pert_robust_plugin.model import Notice, Plan, PlanError, Remedy, count_of
from pert_robust_plugin.model.intervals import Interval, has_estimate, interval_of, planned_minutes
from pert_robust_plugin.solvers.reuse import remembered
from pert_robust_plugin.solvers.task_rules import SchedulingInputs
from pert_robust_plugin.solvers.timeline import TICKS_PER_MINUTE, Ticks, ticks_of

_NO_WORK = Interval.certain(0.0)


@dataclass(frozen=True)
class PlanIntervals:
    """Arrays are in ticks, with a row per task of the plan."""

    intervals: list[Interval]
    planned: Ticks
    nominal: Ticks
    drawn_from: Ticks
    worst: Ticks
    listed: Ticks | None
    """A column per scenario, with `--scenarios`."""
    struck: Sequence[int] = ()
    """The tasks that a risk can lengthen."""
    ruled: Collection[int] = ()
    """The tasks whose overrun one of `rules` gave."""
    rules: tuple[OverrunRule, ...] = ()

    @cached_property
    def low(self) -> Ticks:
        return np.minimum(self.nominal, self.drawn_from)

    @property
    def uncertain(self) -> bool:
        return bool((self.low < self.worst).any())

    def scheduling_inputs(self, keep_planned_dates: bool) -> SchedulingInputs:
        longest = self.worst if self.listed is None else np.maximum(self.worst, self.listed.max(axis=1))
        if self.struck:
            # A milestone that a risk can delay is not a mere moment.
            longest = longest.copy()
            longest[self.struck] = np.maximum(longest[self.struck], 1)
        return SchedulingInputs(
            self.planned.tolist(), self.nominal.tolist(), longest.tolist(), keep_planned_dates
        )


def in_ticks(minutes: object) -> Ticks:
    return np.rint(np.array(minutes, np.float64) * TICKS_PER_MINUTE).astype(np.int64)


def plan_intervals(plan: Plan, options: Options) -> PlanIntervals:
    key = (PlanIntervals, options.nominal, options.overrun, list(options.overrun_for.items()))
    ranges = remembered(plan, key, lambda: _without_scenarios(plan, options))
    if options.scenarios is None:
        return ranges
    return replace(ranges, listed=_listed(plan, options.scenarios, ranges.nominal))


def _without_scenarios(plan: Plan, options: Options) -> PlanIntervals:
    working = plan.working
    if not working:
        raise PlanError(f"{plan.source}: no task is active, so there is nothing to schedule. Activate some.")
    intervals, tasks, chosen, share = (
        [_NO_WORK] * len(plan.tasks),
        plan.tasks,
        options.nominal,
        options.overrun,
    )
    for index in working:
        intervals[index] = interval_of(tasks[index], chosen, share)
    ruled, rules = (
        overruns_by_rule(plan, options.overrun_for, plan.unfinished) if options.overrun_for else ({}, ())
    )
    for index, overrun in ruled.items():
        task, minutes = plan.tasks[index], intervals[index].nominal
        longest = (minutes if has_estimate(task) else planned_minutes(task)) * (1 + overrun)
        intervals[index] = Interval(minutes, max(minutes, longest) if overrun else minutes, minutes)
    nominal, worst, drawn_from = (in_ticks(list(map(itemgetter(place), intervals))) for place in range(3))
    planned = in_ticks(plan.durations)
    struck = sorted({plan.position[task_id] for risk in plan.risks for task_id in risk.tasks})
    return PlanIntervals(intervals, planned, nominal, drawn_from, worst, None, struck, ruled.keys(), rules)


def _listed(plan: Plan, scenarios: Scenarios, nominal: Ticks) -> Ticks:
    if not scenarios:
        raise PlanError(f"{plan.source}: the list of scenarios is empty. Give at least one.")
    listed = np.repeat(nominal[:, None], len(scenarios), axis=1)
    can_vary = set(plan.unfinished)
    for column, (name, durations) in enumerate(scenarios.items()):
        for task_id, days in durations.items():
            index = plan.position.get(str(task_id))
            if index is None:
                raise PlanError(
                    f'{plan.source}: scenario "{name}" names "{task_id}", but no task has that ID. Correct it.'
                )
            if not 0 <= days <= 365_000:
                raise PlanError(
                    f'{plan.source}: scenario "{name}" gives task {plan.tasks[index].label} '
                    f"a duration of {days} days. Give one between 0 and 1,000 years."
                )
            if index in can_vary:
                listed[index, column] = ticks_of(days * plan.day_of(plan.tasks[index]))
    return listed


def _unused_in_scenarios(plan: Plan, scenarios: Scenarios) -> list[Notice]:
    named = {plan.position[str(task_id)] for durations in scenarios.values() for task_id in durations}
    unused = sorted(named.difference(plan.unfinished))
    message = (
        "The scenarios' durations for {tasks} are not used: a summary and a finished or inactive task cannot "
        "change. Give them to the tasks that are still to do."
    )
    return [plan.notice("scenario-unused", message, unused)] if unused else []


def _no_estimates(plan: Plan) -> PlanError:
    """What was read goes with it, since the estimates may be there and have been passed over."""
    lines = [f"{plan.source}: no task has an estimate of how long it could take at worst."]
    passed_over = [notice for notice in plan.notices if "estimate" in notice.code]
    lines += [notice.problem for notice in passed_over if not notice.remedies]
    remedies = [
        Remedy("Use {option} to allow for what finished projects needed.", "calibrate"),
        Remedy(
            "Or use {option} (or your own figure) to let every task overrun by that much, "
            "or collect estimates with {command}.",
            "overrun",
            "50%",
            command="estimates",
        ),
    ]
    if plan.stored_options.get("calibrate") or plan.stored_options.get("overrun"):
        lines[0] += " The overruns of the run that wrote it are not kept, so give them again."
    if plan.readings:
        lines.append(plan.read_as)
        remedies.insert(
            0, Remedy("If the estimates are elsewhere, use {option}.", "column", "pessimistic=HEADER")
        )
    return PlanError("\n".join(lines), *chain(*map(_as_remedies, passed_over)), *remedies)


def _as_remedies(notice: Notice) -> list[Remedy]:
    """They refer to its problem, so that stays in front of them."""
    first = [replace(own, sentence=f"{notice.problem} {own.sentence}") for own in notice.remedies[:1]]
    return [*first, *notice.remedies[1:]]


def check_estimates(plan: Plan, options: Options, ranges: PlanIntervals) -> list[Notice]:
    """Refuse a plan with nothing to allow for, and name the tasks whose estimates are missing or unused."""
    tasks, intervals = plan.tasks, ranges.intervals
    notices = [] if options.scenarios is None else _unused_in_scenarios(plan, options.scenarios)
    needs_estimates = options.scenarios is None and (options.gamma != 0 or options.by is not None)
    is_ruled = any(rule.overrun for rule in ranges.rules)
    estimated = is_ruled or bool(plan.risks) or any(has_estimate(tasks[index]) for index in plan.working)
    if options.overrun is None and needs_estimates and not (estimated or options.calibrate):
        raise _no_estimates(plan)
    # A duration within a range that reaches past the plan has an estimate or an overrun, and agrees with it.
    is_below, cannot_overrun = (
        ranges.nominal < ranges.drawn_from,
        ranges.worst <= np.maximum(ranges.nominal, ranges.planned),
    )
    doubtful = np.flatnonzero(is_below | cannot_overrun)
    remaining = sorted(set(doubtful.tolist()).intersection(plan.unfinished).difference(ranges.ruled))
    lacking = [index for index in remaining if intervals[index].nominal and not has_estimate(tasks[index])]
    if lacking and options.overrun is None and estimated and (needs_estimates or options.runs):
        message = f"No estimate for {count_of(len(lacking), 'task')}, taken as certain: {{tasks}}."
        remedy = Remedy("Add estimates, or use {option} to cover them.", "overrun")
        notices.append(plan.notice("no-estimate", message, lacking, remedy))
    beyond = [
        index
        for index in remaining
        if (estimate := tasks[index].estimate)
        and estimate.pessimistic is not None
        and intervals[index].nominal > estimate.pessimistic + 1e-6
    ]
    if beyond:
        message = (
            "The planned duration is above the pessimistic estimate, so it is taken as certain, for {tasks}. "
            "Raise the estimate."
        )
        notices.append(plan.notice("planned-above-pessimistic", message, beyond))
    if below := [
        index for index in remaining if intervals[index].nominal < intervals[index].drawn_from - 1e-6
    ]:
        message = (
            "The planned duration is below even the optimistic estimate for {tasks}, so only an overrun makes up "
            "the difference."
        )
        remedy = Remedy("Lengthen the plan, or use {option}.", "nominal", "likely")
        notices.append(plan.notice("planned-below-optimistic", message, below, remedy))
    if on_summaries := [index for index in plan.children if has_estimate(tasks[index])]:
        message = "Estimates on summaries are not used: {tasks}. Put them on the tasks below."
        notices.append(plan.notice("estimate-on-summary", message, on_summaries))
    return notices
