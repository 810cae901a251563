"""A whole plan, checked once when it is made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

from pert_robust_plugin.model.calendar import MINUTES_PER_DAY, Calendar
from pert_robust_plugin.model.errors import Notice, Remedy, list_some
from pert_robust_plugin.model.intervals import planned_minutes
from pert_robust_plugin.model.reading import Reading
from pert_robust_plugin.model.risk import Risk
from pert_robust_plugin.model.task import Link, Progress, Task
from pert_robust_plugin.model.validation import validate, validate_risks


class Rules(StrEnum):
    """Whose conventions apply where scheduling tools disagree."""

    TASK_LIST = "task list"
    PROJECT = "MS Project"
    P6 = "Primavera P6"


class OutOfSequence(StrEnum):
    """What a link means to work that began ahead of its predecessor."""

    GOES_ON = "goes on"
    """Nothing: P6's Progress Override, and Project with "Split in-progress tasks" off."""
    WAITS = "waits"
    """The remaining work waits for it: that option of Project's turned on, and P6's Actual Dates."""
    RETAINED_LOGIC = "retained logic"
    """In P6, so does whatever follows an activity that has finished."""


_checked: "WeakValueDictionary[int, Plan]" = WeakValueDictionary()
"""A living plan for each tuple of tasks that has passed, by the tuple's identity."""


@dataclass(frozen=True)
class Plan:
    tasks: tuple[Task, ...]
    links: tuple[Link, ...] = ()
    source: str = "the plan"
    """The file's name, with which every message starts."""
    name: str = ""
    start: datetime | None = None
    """Without one, results are day numbers."""
    finish: datetime | None = None
    """Given only for a plan that is scheduled backwards from this date."""
    status_date: datetime | None = None
    calendar: Calendar = field(default_factory=Calendar)
    minutes_per_day: float = 480.0
    rules: Rules = Rules.TASK_LIST
    dates_only: bool = False
    """The file's dates have no time of day, so ours are compared with them by the day."""
    capacities: Mapping[str, float] = field(default_factory=dict)
    """Units of each resource; one where not given."""
    readings: tuple[tuple[str, str], ...] = ()
    """(role, the file's column or field that was read as it), to show the user."""
    notices: tuple[Notice, ...] = ()
    reading: Reading | None = field(default=None, compare=False)
    """For a task list: what became of each sheet, column and row."""
    stored_options: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """For an enriched file: the options of the run that wrote it, as keywords that can be given again."""
    stored_deadline: datetime | float | None = field(default=None, compare=False)
    """For an enriched file: the project's Buffered Deadline that it holds, as a date or a day number."""
    out_of_sequence: OutOfSequence | None = None
    """Without one, retained logic under P6's rules; under the others the work goes on."""
    lag_from_data_date: bool = False
    """P6's "start-to-start lag from Actual Start": a link from work under way does not wait with that work."""
    risks: tuple[Risk, ...] = ()
    """The open ones of a register."""
    earlier_options: tuple[str, ...] = field(default=(), compare=False)
    """For an enriched file: the keywords of all that its run was given, also those that it could not store."""

    def __post_init__(self) -> None:
        # Readers and options `replace` a plan several times, mostly leaving its tasks and links alone.
        earlier = _checked.get(id(self.tasks))
        if not (earlier and earlier.links is self.links):
            validate(self.source, self.tasks, self.links)
        if isinstance(self.tasks, tuple) and isinstance(self.links, tuple):
            _checked[id(self.tasks)] = self
        if self.risks:
            validate_risks(
                self.source, self.risks, self.position.keys() - {task.parent for task in self.tasks}
            )

    @cached_property
    def position(self) -> dict[str, int]:
        """Each task's place in `tasks`, by ID."""
        return {task.id: index for index, task in enumerate(self.tasks)}

    @cached_property
    def children(self) -> dict[int, list[int]]:
        """The positions of the tasks directly below each summary, by the summary's position."""
        below: dict[int, list[int]] = {}
        for index, task in enumerate(self.tasks):
            if task.parent is not None:
                below.setdefault(self.position[task.parent], []).append(index)
        return below

    @cached_property
    def working(self) -> tuple[int, ...]:
        """The positions of the active tasks that have a duration of their own."""
        summaries = self.children
        return tuple(
            index
            for index, task in enumerate(self.tasks)
            if task.active and not task.level_of_effort and index not in summaries
        )

    @cached_property
    def spanning(self) -> tuple[int, ...]:
        """The positions of the levels of effort."""
        return tuple(index for index, task in enumerate(self.tasks) if task.level_of_effort)

    @cached_property
    def durations(self) -> tuple[float, ...]:
        """Each task's `planned_minutes`."""
        return tuple(map(planned_minutes, self.tasks))

    @cached_property
    def stated_links(self) -> tuple[Link, ...]:
        """Those that the planner made, and would count."""
        return tuple(link for link in self.links if not link.is_placement)

    @cached_property
    def progress(self) -> dict[int, Progress]:
        """By position, for the tasks that have any."""
        return {index: task.progress for index, task in enumerate(self.tasks) if task.progress}

    @cached_property
    def unfinished(self) -> tuple[int, ...]:
        """The positions of the working tasks that are not finished."""
        finished = {index for index, progress in self.progress.items() if progress.finished}
        return tuple(index for index in self.working if index not in finished)

    @cached_property
    def open_milestones(self) -> tuple[int, ...]:
        """The positions of the unfinished tasks that take no time."""
        durations = self.durations
        return tuple(index for index in self.unfinished if not durations[index])

    @property
    def started_work_waits(self) -> bool:
        if self.out_of_sequence is None:
            return self.rules is Rules.P6
        return self.out_of_sequence is not OutOfSequence.GOES_ON

    def day_of(self, task: Task) -> float:
        """The minutes in one day of a task's duration: 24 hours if it is elapsed."""
        return MINUTES_PER_DAY if task.elapsed else self.minutes_per_day

    @property
    def read_as(self) -> str:
        return "Read as: " + "; ".join(f"{role} = {origin}" for role, origin in self.readings) + "."

    def notice(self, code: str, message: str, positions: Sequence[int], *remedies: Remedy) -> Notice:
        """A warning about some tasks, whose names take the place of `{tasks}` in the message."""
        tasks = [self.tasks[index] for index in positions]
        # Of a list that must be cut anyway, three examples keep the remedy in sight.
        names = list_some([task.label for task in tasks], most=5 if len(tasks) <= 5 else 3)
        return Notice.of(
            code, message.replace("{tasks}", names, 1), *remedies, tasks=[task.id for task in tasks]
        )
