"""Warnings about what in the plan, or in the options, qualifies the dates."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from pert_robust_plugin.analysis.differences import DateComparison
from pert_robust_plugin.analysis.headlines import spoken_share
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.plan_intervals import PlanIntervals
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.model import LinkType, Notice, Plan, Remedy, Rules, count_of
from pert_robust_plugin.options.declaration import Option, declared_in
from pert_robust_plugin.solvers.compiler import percent_lag_summaries

_NOTICEABLY_LESS = 0.1
_ENOUGH_RUNS = 500
_MOST_HIDING = 50
# The answer itself says how many overruns or scenarios it allows for, and how sure it is.
_SHAPE_THE_DATES = frozenset(
    {
        *("overrun", "overrun_for", "calibrate", "history", "nominal", "correlation", "distribution"),
        *("status_date", "planned_dates", "keep_resource_order", "commit"),
    }
)
_TO_MAKE_IT_WAIT = {
    Rules.TASK_LIST: "link the two finish-to-finish.",
    Rules.PROJECT: 'turn on "Split in-progress tasks" in Project, or link the two finish-to-finish.',
    Rules.P6: "schedule the plan with Retained Logic.",
}


def about_the_plan(plan: Plan, values: Mapping[str, list[Any]]) -> Iterator[Notice]:
    if not (plan.start or plan.finish):
        message = "The plan has no dates, so results are working-day numbers, counted from 0."
        yield Notice.of("day-numbers", message, Remedy("Use {option} for dates.", "start"))
        elapsed = {index for index, task in enumerate(plan.tasks) if task.elapsed}
        elapsed.update(
            plan.position[link.successor]
            for link in plan.links
            if link.elapsed and (link.lag or link.lag_share)
        )
        if elapsed:
            message = "Elapsed time at {tasks} depends on the weekday, and a Monday start was assumed."
            yield plan.notice("assumed-monday", message, sorted(elapsed), Remedy("Use {option}.", "start"))
        return
    pushed = [
        index
        for index in plan.unfinished
        if plan.tasks[index].manual and values["robust_start"][index] > values["nominal_start"][index]
    ]
    if pushed:
        message = (
            "Overruns can push these manually scheduled tasks past their dates: {tasks}. "
            "The new columns allow for that; your planning tool will not move them."
        )
        yield plan.notice("manual-date-missed", message, pushed)


def about_the_earlier_run(plan: Plan, options: Options) -> Iterator[Notice]:
    """An enriched file's options for the analysis are never applied unasked, so its dates can move without them."""
    lacking = [
        own
        for own in declared_in(Options).values()
        if own.name in _SHAPE_THE_DATES.intersection(plan.earlier_options)
        and getattr(options, own.name) == own.default
    ]
    if lacking:
        first, *others = lacking
        yield Notice.of(
            "earlier-options-not-given",
            "The run that wrote this file had choices that this one lacks, so the dates may differ from the file's.",
            _given_again("To keep them, give {option} again.", first, plan),
            *(_given_again("So too {option}.", own, plan) for own in others),
        )


def _given_again(sentence: str, option: Option, plan: Plan) -> Remedy:
    """With its value, where that is a single one."""
    stored = plan.stored_options.get(option.name)
    return Remedy(sentence, option.name, stored if isinstance(stored, str) else None)


def about_day_number(plan: Plan, by: object) -> Iterator[Notice]:
    """30.07 is a number of working days to us, and the 30th of July to half of Europe."""
    if not isinstance(by, float) or not (parts := re.fullmatch(r"(\d\d?)\.(\d\d?)", f"{by:g}")):
        return
    smaller, larger = sorted(map(int, parts.groups()))
    is_part_of_a_day = by % 0.25 == 0 and not (plan.start or plan.finish)
    if 1 <= smaller <= 12 and larger <= 31 and not is_part_of_a_day:
        yield Notice.of(
            "by-is-a-day-number",
            f"{by:g} was taken as a number of working days from the project's start, not as a date.",
            Remedy("For a date, give {option} the year first, such as 2027-07-30.", "by"),
        )


