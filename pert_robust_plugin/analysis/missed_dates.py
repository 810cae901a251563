"""The constraints and deadlines in the plan that overruns would break."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

import numpy as np

from pert_robust_plugin.analysis.headlines import spoken_date
from pert_robust_plugin.analysis.problem import Gamma, Problem
from pert_robust_plugin.analysis.result import MissedDate
from pert_robust_plugin.model import ConstraintType, Notice, Plan, count_of
from pert_robust_plugin.solvers.network import Indices
from pert_robust_plugin.solvers.task_rules import ON_FINISH
from pert_robust_plugin.solvers.timeline import TICKS_PER_MINUTE, Ticks

_UPPER_LIMITS = {
    ConstraintType.START_NO_LATER_THAN,
    ConstraintType.FINISH_NO_LATER_THAN,
    ConstraintType.MUST_START_ON,
    ConstraintType.MUST_FINISH_ON,
}


class _Limit(NamedTuple):
    task: int
    kind: str
    date: datetime
    event: int
    last_allowed: int
    """In clock ticks."""


def _limits(problem: Problem) -> list[_Limit]:
    task_times, found = problem.task_times, []
    for index in task_times.positions:
        task = problem.plan.tasks[index]
        if not (task.deadline or task.constraints) or task.finished:
            continue
        events = task_times.events[index]
        dates = [
            (str(own.type), own.date, own.type in ON_FINISH)
            for own in task.constraints
            if own.type in _UPPER_LIMITS
        ]
        for kind, date, on_finish in (*dates, ("Deadline", task.deadline, True)):
            if date is None or (task.progress and not on_finish):
                continue
            instant = task_times.tick(date)
            if not on_finish:
                # A start asked for outside working hours is met the next morning.
                instant = task_times.next_working(index, instant)
            event = events.finish if on_finish else events.start
            found.append(_Limit(index, kind, date, event, instant + TICKS_PER_MINUTE - 1))
    return found


def missed_dates(problem: Problem, gamma: Gamma, latest: Ticks) -> tuple[MissedDate, ...]:
    """`latest` holds every event's robust time."""

    def events_of(limits: list[_Limit]) -> Indices:
        return np.array([limit.event for limit in limits], np.intp)

    limits, instants = _limits(problem), problem.task_times.instants
    robust = dict(zip(limits, instants(events_of(limits), latest[events_of(limits)]).tolist(), strict=True))
    broken = [limit for limit in limits if robust[limit] > limit.last_allowed]
    if not broken:
        return ()
    events, allowed = events_of(broken), np.array([limit.last_allowed for limit in broken])

    def all_broken(times: Ticks) -> bool:
        return bool((instants(events, times) > allowed).all())

    if gamma == "all":
        table = problem.robust.by_budget_until(events, all_broken, 0.2, within_limit=True).safe
    else:
        table = problem.robust.by_budget(events, gamma or 0, 0.2).safe[:, : int(gamma or 0) + 1]
    by_budget = instants(events, table) > allowed[:, None]
    fraction = gamma if isinstance(gamma, float) else None
    task_times, missed = problem.task_times, []
    for limit, row in zip(broken, by_budget, strict=True):
        task = problem.plan.tasks[limit.task]
        late = task_times.days_between(task_times.tick(limit.date), robust[limit], limit.task)
        first = int(row.argmax()) if row.any() else fraction
        missed.append(MissedDate(task.id, task.name, limit.kind, limit.date, round(late, 6), first))
    return tuple(missed)


def missed_date_notices(plan: Plan, missed: Iterable[MissedDate], with_commitments: bool) -> list[Notice]:
    """The worst first, since one may have to stand for hundreds."""
    return [_notice(plan, own, with_commitments) for own in sorted(missed, key=lambda own: -own.days_late)]


def _notice(plan: Plan, missed: MissedDate, with_commitments: bool) -> Notice:
    if missed.gamma == 0 and with_commitments:
        when = "With the waiting for the Committed Starts, it is missed even if nothing overruns."
    elif missed.gamma == 0:
        when = "It is missed even with no overrun."
    elif missed.gamma is None:
        when = "It holds with no overrun."
    elif missed.gamma % 1:
        when = f"It survives {count_of(int(missed.gamma), 'whole overrun')}."
    else:
        when = f"It takes {count_of(missed.gamma, 'overrun')} to break it."
    is_deadline = missed.kind == "Deadline"
    what = "deadline" if is_deadline else f"{missed.kind} date"
    message = (
        f"Task {{tasks}} can miss its {what}, {spoken_date(missed.date)}, "
        f"by {count_of(missed.days_late, 'working day')}. {when} Move the date, or shorten the work before it."
    )
    return plan.notice(
        "deadline-missed" if is_deadline else "constraint-missed", message, [plan.position[missed.id]]
    )
