"""The table of ranges: a row per task, and what typing in it does."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pert_robust_plugin.adapters.estimates import join_estimates
from pert_robust_plugin.adapters.estimates.conventions import why_not_estimated
from pert_robust_plugin.adapters.risks.finding import own_sheet
from pert_robust_plugin.adapters.sheets.files.opening import read_grids
from pert_robust_plugin.analysis.overrun_rules import overruns_by_rule
from pert_robust_plugin.app.choices import Choices
from pert_robust_plugin.app.risks_table import RisksTable
from pert_robust_plugin.app.session import Session
from pert_robust_plugin.app.tables import Cell, Column, Edit, Edited, Row, column
from pert_robust_plugin.app.typed_ranges import POINTS, RELATIVE, TaskKey, TypedRanges, keys_of
from pert_robust_plugin.app.wording import in_words
from pert_robust_plugin.model import Notice, Plan, PlanError, Task, count_of
from pert_robust_plugin.model.groups import outline_depths
from pert_robust_plugin.model.intervals import has_estimate, planned_minutes
from pert_robust_plugin.options.kinds import LoadedFile
from pert_robust_plugin.options.reading import ReadOptions

_HINTS = {
    "optimistic": "The days that it takes if all goes well.",
    "likely": "The days that it most likely takes.",
    "pessimistic": "The days that it takes if it goes badly. This one alone is enough. Include any work done.",
}
_PHASE_TAKES = "A phase takes a percentage for all its tasks, such as +30% or -10%, and not days."
_FILES_OWN = (
    "The file's own estimates stay. To make a task certain, type its planned duration in each column."
)


class RangesTable:
    def __init__(self, session: Session, is_shown: Callable[[Task], bool] = lambda _: True) -> None:
        self._session, self._is_shown = session, is_shown

    @property
    def columns(self) -> list[Column]:
        longest = max(len(task.id) for task in self._session.opened(self._session.choices).plan.tasks)
        return [
            column("id", "ID", f"{min(2.5 + longest / 2, 12)}rem", "id"),
            column("name", "Task", "minmax(12rem, 3fr)", "name"),
            column("planned", "Planned", "6rem", "number", "The plan's own duration, in days."),
            *(column(point, label, "7rem", "number", _HINTS[point], True) for point, label in POINTS.items()),
            column("note", "", "minmax(10rem, 2.5fr)", "remark"),
        ]

    def rows(self, choices: Choices) -> list[Row]:
        tasks = self._session.opened(choices).plan.tasks
        return self._rows(choices, (at for at, task in enumerate(tasks) if self._is_shown(task)))

    def changed_rows(self, choices: Choices, edits: Sequence[Edit]) -> list[Row]:
        position = self._session.opened(choices).plan.position
        return self._rows(choices, {position[edit["row"]] for edit in edits if edit["row"] in position})

    def edited(self, choices: Choices, edits: Sequence[Edit]) -> Edited:
        plan = self._session.opened(choices).plan
        ranges, keys, news = dict(choices.ranges), keys_of(plan, choices.ranges), ""
        undo: list[Edit] = []
        for edit in edits:
            position, point, text = plan.position.get(edit["row"]), edit["column"], edit["text"].strip()
            if position is None or point not in POINTS:
                news = "The plan has been read anew in another tab, and that row is no longer in it."
                continue
            if position in plan.children and text and not RELATIVE.fullmatch(text):
                news = _PHASE_TAKES
                continue
            for at in _tasks_of(plan, position):
                task = plan.tasks[at]
                key = keys.get(at, TaskKey.of(task))
                before = ranges.pop(key, {})
                if texts := {own: typed for own, typed in {**before, point: text}.items() if typed}:
                    ranges[key] = texts
                if before.get(point, "") != text:
                    undo.append(Edit(row=task.id, column=point, text=before.get(point, "")))
                elif not text and getattr(task.estimate, point, None) is not None:
                    news = _FILES_OWN
        return Edited(replace(choices, ranges=ranges), undo[::-1], news)

    def imported(self, choices: Choices, file: LoadedFile) -> Edited:
        ranges, notices = _imported(
            self._session.opened(choices).plan, file, self._session.read_with(choices)
        )
        edits = [
            Edit(row=key.id, column=point, text=texts.get(point, ""))
            for key, texts in ranges.items()
            for point in POINTS
        ]
        news = (
            f"Took the ranges of {count_of(len(ranges), 'task')} from {file.name}.",
            *map(in_words, notices),
        )
        edited = self.edited(choices, edits)._replace(news=" ".join(news))
        if own_sheet(read_grids(file.name, file.content, ReadOptions())) is None:
            return edited
        with_risks = RisksTable(self._session).imported(edited.choices, file)
        return Edited(with_risks.choices, edited.undo, f"{edited.news} {with_risks.news}")

    def _ruled(self, choices: Choices) -> dict[int, float]:
        """A rule that no longer fits is reported with the dates."""
        plan, rules = self._session.ranged(choices).plan, self._session.options(choices).get("overrun_for")
        with suppress(PlanError):
            return overruns_by_rule(plan, rules, plan.unfinished)[0] if rules else {}
        return {}

    def _rows(self, choices: Choices, positions: Iterable[int]) -> list[Row]:
        plan, typed = self._session.opened(choices).plan, self._session.ranged(choices)
        keys, depths = keys_of(plan, choices.ranges), outline_depths(plan)
        options, ruled = self._session.options(choices), self._ruled(choices)
        rows = []
        for at in positions:
            task, reason = plan.tasks[at], why_not_estimated(plan, at)
            day, is_phase = plan.day_of(task), at in plan.children
            texts = choices.ranges[keys[at]] if at in keys and not reason else {}
            estimate = None if reason else typed.drafts.get(at, task.estimate)
            points = {point: _cell(getattr(estimate, point, None), day, texts.get(point)) for point in POINTS}
            overrun = ruled.get(
                at, None if estimate and estimate.pessimistic is not None else options.get("overrun")
            )
            origin = "By a rule" if at in ruled else _origin(task, bool(texts), options)
            note = Cell(text="" if is_phase else reason.capitalize() or _remark(task, origin, overrun))
            if not (reason or texts or has_estimate(task)) and overrun is not None and planned_minutes(task):
                assumed = _days(planned_minutes(task) * (1 + overrun), day)
                points["pessimistic"] = Cell(text=assumed, look="assumed", typed="")
            if fault := typed.faults.get(at):
                points[fault.point]["look"] = "wrong"
                note = Cell(text=f"Not used. {fault.text}", look="wrong")
            planned = Cell(text="" if is_phase else _days(planned_minutes(task), day))
            cells = [Cell(text=task.id), Cell(text=task.name), planned, *points.values(), note]
            locked = f"No range is needed here: {reason}." if reason and not is_phase else ""
            look = "phase" if is_phase else "quiet" if reason or not planned_minutes(task) else ""
            rows.append(Row(key=task.id, cells=cells, look=look, indent=depths[at], locked=locked))
        return rows


def _imported(plan: Plan, file: LoadedFile, reading: ReadOptions) -> tuple[TypedRanges, list[Notice]]:
    """A filled-in estimates workbook as if it had been typed, and what did not fit."""
    joined = join_estimates(plan, file.name, file.content, reading)
    ranges = {
        # A dash takes away a point that the plan's own file has.
        TaskKey.of(task): {
            point: "-" if minutes is None else f"{minutes / plan.day_of(task):.12g}"
            for point in POINTS
            if (minutes := getattr(task.estimate, point)) is not None or getattr(own.estimate, point, None)
        }
        for own, task in zip(plan.tasks, joined.tasks, strict=True)
        if task.estimate is not own.estimate
    }
    return ranges, [own for own in joined.notices[len(plan.notices) :] if own.code != "estimates-no-row"]


def _tasks_of(plan: Plan, position: int, whole_phase: bool = False) -> Iterator[int]:
    """The task itself, or those in a phase that can overrun."""
    for child in plan.children.get(position, ()):
        yield from _tasks_of(plan, child, True)
    if not why_not_estimated(plan, position) and (not whole_phase or plan.durations[position]):
        yield position


def _origin(task: Task, is_typed: bool, options: Mapping[str, Any]) -> str:
    if is_typed or has_estimate(task):
        return "Typed here" if is_typed else "From the file"
    if not planned_minutes(task):
        return "Milestone"
    if "overrun" in options:
        return "Assumed"
    return "No range"


def _remark(task: Task, origin: str, overrun: float | None) -> str:
    if overrun is not None and planned_minutes(task):
        origin += f": up to {overrun * 100:g}% longer" if overrun else ": certain"
    return origin + " · elapsed days" * task.elapsed + " · started" * bool(task.progress)


def _cell(minutes: float | None, day: float, typed: str | None) -> Cell:
    if typed is None:
        return Cell(text="" if minutes is None else _days(minutes, day))
    return Cell(text=typed if minutes is None else _days(minutes, day), look="typed", typed=typed)


def _days(minutes: float, day: float) -> str:
    return f"{round(minutes / day, 2):.10g}"
