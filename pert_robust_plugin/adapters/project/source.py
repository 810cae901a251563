"""A project file on its way to MPXJ, checked for the faults that MPXJ would pass over in silence."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.project.formats import Format
from pert_robust_plugin.adapters.project.inventory import Inventory
from pert_robust_plugin.adapters.project.xml_text import XmlText
from pert_robust_plugin.model import Notice, PlanError, Remedy, list_some


@dataclass(frozen=True)
class ListedProject:
    key: int
    code: str
    name: str
    has_tasks: bool

    @property
    def label(self) -> str:
        return f'"{self.code}" ({self.name})' if self.name and self.name != self.code else f'"{self.code}"'


class GanLink(NamedTuple):
    """Its ends are MPXJ's unique IDs."""

    predecessor: int
    successor: int
    type: str
    days: int
    is_strong: bool


@dataclass
class Source:
    name: str
    format: Format
    options: ReadOptions
    content: bytes
    """What MPXJ is given to read."""
    xml: XmlText | None = None
    """The Project XML that the file is or holds."""
    respelt: bool = False
    """A check changed values in the XML tree, which MPXJ is then given in place of the file."""
    project_key: int | None = None
    shown_ids: dict[int, str] = field(default_factory=dict)
    """By unique ID. MPXJ renumbers the tasks of an XML file when it meets a link to another file."""
    work_week_days: dict[tuple[str, str], set[str]] = field(default_factory=dict)
    """The days that each work week in Project XML lists, by its calendar's UID and its first date."""
    flagged: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    """By a warning's code, the unique IDs of the tasks that it will name."""
    live_uids: Collection[int] | None = None
    """Those of the tasks that an .mpp file itself counts."""
    notices: list[Notice] = field(default_factory=list)
    inventory: Inventory = field(default_factory=Inventory)
    dates_only: bool = False
    """The file's text gives no time of day."""
    gan_links: list[GanLink] = field(default_factory=list)
    xer_tasks: Sequence[dict[str, str]] = ()
    """The rows of all its projects, among which a baseline's may be."""

    def unknown_link(self, uid: int, task: str, other: str, key: str = "unique ID") -> None:
        if not self.options.drop_unknown_links:
            raise PlanError(
                f'{self.name}: task {task} is linked to {key} "{other}", but no task has that ID.',
                Remedy("Correct the link, or use {option} to go on without it.", "drop_unknown_links"),
            )
        self.flagged["dropped-links"].add(uid)

    def cut_short(self) -> PlanError:
        return PlanError(
            f"{self.name}: this {self.format.value} is damaged or cut short, so tasks or links may be lost. "
            "Copy it again, or save it again from the program that made it."
        )

    def unreadable(self, owner: str, field_name: str, value: str, example: str) -> PlanError:
        return PlanError(
            f'{self.name}: {owner} has "{value[:60]}" as its {field_name}, which cannot be read. '
            f"Write it like {example}, or save the plan again from the program that made it."
        )

    def choose_project(self, projects: Sequence[ListedProject]) -> int:
        """An empty project is never offered, and does not make a file one with several."""
        usable = [project for project in projects if project.has_tasks]
        if not usable:
            raise PlanError(
                f"{self.name}: the file holds no project with activities. Export the project itself."
            )
        chosen = usable
        if wanted := (self.options.project or "").strip().casefold():
            chosen = (
                [project for project in projects if project.code.casefold() == wanted]
                or [project for project in projects if project.name.casefold() == wanted]
                or [project for project in projects if str(project.key) == wanted]
            )
        if len(chosen) == 1 and chosen[0].has_tasks:
            self.project_key = chosen[0].key
            return self.project_key
        holdings = list_some([project.label for project in usable], 50)
        if empty := [project.label for project in projects if not project.has_tasks]:
            holdings += f"; there are no activities in {list_some(empty, 50)}"
        problem = f'no one project with activities is called "{self.options.project}". It' if wanted else "it"
        codes = [project.code for project in usable]
        # Two projects of one code, such as a plan and its baseline, are told apart by their keys.
        choices = tuple(own.code if codes.count(own.code) == 1 else str(own.key) for own in usable)
        remedy = Remedy("Pick one, such as {option}.", "project", choices[0], choices)
        raise PlanError(f"{self.name}: {problem} holds {holdings}.", remedy)
