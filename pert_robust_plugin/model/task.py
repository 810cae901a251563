"""A task and its links, as a planner's file states them. Every length is in minutes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from pert_robust_plugin.model.calendar import Calendar
from pert_robust_plugin.model.errors import shortened


def label_of(own_id: str, name: str) -> str:
    """How a message names a task or a risk. An ID such as Review, or Review (2), holds the name already."""
    if not name or own_id == name or own_id.startswith(f"{name} ("):
        return shortened(own_id)
    return f'{shortened(own_id)} "{shortened(name)}"'


@dataclass(frozen=True, slots=True)
class Estimate:
    """Three points, or min and max (no `likely`), or a maximum alone; elapsed if the task is."""

    optimistic: float | None = None
    likely: float | None = None
    pessimistic: float | None = None


class ConstraintType(StrEnum):
    """Project's constraints. As Soon As Possible is the absence of one."""

    AS_LATE_AS_POSSIBLE = "As Late As Possible"
    START_NO_EARLIER_THAN = "Start No Earlier Than"
    START_NO_LATER_THAN = "Start No Later Than"
    FINISH_NO_EARLIER_THAN = "Finish No Earlier Than"
    FINISH_NO_LATER_THAN = "Finish No Later Than"
    MUST_START_ON = "Must Start On"
    MUST_FINISH_ON = "Must Finish On"


@dataclass(frozen=True, slots=True)
class Constraint:
    """`beats_links`: with no overrun the date wins over a link that asks for a later one."""

    type: ConstraintType
    date: datetime | None = None
    beats_links: bool = True


@dataclass(frozen=True, slots=True)
class Progress:
    """Work that has begun. A list that gives only a percentage has no dates here."""

    remaining_share: float
    """The part of the duration still to do: 0 for a finished task."""
    actual_start: datetime | None = None
    actual_finish: datetime | None = None
    resume: datetime | None = None
    """When the remaining work starts; without it, the work runs unbroken from the start."""

    @property
    def finished(self) -> bool:
        return self.actual_finish is not None or self.remaining_share <= 0


@dataclass(frozen=True, slots=True)
class Stint:
    """A run of the task's remaining work on one calendar, such as one resource's assignment.

    It begins when the task does (or resumes) and takes `idle + minutes` of that calendar's
    working time. Only `minutes` grows when the task overruns.
    """

    calendar: Calendar
    minutes: float
    idle: float = 0.0
    """Assignment delay and the gaps of splits."""


@dataclass(frozen=True, slots=True)
class Assignment:
    resource: str
    units: float = 1.0


@dataclass(frozen=True, slots=True)
class Task:
    id: str
    """The ID that the user sees. Links and `parent` refer to it."""
    name: str = ""
    duration: float | None = None
    """The plan's own duration, done and remaining together, without the gaps of splits."""
    estimate: Estimate | None = None
    uid: int | None = None
    parent: str | None = None
    """The summary above. A task is a summary when another names it here."""
    elapsed: bool = False
    calendar: Calendar | None = None
    """The task's own calendar; without one, the project's."""
    stints: tuple[Stint, ...] = ()
    """Given only where the work does not simply fill the duration on the task's calendar."""
    planned_start: datetime | None = None
    planned_finish: datetime | None = None
    constraints: tuple[Constraint, ...] = ()
    deadline: datetime | None = None
    manual: bool = False
    """Placed by hand at its planned dates. Also for stand-ins of tasks in other files."""
    active: bool = True
    level_of_effort: bool = False
    """Spans the tasks that it is linked to, and drives none."""
    starts_in_working_time: bool | None = None
    """Given where it is not simply whether the task takes time: P6's start milestones wait for it."""
    progress: Progress | None = None
    levelling_delay: float = 0.0
    """Elapsed minutes after the start that links and constraints allow."""
    assignments: tuple[Assignment, ...] = ()
    commit: bool = False
    weight: float | None = None
    """What committing this task is worth to `--commit auto`."""
    where: str = ""
    """Its place in the file, for messages: 'sheet "Tasks", row 14'."""
    baseline_start: datetime | None = None
    baseline_finish: datetime | None = None
    """The dates that were agreed, which stay put while the planned ones follow the progress."""
    wbs: str = ""
    """Its code in the work breakdown, such as "1.2.3"."""
    fields: Mapping[str, object] | None = field(default=None, compare=False, repr=False)
    """Its columns or custom fields, by the name that the planner sees."""

    @property
    def finished(self) -> bool:
        return self.progress is not None and self.progress.finished

    @property
    def label(self) -> str:
        return label_of(self.id, self.name)


class LinkType(StrEnum):
    FS = "FS"
    """successor's start >= predecessor's finish + lag"""
    SS = "SS"
    """successor's start >= predecessor's start + lag"""
    FF = "FF"
    """successor's finish >= predecessor's finish + lag"""
    SF = "SF"
    """successor's finish >= predecessor's start + lag"""


@dataclass(frozen=True, slots=True)
class Link:
    predecessor: str
    successor: str
    type: LinkType = LinkType.FS
    lag: float = 0.0
    """Minutes; negative for a lead."""
    lag_share: float = 0.0
    """A percent lag, as a share of the predecessor's duration: 0.5 for +50%."""
    elapsed: bool = False
    calendar: Calendar | None = None
    """Where the lag runs; without one, on the successor's own calendar, else the project's."""
    is_placement: bool = False
    """The file has no such link: it holds a task to its numbered start, such as "Week 3"."""
