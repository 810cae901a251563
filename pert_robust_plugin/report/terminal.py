"""What `enrich` prints: the answer, what speaks against promising it, the figures, and then the files."""

import textwrap
from collections.abc import Iterable, Iterator

from pert_robust_plugin.analysis import advice_wording, headlines
from pert_robust_plugin.analysis.headlines import spoken_date, spoken_share
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.analysis.warning_order import Concern, by_kind, concern_of
from pert_robust_plugin.model import Notice, Plan, count_of, list_some
from pert_robust_plugin.model.errors import command_of
from pert_robust_plugin.report.screen import Cut, Line

_MOST_OF_A_KIND = 3
_ROOM_FOR_WARNINGS = 6
_LABEL_WIDTH = 19
_ONE_ROW, _TWO_ROWS = 79, 145
_LONGEST_NAME = 30


def what_was_read(plan: Plan) -> Iterator[str]:
    tasks = count_of(len(plan.tasks) - len(plan.children), "task")
    day = count_of(plan.minutes_per_day / 60, "hour")
    yield f"{plan.source}: {tasks}, {count_of(len(plan.stated_links), 'link')}; a working day is {day}."
    if plan.readings:
        yield plan.read_as


def summary(analysis: Analysis, *, every_warning: bool = False) -> Iterator[Line]:
    def warnings(*concerns: Concern) -> Iterator[Line]:
        shown = _shown(analysis.warnings, every_warning)
        return (_warning(own, others, analysis.plan) for own, others in shown if concern_of(own) in concerns)

    yield from _answer(analysis)
    yield from warnings(Concern.THE_DATE)
    yield Line()
    yield from _figures(analysis)
    yield from _findings(analysis)
    yield Line()
    yield Line(headlines.NO_LATER_THAN)
    yield from _files(analysis)
    yield from warnings(Concern.OTHER_DATES, Concern.ASIDE)


def warning_lines(warnings: Iterable[Notice], *, every_warning: bool = False) -> Iterator[str]:
    for notice, others in _shown(warnings, every_warning):
        yield _in_full(notice, others)


def _answer(analysis: Analysis) -> Iterator[Line]:
    yield Line(headlines.answer(analysis))
    if (target := analysis.options.target_confidence) and analysis.confidence and not analysis.commitments:
        reach = "reaches" if analysis.confidence >= target - 1e-9 else "comes nearest to"
        whose = {"milestones": " for every milestone too", "tasks": " for every task"}.get(
            analysis.options.confidence_for, ""
        )
        why = f"That is the smallest Γ that {reach} {target * 100:g}% confidence{whose}"
        yield Line(f"{why}; --confidence chooses another.", {Cut.DETAILS: ""})
    yield from map(Line, headlines.further_answers(analysis))
    if record := analysis.track_record:
        can_close = record.shortfall and analysis.options.target_confidence and not analysis.calibration
        yield Line(headlines.track_record(record) + " --calibrate closes the gap." * bool(can_close))


def _shown(warnings: Iterable[Notice], every_warning: bool) -> Iterator[tuple[Notice, int]]:
    """Every kind shows. Where there are many warnings, one stands for so many others of its kind."""
    kinds = by_kind(warnings)
    most = _MOST_OF_A_KIND if sum(map(len, kinds)) <= _ROOM_FOR_WARNINGS else 1
    for kind in kinds:
        if every_warning or len(kind) <= most:
            yield from ((notice, 0) for notice in kind)
        else:
            yield kind[0], len(kind) - 1


def _in_full(notice: Notice, others: int) -> str:
    more = f" ({others:,} more like this; --report or --json lists them.)" if others else ""
    return f"Warning: {notice.message}{more}"


def _warning(notice: Notice, others: int, plan: Plan) -> Line:
    concern, message = concern_of(notice), notice.message
    # A long name would leave no room for what is said about its task.
    for task in (plan.tasks[plan.position[own]] for own in notice.tasks[:5] if own in plan.position):
        if len(task.name) > _LONGEST_NAME:
            message = message.replace(task.label, task.id)
    more = f" ({others:,} more like this.)" if others else ""
    room = (_ONE_ROW if concern is Concern.ASIDE else _TWO_ROWS) - len(more)
    short = _cut_short(f"Warning: {message}", room) + more
    cuts = {
        Concern.THE_DATE: {Cut.LENGTH_OF_THE_DATE: short},
        Concern.OTHER_DATES: {Cut.LENGTH_OF_OTHER_DATES: short, Cut.OTHER_DATES: ""},
        Concern.ASIDE: {Cut.LENGTH_OF_ASIDES: short, Cut.ASIDES: ""},
    }
    return Line(_in_full(notice, others), cuts[concern], 1 + others)


