"""Each risk's cost in days, and the S-curves with and without them."""

from collections.abc import Iterator, Sequence

from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.problem import Gamma, Problem
from pert_robust_plugin.analysis.risks.counted import has_mitigation
from pert_robust_plugin.analysis.risks.result import CurveName, ImpactFigures, RiskOutcome, SCurve
from pert_robust_plugin.model import Impact, Notice, Remedy, Risk, count_of, list_some
from pert_robust_plugin.model.task import label_of
from pert_robust_plugin.solvers.simulation import Simulation, rank_of
from pert_robust_plugin.solvers.worst_path import WorstPath

_MOST_TRIED = 30


def risk_outcomes(
    problem: Problem, gamma: Gamma, path: WorstPath, gains: Sequence[float]
) -> tuple[RiskOutcome, ...]:
    """In the register's order. `gains` has the simulated days of each, or is empty."""
    if not problem.strikes:
        return ()
    robust, exposure = problem.robust, problem.robust.exposure
    left_out = (exposure.paths.impacts.any(axis=0) & ~exposure.counts).nonzero()[0].tolist()
    # Without a risk that is not in the worst case, that case stands.
    sizes = exposure.paths.impacts.sum(axis=0)
    largest_first = sorted(path.risks, key=lambda risk: -sizes[risk])
    changed = {risk: exposure.without(risks=[risk]) for risk in largest_first[:_MOST_TRIED]}
    changed |= {risk: exposure.after(risk) for risk in left_out}
    last_day = problem.day(robust.deadline(gamma).found.item())
    days = problem.days(robust.deadlines_if(list(changed.values()), gamma, 0.4))
    costs: dict[int, float | None] = dict.fromkeys(largest_first[_MOST_TRIED:])
    costs |= {risk: round(abs(day - last_day), 6) for risk, day in zip(changed, days, strict=True)}
    return tuple(
        RiskOutcome(
            id=risk.id,
            name=risk.name,
            probability=risk.probability,
            impact=_figures(risk.impact, problem.plan.minutes_per_day),
            tasks=risk.tasks,
            covered=number not in left_out,
            days=gains[number] if gains else None,
            deadline_days=costs.get(number, 0.0),
            owner=risk.owner,
            response=risk.response,
        )
        for number, risk in enumerate(problem.risks)
    )


def _figures(impact: Impact, minutes_per_day: float) -> ImpactFigures:
    unit = 1 if impact.is_share else minutes_per_day
    likely = None if impact.likely is None else round(impact.likely / unit, 6)
    least, most = round(impact.least / unit, 6), round(impact.most / unit, 6)
    return ImpactFigures(least, likely, most, "share" if impact.is_share else "days")


def uncovered_notices(outcomes: Sequence[RiskOutcome]) -> Iterator[Notice]:
    def with_cost(risk: RiskOutcome) -> str:
        days = count_of(risk.deadline_days or 0, "working day")
        return f"{label_of(risk.id, risk.name)} ({risk.probability * 100:.3g}%, {days})"

    if costs := [with_cost(own) for own in outcomes if not own.covered]:
        yield Notice.of(
            "risks-not-covered",
            "The dates reach the confidence without these rare risks, and do not cover them. Each is given with what "
            f"it would add to the deadline: {list_some(costs, len(costs))}.",
            Remedy("To cover every risk, give {option}.", "gamma"),
        )


def s_curves(problem: Problem, options: Options, simulation: Simulation | None) -> tuple[SCurve, ...]:
    if not (simulation and problem.strikes):
        return ()
    risks, curves = list(problem.plan.risks), []
    registers: dict[CurveName, list[Risk]] = {"without risks": [], "before mitigation": risks}
    if has_mitigation(problem.plan):
        registers["after mitigation"] = [risk.mitigated() for risk in risks]
    ranks = [rank_of(percent / 100, simulation.runs) for percent in range(1, 100)]
    for name, register in registers.items():
        runs = None if register == problem.risks else problem.runs(options, register)
        instants = (runs.ends() if runs else simulation.ends)[ranks]
        curves.append(SCurve(name, tuple(problem.days(instants)), tuple(problem.dates(instants))))
    return tuple(curves)