def about_scenarios(all_earlier_than_planned: bool) -> Iterator[Notice]:
    if all_earlier_than_planned:
        message = (
            "Every scenario ends before the plan itself does, so the deadline is earlier than planned. "
            "Add a column with no durations to allow for the plan as it stands."
        )
        yield Notice("scenarios-earlier-than-plan", message)


def about_links(plan: Plan, options: Options) -> Iterator[Notice]:
    if ahead := _begun_ahead_of_links(plan, options):
        message = (
            "Work on {tasks} has begun ahead of a predecessor, and actual dates override links: that predecessor's "
            "overrun delays nothing here. If the rest must wait for it, "
        ) + _TO_MAKE_IT_WAIT[plan.rules]
        yield plan.notice("out-of-sequence", message, ahead)
    if summaries := percent_lag_summaries(plan):
        message = (
            "A percent lag from the summary {tasks} is counted on its length with no overrun, and does not grow. "
            "Link from a task below it instead."
        )
        yield plan.notice("percent-lag-on-summary", message, summaries)


def about_percent_leads(problem: Problem) -> Iterator[Notice]:
    """The worst case tries only the ends of each range. Listed scenarios have nothing in between."""
    ranges = problem.ranges
    varying = [
        index
        for index in sorted(problem.network.erratic_tasks)
        if ranges.low[index] < ranges.worst[index] or index in ranges.struck
    ]
    if varying and ranges.listed is None:
        message = (
            "A negative percent lag from {tasks} runs on another calendar than the task. A smaller overrun can then "
            "give a later date than the largest, which is not allowed for. Give the lag in days."
        )
        yield problem.plan.notice("percent-lead-across-calendars", message, varying)


def _begun_ahead_of_links(plan: Plan, options: Options) -> list[int]:
    """The tasks in progress that a link into them, or into a summary above, would still hold back."""
    if not plan.progress or plan.started_work_waits:
        return []
    begun = [
        index
        for index in plan.unfinished
        if (own := (task := plan.tasks[index]).progress)
        and (
            own.actual_start
            or (own.remaining_share < 1 and task.planned_start and options.planned_dates == "floor")
        )
    ]
    if not begun:
        return []

    def lines(positions: Iterable[int]) -> set[str]:
        """The IDs of the tasks, and of the summaries above them."""
        ids: set[str] = set()
        for index in positions:
            task_id: str | None = plan.tasks[index].id
            while task_id is not None and task_id not in ids:
                ids.add(task_id)
                task_id = plan.tasks[plan.position[task_id]].parent
        return ids

    unfinished = lines(plan.unfinished)
    unstarted = unfinished - lines(index for index in plan.working if plan.tasks[index].progress)
    waits_for = {LinkType.FS: unfinished, LinkType.SS: unstarted}
    held = {link.successor for link in plan.links if link.predecessor in waits_for.get(link.type, ())}
    return [index for index in begun if held & lines([index])]


def about_differences(comparison: DateComparison, buffers: Sequence[float | None]) -> Iterator[Notice]:
    plan = comparison.plan
    # A list with no links has only its dates, and its own warning.
    has_only_dates = plan.reading is not None and not plan.links and comparison.keeps_planned_dates
    differences = [] if has_only_dates else comparison.differences
    is_said = differences and comparison.days_after_the_files_finish
    if plan.reading is not None and not is_said and (late := comparison.past_the_last_finish):
        message = "Even with no overrun, {tasks} would end after the last date in the list."
        yield plan.notice(
            "ends-after-list", message, late, Remedy("For the reasons, see {command}.", command="check")
        )
    if not differences:
        return
    used = "The later date is used" if comparison.keeps_planned_dates else "The recomputed dates are used"
    message = " ".join(
        (
            f"For {count_of(len(differences), 'task')} the file's dates differ from those that its links, "
            "calendars and constraints give: {tasks}.",
            *_effects(comparison, buffers),
            f"{used}.",
        )
    )
    remedy = Remedy("For the likely reasons, see {command}.", command="check")
    yield comparison.plan.notice("dates-differ", message, [own.task for own in differences], remedy)


