"""The sentences on risks and on what to work on, which the terminal, the report and the summary sheet share."""

from collections.abc import Sequence

from pert_robust_plugin.analysis.overrun_rules import OverrunRule
from pert_robust_plugin.analysis.result import Analysis, Gain
from pert_robust_plugin.model import count_of, list_some
from pert_robust_plugin.model.task import label_of

_LEAST_WORTH_SAYING = 0.05
_UNTIL_CALIBRATED_AGAIN = " (calibrating again would widen the other overruns)"


def advice(analysis: Analysis) -> list[Gain]:
    """Largest first, for the question that was asked: the date at a confidence, or the deadline at a given Γ."""
    if analysis.options.target_confidence:
        return [gain for gain in analysis.gains if gain.days >= _LEAST_WORTH_SAYING]
    tasks = [Gain(driver.id, driver.name, "task", driver.days) for driver in analysis.drivers]
    risks = [
        Gain(risk.id, risk.name, "risk", risk.deadline_days) for risk in analysis.risks if risk.deadline_days
    ]
    return sorted(tasks + risks, key=lambda gain: -gain.days)


def gained_on(analysis: Analysis) -> str:
    """The date that the advice moves."""
    target = analysis.options.target_confidence
    date = f"the simulated {target * 100:g}% date" if target else "the Buffered Deadline"
    return date + _UNTIL_CALIBRATED_AGAIN * bool(analysis.calibration)


def most_to_gain(analysis: Analysis, most: int = 3) -> str:
    """What follows "Most to gain from"; empty if nothing gains anything."""
    top = advice(analysis)[:most]
    digits = 1 if analysis.options.target_confidence else 2

    def listed(kind: str) -> list[str]:
        own = (gain for gain in top if gain.kind == kind)
        return [
            f"{label_of(gain.id, gain.name)} ({count_of(round(gain.days, digits), 'day')})" for gain in own
        ]

    steps = _steps(listed("task"), listed("risk"), risks_first=bool(top and top[0].kind == "risk"))
    return (
        f"{steps}, off {gained_on(analysis)}"
        if top and (analysis.options.target_confidence or analysis.calibration)
        else steps
    )


def pin_down(analysis: Analysis) -> list[str]:
    """How a date that does not hold could be made to, if it could."""
    by, plan = analysis.by, analysis.plan
    if by is None or not by.pin_down:
        return []
    task_ids = by.pin_down[: len(by.pin_down) - len(by.pin_down_risks)]
    tasks = [plan.tasks[plan.position[task_id]].label for task_id in task_ids]
    risks = [label_of(risk.id, risk.name) for risk in analysis.risks if risk.id in by.pin_down_risks]
    at = "" if analysis.gamma is None else f" with {_overruns(analysis.gamma)}"
    fewer = "" if len(by.pin_down) == 1 else "; no fewer will do" if by.pin_down_fewest else "; fewer may do"
    proviso = _UNTIL_CALIBRATED_AGAIN * bool(analysis.calibration)
    return [f"It would hold{at} after {_steps(tasks, risks)}{proviso}{fewer}."]


def _overruns(gamma: float | str) -> str:
    return "any overruns" if isinstance(gamma, str) else count_of(gamma, "overrun")


def _steps(tasks: Sequence[str], risks: Sequence[str], risks_first: bool = False) -> str:
    steps = [f"making {list_some(tasks)} certain"] * bool(tasks) + [f"removing {list_some(risks)}"] * bool(
        risks
    )
    return ", and ".join(reversed(steps) if risks_first else steps)


def about_risks(analysis: Analysis) -> str:
    """How many count, and which the worst case has."""
    risks = analysis.risks
    labels = [label_of(risk.id, risk.name) for risk in risks if risk.id in analysis.worst_case.risks]
    counted = f"{len(risks):,} open" + (", after mitigation" if analysis.options.mitigated else "")
    if left_out := sum(not risk.covered for risk in risks):
        counted += f", of which {left_out:,} not covered"
    return f"{counted}; the worst case has {list_some(labels, 3) or 'none of them'}"


def about_rule(rule: OverrunRule) -> str:
    kept = f" ({rule.estimated:,} more with estimates)" if rule.estimated else ""
    return f"{rule.overrun * 100:g}% for {rule.meaning}: {count_of(rule.tasks, 'task')}{kept}"
