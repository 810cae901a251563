"""The words and figures that the terminal, the report and the summary sheet all share."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from pert_robust_plugin.analysis.advice_wording import pin_down
from pert_robust_plugin.analysis.columns import Kind
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.analysis.track_record.result import LONGEST_ON_RECORD, TrackRecord
from pert_robust_plugin.model import count_of, list_some

NO_LATER_THAN = (
    'These are "no later than" dates: start each task as soon as it can start, '
    "because waiting for its Robust Start spends the buffer twice."
)
IF_ESTIMATES_HOLD = "This assumes the estimates are right; real ones are usually too narrow."

_IN_WORDS = {
    "50%": "half",
    "75%": "three in four",
    "80%": "eight in ten",
    "90%": "nine in ten",
    "95%": "19 in 20",
}
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Figure:
    label: str
    kind: Kind
    value: object


def spoken_date(moment: datetime | None, day: float = 0.0) -> str:
    """'Fri 5 Mar 2027', in English whatever the locale; 'day 17' where there is no date."""
    if moment is None:
        return f"day {round(day, 2):.10g}"
    return f"{_WEEKDAYS[moment.weekday()]} {moment.day} {_MONTHS[moment.month - 1]} {moment.year}"


def spoken_share(share: float) -> str:
    """A whole percentage, rounded down so that 99.6% never reads as certainty."""
    return f"{int(share * 100 + 1e-9)}%"


def share_in_words(share: float) -> str:
    """'nine in ten', which keeps a count of real projects apart from a simulated percentage."""
    percent = f"{share * 100:g}%"
    return _IN_WORDS.get(percent, percent)


def _typed(gamma: float | str) -> str:
    return gamma if isinstance(gamma, str) else f"{gamma:g}"


def _condition(analysis: Analysis) -> str:
    """What Γ means for this run, as the end of a sentence about the deadline."""
    gamma = analysis.gamma
    if gamma is None:
        listed = len(analysis.scenarios)
        return "in the listed scenario" if listed == 1 else f"in every one of the {listed:,} listed scenarios"
    if analysis.risks and gamma != 0:
        return _condition_with_risks(analysis)
    if gamma == "all":
        return "whatever duration each task takes within its range"
    if gamma == 0 and analysis.confidence == 1 and len(analysis.curve) == 1:
        no_risk = "no risk and " if analysis.risks else ""
        return f"a date that {no_risk}no overrun within the estimates moves"
    if gamma == 0:
        return f"if no task overruns{' and no risk happens' if analysis.risks else ''}"
    whole, part = divmod(gamma, 1)
    if whole == 0:
        return f"even if any one task takes {part:.0%} of its worst overrun"
    tasks = (
        "one task takes its worst duration" if whole == 1 else f"{whole:.0f} tasks take their worst durations"
    )
    more = f" and one more takes {part:.0%} of its overrun" if part else ""
    return f"even if any {tasks}{more}"


def _condition_with_risks(analysis: Analysis) -> str:
    gamma = analysis.gamma
    if not isinstance(gamma, float | int):
        return "whatever duration each task takes within its range, and whichever risks happen"
    whole, part = divmod(gamma, 1)
    events = "one overrun or risk happens" if whole <= 1 else f"{whole:.0f} overruns and risks happen"
    more = "" if not part else f", and one more to {part:.0%}" if whole else f" to {part:.0%}"
    left_out = sum(not risk.covered for risk in analysis.risks)
    but = f", apart from {count_of(left_out, 'rare risk')}" if left_out else ""
    return f"even if any {events}{more}{but}"


def answer(analysis: Analysis, *, with_gamma: bool = True) -> str:
    """The result in one sentence."""
    gamma = analysis.gamma
    named = f" (Γ = {_typed(gamma)})" if with_gamma and gamma is not None else ""
    deadline = spoken_date(analysis.project.buffered_deadline, analysis.project.robust_duration)
    return f"The project is finished by {deadline}, {_condition(analysis)}{named}."


def days_to_go(finish_day: float, record: TrackRecord | None) -> float:
    """What a buffer is to be compared with. Day numbers count from the project's start, maybe years back."""
    return max(round(finish_day - (record.status_day if record else 0), 2), 0)


def what_the_buffer_follows(analysis: Analysis) -> str:
    record = analysis.track_record
    if not (left := days_to_go(analysis.project.nominal_duration, record)):
        return ""
    return f"on top of {left:,.10g}" + " still to go" * bool(record and record.stage == "under way")


def what_confidence_rests_on(analysis: Analysis) -> str:
    return "The overruns are calibrated to the track record." if analysis.calibration else IF_ESTIMATES_HOLD


def track_record(record: TrackRecord, deadline: str = "the Buffered Deadline") -> str:
    """By when finished projects were done, whose they are, and whether the deadline falls short of that."""
    if record.day is None:
        return f"The track record of finished projects does not apply, because {record.not_applicable}."
    state = record.stage if record.drift is not None else f"{record.stage}, no baseline"
    verdict = "allows for that"
    if record.shortfall:
        days = round(record.shortfall) or max(round(record.shortfall, 1), 0.1)
        verdict = f"falls {count_of(days, 'working day')} short of that"
    when = spoken_date(record.date, record.day)
    sentence = f"{_whose_record(record)} in this state ({state}) were done by {when}; {deadline} {verdict}."
    return f"{sentence} {_untested('a plan this long')}" if record.beyond_record else sentence


def _untested(plans: str) -> str:
    return f"The record is untested for {plans}: Ghent's longest was planned at {LONGEST_ON_RECORD} working days."


