"""The per-task results: a list for each key in `COLUMNS`."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.model import Plan
from pert_robust_plugin.solvers.simulation import Simulation
from pert_robust_plugin.solvers.timeline import TICKS_PER_MINUTE, Ticks


def task_values(
    problem: Problem,
    nominal: Ticks,
    robust: Ticks,
    slack: Ticks,
    committed: Sequence[str],
    simulation: Simulation | None,
) -> dict[str, list[Any]]:
    """`nominal` and `robust` hold a time per event, and `slack` a value per active task."""
    plan, task_times = problem.plan, problem.task_times
    instants = {
        "nominal_start": task_times.instants(task_times.start, nominal[task_times.start]),
        "nominal_finish": task_times.instants(task_times.finish, nominal[task_times.finish]),
        "robust_start": task_times.instants(task_times.start, robust[task_times.start]),
        "buffered_deadline": task_times.instants(task_times.finish, robust[task_times.finish]),
    }
    results: dict[str, Sequence[Any]] = {}
    for key, ticks in instants.items():
        results[key] = problem.dates(ticks)
        results[f"{key}_day"] = problem.days(ticks)
    buffer = task_times.working_time(instants["buffered_deadline"]) - task_times.working_time(
        instants["nominal_finish"]
    )
    results["buffer"] = problem.in_days(buffer)
    # "Just before Monday morning" is one tick short of it; whole minutes hide that.
    slack = np.where((slack + 1) % TICKS_PER_MINUTE == 0, slack + 1, slack)
    results["robust_slack"] = problem.in_days(slack)
    results["robust_critical"] = ((slack == 0) & ~_finished(plan)[task_times.positions]).tolist()

    for suffix in ("", "_day"):
        booked = results[f"committed_start{suffix}"] = [None] * len(task_times.positions)
        for row in (task_times.row[plan.position[task_id]] for task_id in committed):
            booked[row] = results[f"robust_start{suffix}"][row]
    results["confidence"] = results["criticality"] = [None] * len(task_times.positions)
    if simulation:
        results["confidence"] = simulation.shares_meeting(robust[task_times.finish]).tolist()
        shares = zip(task_times.positions, simulation.criticality.tolist(), strict=True)
        results["criticality"] = [None if index in plan.children else share for index, share in shares]

    def for_every_task(values: Sequence[Any]) -> list[Any]:
        if len(values) == len(plan.tasks):
            return list(values)
        return [
            values[task_times.row[index]] if index in task_times.row else None
            for index in range(len(plan.tasks))
        ]

    return {
        "id": [task.id for task in plan.tasks],
        "uid": [task.uid for task in plan.tasks],
        "name": [task.name for task in plan.tasks],
        "summary": list(map(plan.children.__contains__, range(len(plan.tasks)))),
        "planned_start": [task.planned_start and _to_the_minute(task.planned_start) for task in plan.tasks],
        "planned_finish": [
            task.planned_finish and _to_the_minute(task.planned_finish) for task in plan.tasks
        ],
        **{key: for_every_task(values) for key, values in results.items()},
    }


def _finished(plan: Plan) -> NDArray[np.bool_]:
    """By position. A summary is finished when no work is left below it."""
    if not plan.progress:
        return np.zeros(len(plan.tasks), bool)
    finished = np.ones(len(plan.tasks), bool)
    for index, task in enumerate(plan.tasks):
        if task.active and not task.finished and index not in plan.children:
            finished[index] = False
            while task.parent is not None and finished[above := plan.position[task.parent]]:
                finished[above], task = False, plan.tasks[above]
    return finished


def _to_the_minute(moment: datetime) -> datetime:
    return moment.replace(second=0, microsecond=0)
