"""A project file, read, and the files that carry the results back to its owner."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pert_robust_plugin.adapters.document import Output, ReadOptions
from pert_robust_plugin.adapters.project.custom_fields import CustomFields
from pert_robust_plugin.adapters.project.estimates import EstimateReader
from pert_robust_plugin.adapters.project.field_use import field_use, occupied_fields
from pert_robust_plugin.adapters.project.fields import Field, FieldUse
from pert_robust_plugin.adapters.project.formats import Format
from pert_robust_plugin.adapters.project.java import Java, java_faults, task_by_uid
from pert_robust_plugin.adapters.project.loading import SAVE_AGAIN, checked_source, load
from pert_robust_plugin.adapters.project.plans import PlanReader
from pert_robust_plugin.adapters.project.task_groups import with_groups
from pert_robust_plugin.adapters.project.values import moment_of
from pert_robust_plugin.adapters.project.writing.conversion import as_project_xml, prepare_conversion
from pert_robust_plugin.adapters.project.writing.deadlines import (
    deadline_warnings,
    new_deadlines,
    without_deadlines,
)
from pert_robust_plugin.adapters.project.writing.field_choice import FieldChoice, choose_fields, has_room
from pert_robust_plugin.adapters.project.writing.mpp.source import MppSource
from pert_robust_plugin.adapters.project.writing.xml_patch import FieldElements, ProjectXmlPatch
from pert_robust_plugin.adapters.project.xml_text import XmlText
from pert_robust_plugin.adapters.stored_options import StoredOptions
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.model import Estimate, Notice, Plan, Remedy

_WITH_CUSTOM_FIELDS = (Format.PROJECT_XML, Format.MPP, Format.POD)
_FOR_SHEETS = ("sheet", "start", "workweek", "hours_per_day", "holidays", "date_order")


def open_project(name: str, content: bytes, options: ReadOptions) -> "ProjectDocument":
    source = checked_source(name, content, options)
    source.notices += _unused_options(options, source.format)
    project = load(source)
    mpp = MppSource(name, content) if source.format is Format.MPP else None
    if mpp:
        prepare_conversion()
        source.live_uids = mpp.task_uids()
    with java_faults(name, f"this {source.format.value} holds something that cannot be read", SAVE_AGAIN):
        reader = PlanReader(source, project)
        plan = reader.plan()
        leaves = [None if index in plan.children else task for index, task in enumerate(reader.sources)]
        use = field_use(project)
        plan = with_groups(plan, project, reader.sources, use)
        has_summary_row = task_by_uid(project, 0) is not None
        fields, stored = CustomFields(project, leaves, use), StoredOptions.parse(use.record)
        unused: dict[str, Any] = dict.fromkeys((*_FOR_SHEETS, "project"))
        reading = replace(stored.under(options), **unused)
        with stored.blamed(options):
            estimates = EstimateReader(plan, fields, reader.units, reading)
            plan = estimates.plan()
        deadlines = fields.ours["Buffered Deadline"].values if "Buffered Deadline" in fields.ours else ()
        plan = replace(plan, stored_deadline=max(filter(None, map(moment_of, deadlines)), default=None))
        starts = fields.ours["Committed Start"].values if "Committed Start" in fields.ours else ()
        plan = stored.noted_in(
            plan, options, [task.id for task, start in zip(plan.tasks, starts, strict=False) if start]
        )
    parts = plan, source.format, tuple(estimates.own), use, has_summary_row, source.xml, reading
    return MppDocument(*parts, mpp, project) if mpp else ProjectDocument(*parts)


def _unused_options(options: ReadOptions, file_format: Format) -> Iterator[Notice]:
    names = _FOR_SHEETS if file_format.is_p6 else (*_FOR_SHEETS, "project")
    if given := [name for name in names if getattr(options, name) is not None]:
        yield Notice.of(
            "unused-options",
            f"This {file_format.value} has its own dates and calendars. To change them, change the plan.",
            *(Remedy("{option} was not used.", name) for name in given),
        )


@dataclass(frozen=True)
class ProjectDocument:
    plan: Plan
    format: Format
    _own_estimates: tuple[Estimate | None, ...]
    """Those in the planner's own fields, as opposed to those that an earlier run stored."""
    _read_use: FieldUse
    _has_summary_row: bool
    _xml: XmlText | None
    _read_with: ReadOptions

    @property
    def suffixes(self) -> tuple[str, ...]:
        if self.format not in _WITH_CUSTOM_FIELDS:
            return (".xlsx",)
        return (".xml",) if self.patches_itself and has_room(self._field_use) else (".xml", ".xlsx")

    @property
    def patches_itself(self) -> bool:
        return self.format is Format.PROJECT_XML

    def chosen_fields(self, analysis: Analysis, also_occupied: Iterable[Field] = ()) -> FieldChoice:
        """`also_occupied` is for what only Project itself can tell."""
        use = replace(self._field_use, occupied=self._field_use.occupied.union(also_occupied))
        uids = (task.uid for task in self.plan.tasks if task.uid is not None)
        record_row = 0 if self._has_summary_row else next(uids, 0)
        return choose_fields(analysis, self._own_estimates, use, record_row, self._read_with)

    def enriched(self, analysis: Analysis, *, set_deadlines: bool = False) -> list[Output]:
        from pert_robust_plugin.adapters.project.writing.merge_workbook import merge_workbook
        from pert_robust_plugin.adapters.writers.results_workbook import results_workbook

        if self.format not in _WITH_CUSTOM_FIELDS:
            workbook = results_workbook(analysis)
            where = f"in this {self.format.value}, which is never changed"
            return [without_deadlines(workbook, where) if set_deadlines else workbook]
        choice = self.chosen_fields(analysis)
        outputs = [self._patched_xml(analysis, choice, set_deadlines)]
        if ".xlsx" in self.suffixes:
            can_merge = choice.to_show and not self.patches_itself
            outputs.append(merge_workbook(analysis, choice) if can_merge else results_workbook(analysis))
        return outputs

    @cached_property
    def _field_use(self) -> FieldUse:
        return replace(self._read_use, occupied=frozenset(self._occupied()))

    @cached_property
    def _elements(self) -> FieldElements:
        return FieldElements(self._as_xml())

    def _occupied(self) -> set[Field]:
        return self._elements.occupied()

    def _as_xml(self) -> XmlText:
        assert self._xml is not None
        return self._xml

    def _patched_xml(self, analysis: Analysis, choice: FieldChoice, set_deadlines: bool) -> Output:
        patch = ProjectXmlPatch(self._elements)
        notices = choice.notices
        if set_deadlines:
            deadlines = new_deadlines(analysis)
            patch.write_deadlines(deadlines)
            notices += tuple(deadline_warnings(analysis, deadlines))
        patch.write_fields(choice)
        how_to_see = (
            f"Open it in Project or ProjectLibre, {choice.how_to_show}. "
            "ProjectLibre shows only the names in brackets."
        )
        return Output(
            ".xml",
            patch.content(),
            how_to_see if choice.to_show else "It had no room for the results.",
            notices,
        )


@dataclass(frozen=True)
class MppDocument(ProjectDocument):
    """It has no XML until MPXJ converts it, and can also be copied as it is."""

    mpp: MppSource
    _project: Java

    def mpp_copy(self, analysis: Analysis, *, set_deadlines: bool = False) -> Output:
        copy = self.mpp.copy(self.chosen_fields(analysis))
        where = "in the .mpp copy, whose schedule stays exactly as it was"
        return without_deadlines(copy, where) if set_deadlines else copy

    def _occupied(self) -> set[Field]:
        return occupied_fields(self._project) | self.mpp.occupied()

    def _as_xml(self) -> XmlText:
        return as_project_xml(self.plan.source, self._project)
