"""The risks in order of their cost, and the S-curves with and without them."""

from dataclasses import dataclass
from typing import NamedTuple

from pert_robust_plugin.analysis.options import DEFAULT_CONFIDENCE
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.analysis.risks.result import RiskOutcome
from pert_robust_plugin.model import Risk, list_some
from pert_robust_plugin.model.risk import written_impact
from pert_robust_plugin.report.axes import SIGNED, Tick, number_axis
from pert_robust_plugin.report.listing import Listing, listing
from pert_robust_plugin.report.tasks import TABLE_ROOM, When

_TABLED_PERCENTILES = (50, 80, 90)


class RankedRisk(NamedTuple):
    outcome: RiskOutcome
    days: float
    bar: float
    """As a share of the longest."""
    strikes: str
    before: str
    after: str
    """The probability and the impact; empty where mitigation changes neither."""


class Line(NamedTuple):
    name: str
    points: str
    """For an SVG of 100 by 100."""
    dates: list[When]
    is_used: bool
    """It has the figures that the deadline was worked out with."""


@dataclass(frozen=True)
class SCurves:
    lines: list[Line]
    percentiles: list[int]
    across: list[Tick]
    deadline: float


def ranking(analysis: Analysis) -> Listing[RankedRisk]:
    """By what removing each takes off the simulated date; with no simulation, off the deadline."""
    plan = analysis.plan
    days = [(own.deadline_days or 0.0) if own.days is None else own.days for own in analysis.risks]
    longest = max(map(abs, days), default=0) or 1

    def figures(risk: Risk) -> str:
        return f"{risk.probability * 100:.3g}% chance of {written_impact(risk.impact, plan.minutes_per_day)}"

    ranked = [
        RankedRisk(
            outcome,
            own,
            round(abs(own) / longest, 3),
            list_some(risk.tasks, 6),
            figures(risk),
            "" if risk.mitigated() == risk else figures(risk.mitigated()),
        )
        for outcome, risk, own in zip(analysis.risks, plan.risks, days, strict=False)
    ]
    return listing(sorted(ranked, key=lambda risk: -risk.days), TABLE_ROOM)


def s_curves(analysis: Analysis) -> SCurves | None:
    curves, project = analysis.s_curves, analysis.project
    if not curves:
        return None
    days = [project.robust_duration, *(day for curve in curves for day in curve.durations)]
    axis = number_axis(min(days) - project.nominal_duration, max(days) - project.nominal_duration, SIGNED)
    asked = min(max(round(100 * (analysis.options.target_confidence or DEFAULT_CONFIDENCE)), 1), 99)
    percentiles = sorted({*_TABLED_PERCENTILES, asked})
    used = curves[-1] if analysis.options.mitigated else curves[1]

    def points(durations: tuple[float, ...]) -> str:
        places = (axis.place(day - project.nominal_duration) for day in durations)
        return " ".join(f"{place},{99 - rank}" for rank, place in enumerate(places))

    lines = [
        Line(
            "with the risks" if curve is used and len(curves) == 2 else curve.name,
            points(curve.durations),
            [When(curve.dates[rank - 1], curve.durations[rank - 1]) for rank in percentiles],
            curve is used,
        )
        for curve in curves
    ]
    return SCurves(lines, percentiles, axis.ticks, axis.place(project.buffer))