def _cut_short(text: str, room: int) -> str:
    """After a whole sentence, if one fits."""
    if len(text) <= room:
        return text
    sentences, _, _ = text[: room - 1].rpartition(". ")
    return f"{sentences}. …" if sentences else textwrap.shorten(text, room, placeholder=" …")


def _labelled(label: str, text: str) -> str:
    return f"{label:<{_LABEL_WIDTH}}{text}"


def _figures(analysis: Analysis) -> Iterator[Line]:
    project = analysis.project
    nominal = spoken_date(project.nominal_finish, project.nominal_duration)
    planned = spoken_date(project.planned_finish) if project.planned_finish else nominal
    yield Line(_labelled("Planned finish", planned))
    if planned != nominal:
        yield Line(_labelled("With no overrun", nominal))
    deadline = spoken_date(project.buffered_deadline, project.robust_duration)
    buffer = count_of(project.buffer, "working day")
    yield Line(_labelled("Buffered deadline", f"{deadline}, a buffer of {buffer}"))
    if analysis.confidence is not None:
        met = f"Met in {spoken_share(analysis.confidence)} of simulated runs."
        yield Line(_labelled("Confidence", f"{met} {headlines.what_confidence_rests_on(analysis)}"))


def _findings(analysis: Analysis) -> Iterator[Line]:
    plan = analysis.plan

    def label(task_id: str) -> str:
        return plan.tasks[plan.position[task_id]].label

    if analysis.overrun_rules:
        rules = "; ".join(map(advice_wording.about_rule, analysis.overrun_rules))
        yield Line(_labelled("Overruns by group", rules), {Cut.ADVICE: ""})
    if analysis.risks:
        yield Line(_labelled("Risks", advice_wording.about_risks(analysis)), {Cut.ADVICE: ""})
    if advice_wording.advice(analysis):
        three, one = (
            _labelled("Most to gain from", advice_wording.most_to_gain(analysis, most)) for most in (3, 1)
        )
        yield Line(three, {Cut.LENGTH_OF_ADVICE: one, Cut.ADVICE: ""})
    if hand_overs := analysis.worst_case.hand_overs:
        steps = [
            f"{own.resource} from {label(own.predecessor)} to {label(own.successor)}" for own in hand_overs
        ]
        three, one = (_labelled("Waits for crews", list_some(steps, most)) for most in (3, 1))
        yield Line(three, {Cut.LENGTH_OF_ADVICE: one, Cut.ADVICE: ""})
    if analysis.commitments and analysis.commitments.tasks:
        dates, days = analysis.values["committed_start"], analysis.values["committed_start_day"]
        rows = [plan.position[task_id] for task_id in analysis.commitments.tasks]
        starts = [f"{plan.tasks[row].label} on {spoken_date(dates[row], days[row])}" for row in rows]
        yield Line(_labelled("Committed starts", list_some(starts)))
    if any(notice.code == "dates-differ" for notice in analysis.warnings):
        differing = f"Differ from the file's own for {count_of(len(analysis.differing_tasks), 'task')}"
        yield Line(_labelled("Recomputed dates", differing), {Cut.DETAILS: ""})
    elif analysis.project.planned_finish and not analysis.differing_tasks:
        yield Line(_labelled("Recomputed dates", "The same as the file's own"), {Cut.DETAILS: ""})


def _files(analysis: Analysis) -> Iterator[Line]:
    counts, *read_as = what_was_read(analysis.plan)
    yield Line(counts)
    for text in read_as:
        yield Line(text, {Cut.HOW_IT_WAS_READ: f"{command_of('check')} shows how it was read."})
    if analysis.into_project:
        yield Line(analysis.into_project)
    for written in analysis.outputs:
        yield Line(f"Wrote {written.path}. {written.how_to_see}", {Cut.HOW_TO_SEE: f"Wrote {written.path}."})
    if not (analysis.outputs or analysis.into_project):
        yield Line("Nothing was written.")
