"""Choosing Γ for a confidence, and with it the rare risks that the dates need not cover."""

from bisect import bisect_left
from collections.abc import Iterator
from math import sqrt

import numpy as np

from pert_robust_plugin.analysis.confidence import gamma_reaching
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.problem import Gamma, Problem
from pert_robust_plugin.model import Plan, Remedy
from pert_robust_plugin.solvers.gamma_limit import GammaBeyondLimit, largest_gamma
from pert_robust_plugin.solvers.sampling import Floats
from pert_robust_plugin.solvers.simulation import Simulation, rank_of
from pert_robust_plugin.solvers.timeline import Ticks

_SHARE_OF_TIME = 0.35
_NEVER_MISSED = 2**62


def choose_gamma(problem: Problem, options: Options) -> tuple[Problem, Gamma, Simulation | None]:
    """With the runs that chose it, if any did."""
    if (target := options.target_confidence) is None:
        return problem, options.gamma, None
    try:
        return _reaching(problem, options, target)
    except GammaBeyondLimit:
        reason = f"the Γ for a confidence of {target * 100:g}%"
        raise GammaBeyondLimit.because(problem.plan, reason, *_remedies(problem.plan, options)) from None


def _remedies(plan: Plan, options: Options) -> Iterator[Remedy]:
    yield Remedy("Give a lower {option}.", "confidence")
    if options.confidence_for != "project":
        yield Remedy("Or ask it of the project's deadline alone, with {option}.", "confidence_for", "project")
    instead = "Or give {option}" + (" in its place" if options.confidence else "")
    yield Remedy(f"{instead}, and see what confidence that reaches.", "gamma", str(largest_gamma(plan)))


def _reaching(problem: Problem, options: Options, target: float) -> tuple[Problem, Gamma, Simulation | None]:
    """A 2% flood should not set a 90% date.

    So of the risks less likely than one minus the confidence, the least likely few are left out of the worst case
    if that gives an earlier date. The runs still have them all.
    """
    if (simulation := _simulate(problem, options, target)) is None:
        return problem, 0, None
    wanted = _Wanted(problem, simulation, target, options.confidence_for)
    exposure, risks = problem.robust.exposure, problem.risks
    rare = [
        number
        for number, risk in enumerate(risks)
        if exposure.counts[number] and risk.probability < 1 - target - 1e-9
    ]
    rare.sort(key=lambda number: (risks[number].probability, -exposure.paths.impacts[:, number].sum()))
    choices = []
    for count in range(len(rare) + 1):
        trial = (
            problem.with_robust(problem.robust.changed(exposure=exposure.without(risks=rare[:count])))
            if count
            else problem
        )
        if not wanted.is_within_reach(trial):
            break
        gamma = wanted.gamma(trial, _SHARE_OF_TIME / (len(rare) + 1))
        choices.append((trial.robust.deadline(gamma).safe.item(), count, trial, gamma))
    _, _, chosen, gamma = min(choices)
    return chosen, gamma, simulation


def _simulate(problem: Problem, options: Options, confidence: float) -> Simulation | None:
    finish = problem.task_times.finish

    def early_guess(ends: Ticks) -> Ticks:
        if problem.strikes:
            return np.asarray(problem.robust.nominal_times[finish])
        unlucky = confidence - 4 * sqrt(confidence * (1 - confidence) / len(ends))
        gamma = gamma_reaching(problem, int(ends[rank_of(unlucky, len(ends))]))
        dates: Ticks = problem.robust.forward(gamma)[finish, 0, 0, -1]
        return dates

    return problem.simulate(options, early_guess)


class _Wanted:
    """The dates that must reach the confidence, as far as any Γ takes them there."""

    def __init__(self, problem: Problem, simulation: Simulation, confidence: float, promised: str) -> None:
        self._simulation, task_times = simulation, problem.task_times
        self._end = min(simulation.instant_met_in(confidence), problem.robust.latest_deadline)
        plan = problem.plan
        tasks = {"project": (), "milestones": plan.open_milestones, "tasks": plan.unfinished}[promised]
        self._rows = np.array([task_times.row[index] for index in tasks], np.intp)
        self._events = task_times.finish[self._rows]
        self._count = len(task_times.finish)
        self._shares = np.minimum(self._met(problem.robust.latest_times[self._events]), confidence) - 1e-9

    def is_within_reach(self, problem: Problem) -> bool:
        robust = problem.robust
        return robust.latest_deadline >= self._end and self._hold(robust.latest_times[self._events])

    def gamma(self, problem: Problem, share: float) -> int:
        gamma = gamma_reaching(problem, self._end, share)
        if not len(self._rows):
            return gamma
        # What was found, and not the bound: the dates that are written may come out tighter than this one.
        table = problem.robust.by_budget_until(self._events, self._hold, share).found
        last = table.shape[1] - 1
        return (
            bisect_left(range(last), True, lo=min(gamma, last), key=lambda own: self._hold(table[:, own]))
            if gamma < last
            else gamma
        )

    def _hold(self, times: Ticks) -> bool:
        return bool((self._met(times) >= self._shares).all())

    def _met(self, times: Ticks) -> Floats:
        if not len(times):
            return np.empty(0)
        dates = np.full(self._count, _NEVER_MISSED)
        dates[self._rows] = times
        return self._simulation.shares_meeting(dates)[self._rows]
