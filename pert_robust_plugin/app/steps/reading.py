"""How the file was read: the sheet itself, or a project file's tasks, and the plan's checks."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from pert_robust_plugin.adapters.addresses import column_letters
from pert_robust_plugin.analysis.headlines import spoken_date
from pert_robust_plugin.app.choices import Choices
from pert_robust_plugin.app.session import Session
from pert_robust_plugin.app.wording import role_label
from pert_robust_plugin.model import Link, LinkType, Plan, PlanError
from pert_robust_plugin.model.groups import outline_depths
from pert_robust_plugin.model.intervals import planned_minutes
from pert_robust_plugin.model.reading import ColumnReading, Fate, Reading, RowReading
from pert_robust_plugin.report.environment import number

_MOST_COLUMNS = 40
"""A Gantt template has a column for every day. Those that are read always show."""
_ROWS_MEASURED = 60


class Line(NamedTuple):
    number: int
    cells: Sequence[str]
    look: str
    fate: str = ""
    """In a word or two, and then why."""
    reason: str = ""
    indent: int = 0


@dataclass(frozen=True)
class SheetView:
    reading: Reading
    chosen: Mapping[str, str]
    """The `column` option."""
    only_left_out: bool = False

    @property
    def left_out(self) -> list[int]:
        return [row.number for row in self.reading.rows if row.fate in (Fate.SKIPPED, Fate.HEADING)]

    @property
    def numbers(self) -> Sequence[int]:
        return self.left_out if self.only_left_out else range(1, len(self.reading.cells) + 1)

    @cached_property
    def columns(self) -> dict[int, ColumnReading]:
        """By index, without the empty ones. A sheet that was refused early has only its cells, and no roles yet."""
        known = self.reading.columns
        width = max(map(len, self._sample), default=0)
        every = [*known, *(ColumnReading(column_letters(at), "") for at in range(len(known), width))]
        given = {part.partition(":")[0]: role for role, own in self.chosen.items() for part in own.split(",")}
        every = [replace(own, role=own.role or given.get(own.letter)) for own in every]
        return {
            at: own
            for at, own in enumerate(every)
            if own.role or (at < _MOST_COLUMNS and (own.header or self._lengths(at)))
        }

    @property
    def widths(self) -> list[int]:
        """In characters: room for most cells, since one long remark should not push the rest out of view."""
        widths = []
        for at, column in self.columns.items():
            lengths = self._lengths(at) or [0]
            usual = lengths[len(lengths) * 3 // 4] + 3
            label = len(role_label(column.role or "")) + 6
            widths.append(max(label, min(usual, 34)) if column.role else max(12, min(usual, 16)))
        return widths

    @cached_property
    def _sample(self) -> Sequence[Sequence[str]]:
        first = self.reading.header_row or 0
        return self.reading.cells[first : first + _ROWS_MEASURED]

    def _lengths(self, column: int) -> list[int]:
        return sorted(len(row[column]) for row in self._sample if column < len(row) and row[column])

    def lines(self, first: int, count: int) -> list[Line]:
        fates, columns = {row.number: row for row in self.reading.rows}, self.columns
        lines = []
        for row in self.numbers[first : first + count]:
            cells = self.reading.cells[row - 1]
            shown = [cells[at] if at < len(cells) else "" for at in columns]
            lines.append(Line(row, shown, *self._fate(row, fates.get(row))))
        return lines

    def _fate(self, row: int, known: RowReading | None) -> tuple[str, str, str]:
        if known is None:
            header = self.reading.header_row
            if row == header:
                return "header", "Headings", ""
            return "" if header and row > header else "outside", "", ""
        words = {Fate.TASK: "Task", Fate.SUMMARY: "Phase", Fate.LINKS: "More links"}
        return str(known.fate), words.get(known.fate, "Left out"), known.reason


@dataclass(frozen=True)
class TaskView:
    """For a project file, which has no sheet to show."""

    plan: Plan

    @property
    def headings(self) -> dict[str, int]:
        """With their widths, in characters."""
        ids = max(len(task.id) for task in self.plan.tasks) + 3
        dates = {"Start": 21, "Finish": 21}
        return {
            "ID": min(24, max(6, ids)),
            "Task": 44,
            "Days": 8,
            **dates,
            "Predecessors": 16,
            "Resources": 24,
        }

    def lines(self, first: int, count: int) -> list[Line]:
        plan, depths = self.plan, outline_depths(self.plan)
        tasks = plan.tasks[first : first + count]
        links: dict[str, list[str]] = {task.id: [] for task in tasks}
        for link in plan.stated_links:
            if link.successor in links:
                links[link.successor].append(_as_typed(link, plan))
        lines = []
        for at, task in enumerate(tasks, first):
            is_phase = at in plan.children
            days = "" if is_phase else number(planned_minutes(task) / plan.day_of(task))
            dates = [spoken_date(own) if own else "" for own in (task.planned_start, task.planned_finish)]
            crew = ", ".join(own.resource for own in task.assignments)
            cells = [task.id, task.name, days, *dates, ", ".join(links[task.id]), crew]
            fate = "Phase" if is_phase else "Finished" if task.finished else "Task"
            look = "summary" if is_phase else "task"
            if not task.active:
                fate, look = "Left out: inactive", "skipped"
            lines.append(Line(at + 1, cells, look, fate, indent=depths[at]))
        return lines


def _as_typed(link: Link, plan: Plan) -> str:
    days = f"{link.lag / (24 * 60 if link.elapsed else plan.minutes_per_day):+.4g}{'ed' if link.elapsed else 'd'}"
    lag = f"{link.lag_share:+.0%}" if link.lag_share else days if link.lag else ""
    return f"{link.predecessor} {link.type}{lag}" if lag or link.type != LinkType.FS else link.predecessor


def reading_of(session: Session, choices: Choices) -> Reading | None:
    """Also of a sheet that was refused."""
    try:
        return session.opened(choices).plan.reading
    except PlanError as error:
        return error.reading


def file_view(session: Session, choices: Choices, show: str) -> SheetView | TaskView | None:
    if reading := reading_of(session, choices):
        return SheetView(reading, choices.options.get("column") or {}, show == "left-out")
    with suppress(PlanError):
        return TaskView(session.opened(choices).plan)
    return None
