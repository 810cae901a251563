"""Between Γ and confidence: choosing one from the other, the curve, and what a given date survives."""

from datetime import date, datetime
from typing import Literal

import numpy as np

from pert_robust_plugin.analysis.problem import Gamma, Problem
from pert_robust_plugin.analysis.result import CurvePoint, DateCheck, Distribution, Milestone
from pert_robust_plugin.model import Remedy
from pert_robust_plugin.solvers.gamma_limit import GammaBeyondLimit, refuse_out_of_reach
from pert_robust_plugin.solvers.simulation import Simulation, rank_of
from pert_robust_plugin.solvers.timeline import Ticks

_BARS = 40
PERCENTILES = (10, 50, 80, 90, 95)


def _deadlines_reaching(problem: Problem, instant: int, share: float = 0.35) -> Ticks:
    """The deadline for each whole Γ, up to one that is at `instant` or later."""
    refuse_out_of_reach(problem.network, problem.robust.exposure, instant)
    table = problem.robust.by_budget_until(np.array([problem.end]), lambda end: end.item() >= instant, share)
    deadlines: Ticks = table.safe[0]
    return deadlines


def gamma_reaching(problem: Problem, instant: int, share: float = 0.35) -> int:
    """The smallest whole Γ whose deadline is no earlier; failing that, the one that comes nearest."""
    wanted = min(instant, problem.robust.latest_deadline)
    deadlines = _deadlines_reaching(problem, wanted, share)
    return int(np.searchsorted(deadlines, min(wanted, deadlines[-1])))


def curve(problem: Problem, gamma: Gamma, simulation: Simulation | None) -> tuple[CurvePoint, ...]:
    """Whole budgets from 0 to some way past Γ, stopping early where the deadline stops growing."""
    reach = gamma if isinstance(gamma, float | int) else 0
    deadlines = problem.robust.by_budget(np.array([problem.end]), reach).safe[0]
    levels_off = int(np.searchsorted(deadlines, problem.robust.latest_deadline))
    deadlines = deadlines[: int(max(levels_off, np.ceil(reach))) + 1]
    points = zip(deadlines.tolist(), problem.days(deadlines), problem.dates(deadlines), strict=True)
    return tuple(
        CurvePoint(budget, days, moment, simulation.share_finished_by(instant) if simulation else None)
        for budget, (instant, days, moment) in enumerate(points)
    )


def overruns_survived(problem: Problem, instant: int) -> int | Literal["all"] | None:
    """The largest whole Γ whose deadline is no later; None if even the plan itself is."""
    if instant >= problem.robust.latest_deadline:
        return "all"
    holding = int(np.searchsorted(_deadlines_reaching(problem, instant + 1), instant, "right"))
    return holding - 1 if holding else None


def check_date(
    problem: Problem, by: datetime | date | float, gamma: Gamma, deadline: int, simulation: Simulation | None
) -> DateCheck:
    instant = problem.instant_of(by)
    try:
        survives = None if gamma is None else overruns_survived(problem, instant)
    except GammaBeyondLimit:
        remedy = Remedy("Give an earlier {option}, or none.", "by")
        raise GammaBeyondLimit.because(
            problem.plan, "the number of overruns that the date survives", remedy
        ) from None
    day = problem.day(instant)
    shown = problem.date_at(instant) if isinstance(by, date) else problem.date_ending(instant)
    met = simulation.share_finished_by(instant) if simulation else None
    return DateCheck(shown, day, survives, deadline <= instant, met)


def distribution(problem: Problem, simulation: Simulation) -> Distribution:
    counts, edges = np.histogram(problem.days(simulation.ends), bins=_BARS)
    ranks = [str(rank) for rank in PERCENTILES]
    instants = [simulation.instant_met_in(rank / 100) for rank in PERCENTILES]
    return Distribution(
        runs=simulation.runs,
        edges=tuple(edges.round(6).tolist()),
        counts=tuple(counts.tolist()),
        percentiles=dict(zip(ranks, problem.days(instants), strict=True)),
        percentile_dates=dict(zip(ranks, problem.dates(instants), strict=True)),
    )


def milestones(problem: Problem, simulation: Simulation) -> tuple[Milestone, ...]:
    positions, task_times = problem.plan.open_milestones, problem.task_times
    ranks = [rank_of(rank / 100, simulation.milestone_times.shape[1]) for rank in PERCENTILES]
    events = task_times.finish[[task_times.row[index] for index in positions]]
    instants = task_times.instants(events, np.sort(simulation.milestone_times, axis=1)[:, ranks]).ravel()
    days, dates, keys = (
        iter(problem.days(instants)),
        iter(problem.dates(instants)),
        list(map(str, PERCENTILES)),
    )
    tasks = (problem.plan.tasks[index] for index in positions)
    return tuple(
        Milestone(
            task.id, task.name, dict(zip(keys, days, strict=False)), dict(zip(keys, dates, strict=False))
        )
        for task in tasks
    )