def _effects(comparison: DateComparison, buffers: Sequence[float | None]) -> Iterator[str]:
    def days(number: float) -> str:
        return count_of(abs(number), "working day")

    if round(late := comparison.days_after_the_files_finish, 2):
        yield f"With no overrun the plan ends {days(late)} {'later' if late > 0 else 'earlier'} than in the file."
    if round(added := comparison.days_added_by_saved_dates, 2) > 0:
        yield f"Keeping the file's dates puts the finish {days(added)} later than recomputing does."
    if hidden := dict(islice(comparison.hidden_overruns(buffers), _MOST_HIDING)):
        most = max(hidden, key=hidden.__getitem__)
        others = " and others" if len(hidden) > 1 else ""
        yield (
            f"The saved date of {comparison.plan.tasks[most].label}{others} hides up to {days(hidden[most])} "
            "of overrun before it; if that wait is needed, make it a lag."
        )


def about_no_buffer(comparison: DateComparison, ranges: PlanIntervals, is_unmoved: bool) -> Iterator[Notice]:
    """`is_unmoved`: tasks were let overrun, and the finish stayed where it was."""
    if is_unmoved and comparison.keeps_planned_dates and comparison.differences:
        uncertain = [
            index for index in comparison.plan.unfinished if ranges.nominal[index] < ranges.worst[index]
        ]
        if uncertain and ranges.listed is None:
            yield comparison.plan.notice(
                "dates-swallow-overruns",
                "The buffer is 0 because the file's own dates leave room for every overrun of {tasks}. "
                "That is safe only if the room is really spare, and not work or waiting that the plan leaves out.",
                uncertain,
                Remedy("To schedule by the links alone, use {option}.", "planned_dates", "ignore"),
            )


def about_confidence(
    plan: Plan, confidence: float | None, per_task: Sequence[float | None], options: Options
) -> Iterator[Notice]:
    if confidence is not None and options.runs < _ENOUGH_RUNS:
        message = f"A confidence from {count_of(options.runs, 'run')} is rough."
        yield Notice.of("few-runs", message, Remedy("Give {option} or more.", "runs", str(_ENOUGH_RUNS)))
    target = options.target_confidence
    if target is None or confidence is None:
        return
    if confidence < target - 1e-9:
        message = (
            f"The deadline is met in only {spoken_share(confidence)} of simulated runs, short of the "
            f"{spoken_share(target)} asked for."
        )
        yield Notice.of(
            "confidence-not-reached",
            message,
            Remedy("Allow for more overruns, or use {option}.", "gamma", "all"),
        )
    shares = {index: per_task[index] or 0.0 for index in plan.unfinished}
    if weak := [
        index for index, share in shares.items() if share < min(target, confidence) - _NOTICEABLY_LESS
    ]:
        weak.sort(key=shares.__getitem__)
        chosen_for = "finish" if options.confidence_for == "project" else "finish and its milestones"
        often = f"in as few as {spoken_share(shares[weak[0]])} of simulated runs"
        if options.confidence_for == "tasks":
            message = f"No number of overruns has the Buffered Deadline of {{tasks}} met that often: it is met {often}."
            remedy = Remedy("Allow for tasks that finish early too, with {option}.", "gamma", "all")
        else:
            message = (
                f"The Buffered Deadline of {count_of(len(weak), 'task')} is met less often than that of the "
                f"project's {chosen_for}, {often}: {{tasks}}."
            )
            are_milestones = options.confidence_for == "project" and set(weak) <= set(plan.open_milestones)
            promised = "milestones" if are_milestones else "tasks"
            remedy = Remedy("To promise those dates, use {option}.", "confidence_for", promised)
        yield plan.notice("task-confidence-low", message, weak, remedy)
