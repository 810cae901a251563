"""The versions of a plan, put in order of time and matched task by task."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.status_date import latest_actual_date, status_date_of
from pert_robust_plugin.analysis.tracking.matching import Matches, match_tasks, share_in_common
from pert_robust_plugin.model import Notice, Plan, PlanError, Remedy, list_some

_LEAST_IN_COMMON = 0.5


@dataclass(frozen=True)
class Version:
    plan: Plan
    options: Options
    given: Collection[str]
    """The keywords of the options that were given, which may be at their defaults."""


def in_order(versions: Sequence[Version]) -> tuple[list[Version], list[Notice]]:
    """By status date, then by progress. Versions that nothing tells apart stay as they were given."""
    plans = [version.plan for version in versions]
    undated = [plan.source for plan in plans if not (plan.start or plan.finish)]
    if 0 < len(undated) < len(plans):
        raise PlanError(
            f"{undated[0]}: this version has no dates, but others do.",
            Remedy("Give its first day with {option}.", "start"),
        )
    are_dated = all(status_date_of(plan) or not any(task.progress for task in plan.tasks) for plan in plans)

    def when(version: Version) -> tuple[object, ...]:
        dates = (status_date_of(version.plan), latest_actual_date(version.plan)) if are_dated else ()
        return *(own or datetime.min for own in dates), _minutes_done(version.plan)

    ordered = sorted(versions, key=when)
    if all(own is given for own, given in zip(ordered, versions, strict=True)):
        return ordered, []
    names = list_some([version.plan.source for version in ordered], 20)
    message = (
        f"The versions were put in order of status date and progress: {names}. "
        "If that is wrong, correct their status dates."
    )
    return ordered, [Notice("versions-reordered", message)]


def matched(plans: Sequence[Plan]) -> list[Matches]:
    """Each version after the first, with the one before it."""
    found = []
    for earlier, later in pairwise(plans):
        found.append(match_tasks(earlier, later))
        if (share := share_in_common(earlier, later, found[-1])) < _LEAST_IN_COMMON:
            raise PlanError(
                f"{earlier.source} and {later.source} seem to be different projects: only {share:.0%} of their "
                "tasks have the same names. Give versions of one plan."
            )
    return found


def work_done(plans: Sequence[Plan], matches: Sequence[Matches]) -> list[float]:
    """For each version, the share of its work that is done. A task that runs late is worth no more for it."""
    shares = []
    worth: dict[int, float] = {}
    for plan, earlier in zip(plans, [{}, *matches], strict=True):
        worth = {index: worth.get(earlier.get(index, -1)) or plan.durations[index] for index in plan.working}
        done = sum(minutes * _share_done(plan, index) for index, minutes in worth.items())
        shares.append(round(done / (sum(worth.values()) or 1), 6))
    return shares


def _minutes_done(plan: Plan) -> float:
    return sum(plan.durations[index] * _share_done(plan, index) for index in plan.working)


def _share_done(plan: Plan, index: int) -> float:
    progress = plan.tasks[index].progress
    return 0.0 if progress is None else 1.0 if progress.finished else max(1 - progress.remaining_share, 0.0)