def track_records(records: Mapping[str, TrackRecord | None]) -> list[str]:
    """The same for several plans, by name. Folders with a history or a confidence of their own get a sentence each."""
    groups: dict[str, dict[str, TrackRecord]] = defaultdict(dict)
    for plan, record in records.items():
        if record and record.day is not None:
            groups[_whose_record(record)][plan] = record
    sentences = []
    for whose, group in groups.items():
        short = sorted(
            (plan for plan in group if group[plan].shortfall), key=lambda plan: -(group[plan].shortfall or 0)
        )
        dates = list_some(
            [f"{plan} ({spoken_date(group[plan].date, group[plan].day or 0)})" for plan in short]
        )
        verdict = "every Buffered Deadline allows for that"
        if short:
            verdict = f"the Buffered Deadline falls short in {len(short):,} of {count_of(len(group), 'plan')}: {dates}"
        sentences.append(f"{whose} in the same state were done by each plan's track-record date; {verdict}.")
    if long := [plan for plan, record in records.items() if record and record.beyond_record]:
        sentences.append(_untested(f"a plan as long as {list_some(long)}"))
    if exempt := [plan for plan, record in records.items() if record and record.day is None]:
        sentences.append(
            f"The track record does not apply to {list_some(exempt)}, whose finish is fixed or reached."
        )
    return sentences


def _whose_record(record: TrackRecord) -> str:
    whose = f"{record.projects} finished projects collected by Ghent University, mostly construction"
    if record.own_projects:
        own = count_of(record.own_projects, "finished project")
        whose = f"{own} of your own, with Ghent University's counted as ten more"
    return f"On the record of {whose}, {share_in_words(record.confidence)}"


def _adjustments(analysis: Analysis) -> list[str]:
    """A sentence each for the status date and the calibration, where they were asked for."""
    sentences = []
    if analysis.options.status_date:
        sentences.append(
            f"Uncompleted work was moved past the status date, {spoken_date(analysis.plan.status_date)}."
        )
    if calibration := analysis.calibration:
        if calibration.overrun:
            sentences.append(
                f"To match the track record, every task may overrun by up to {calibration.overrun:.0%}."
            )
        elif calibration.factor and calibration.factor > 1:
            sentences.append(
                f"To match the track record, every overrun was made {round(calibration.factor, 2):g} times as large."
            )
        else:
            sentences.append("The overruns already reach the track record's date, so they were not widened.")
    return sentences


def further_answers(analysis: Analysis) -> list[str]:
    """A sentence for each option that asked something, or that changed the dates."""
    sentences = _adjustments(analysis)
    if by := analysis.by:
        when = spoken_date(by.date, by.day)
        if analysis.scenarios:
            verdict = "holds in every listed scenario" if by.holds else "is missed in the worst scenario"
        elif by.gamma is None:
            verdict = "is missed even with no overrun"
        elif by.gamma == "all" and not by.holds:
            verdict = "survives any overruns, but not every task finishing early, which can move a linked start later"
        elif by.gamma == "all":
            verdict = f"survives any number of overruns{' and risks' if analysis.risks else ''}"
        elif analysis.risks:
            verdict = (
                f"survives any {by.gamma} of the overruns and risks"
                if by.gamma
                else "does not survive the worst overrun or risk"
            )
        elif by.gamma == 0:
            verdict = "holds only if no task takes its worst duration"
        else:
            verdict = f"survives any {count_of(by.gamma, 'overrun')}"
        chance = ""
        if by.confidence is not None:
            chance = (
                f", and is met in {spoken_share(by.confidence)} of simulated runs if the estimates are right"
            )
        sentences.append(f"{when[0].upper()}{when[1:]} {verdict}{chance}.")
        sentences += pin_down(analysis)
    if worst := [f'"{scenario.name}"' for scenario in analysis.scenarios if scenario.worst]:
        sentences.append(f"The worst scenario: {list_some(worst)}.")
    if commitments := analysis.commitments:
        sentences.append(
            f"Committing to the start of {count_of(len(commitments.tasks), 'task')} adds "
            f"{count_of(commitments.cost, 'working day')} to the deadline. "
            "Only those tasks wait for their date."
        )
        if commitments.optimal:
            sentences.append("No better set of commitments fits the date.")
        elif commitments.gap is not None:
            sentences.append(f"A better set may exist: the remaining gap is {commitments.gap:.1%}.")
    return sentences


def provenance(analysis: Analysis, flags: str | None = None) -> str:
    """Which Γ and options made the columns, in ASCII, for the enriched file to record."""
    chosen = "listed scenarios" if analysis.gamma is None else f"gamma {_typed(analysis.gamma)}"
    return f"pert-robust: {chosen}; options: {flags or analysis.options.as_flags() or 'defaults'}"


def figures(analysis: Analysis) -> list[Figure]:
    """The headline figures, leaving out those that this run does not have."""
    project = analysis.project
    planned = project.planned_finish
    listed = [
        Figure("Planned finish", "date", None if planned == project.nominal_finish else planned),
        Figure("Finish with no overrun", "date", project.nominal_finish),
        Figure("Buffered deadline", "date", project.buffered_deadline),
        Figure("Working days with no overrun", "days", project.nominal_duration),
        Figure("Working days to the deadline", "days", project.robust_duration),
        Figure("Buffer (working days)", "days", project.buffer),
        Figure("Overruns allowed for (Γ)", "text" if analysis.gamma == "all" else "days", analysis.gamma),
        Figure("Confidence, if the estimates are right", "share", analysis.confidence),
        Figure("Track-record date", "date", analysis.track_record and analysis.track_record.date),
    ]
    return [figure for figure in listed if figure.value is not None]
