"""Each task's baseline dates, from wherever its program keeps them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import TypeAlias

import numpy as np

from pert_robust_plugin.adapters.project.formats import Format
from pert_robust_plugin.adapters.project.java import Java
from pert_robust_plugin.adapters.project.source import Source
from pert_robust_plugin.adapters.project.values import moment_of, text_of
from pert_robust_plugin.adapters.project.xml_text import parse
from pert_robust_plugin.model import Plan
from pert_robust_plugin.solvers.timeline import Timelines, ticks_of

_Dates: TypeAlias = tuple[datetime | None, datetime | None]
_NONE = (None, None)
_NUMBERED = range(1, 11)
_SAMPLE = 20


def with_baseline(plan: Plan, source: Source, project: Java, tasks: Sequence[Java]) -> Plan:
    """`tasks` holds MPXJ's task for each of the plan's."""
    if source.format.is_p6:
        # With no baseline, MPXJ gives P6's planned dates in its place, but those move with every update.
        by_id = _xer_baseline(source, project) if source.format is Format.XER else _p6_xml_baseline(project)
        dates = [
            _NONE if at in plan.children else by_id.get(task.id, _NONE) for at, task in enumerate(plan.tasks)
        ]
    elif source.format is Format.GAN:
        by_uid = _gan_baseline(source, plan)
        dates = [by_uid.get(task.uid, _NONE) for task in plan.tasks]
    else:
        dates = _project_baseline(tasks)
    if all(own == _NONE for own in dates):
        return plan
    dated = (
        replace(task, baseline_start=start, baseline_finish=finish)
        for task, (start, finish) in zip(plan.tasks, dates, strict=True)
    )
    return replace(plan, tasks=tuple(dated))


def _project_baseline(tasks: Sequence[Java]) -> list[_Dates]:
    """Project's Baseline, or else the first of Baseline 1 to 10 that was saved."""

    def dates_of(*number: int) -> list[_Dates]:
        return [
            (moment_of(task.getBaselineStart(*number)), moment_of(task.getBaselineFinish(*number)))
            for task in tasks
        ]

    if any(moment_of(task.getBaselineFinish()) for task in tasks):
        return dates_of()
    sample = tasks[:: 1 + len(tasks) // _SAMPLE]
    saved = (
        number for number in _NUMBERED if any(moment_of(task.getBaselineFinish(number)) for task in sample)
    )
    return dates_of(number) if (number := next(saved, None)) else []


def _p6_xml_baseline(project: Java) -> dict[str, _Dates]:
    """A baseline is a copy of the project, whose activities have the same Activity IDs."""
    baseline = project.getBaseline()
    return {
        text_of(task.getActivityID()): (moment_of(task.getStart()), moment_of(task.getFinish()))
        for task in (() if baseline is None else baseline.getTasks())
        if task.getActivityType() is not None
    }


def _xer_baseline(source: Source, project: Java) -> dict[str, _Dates]:
    def date_in(row: dict[str, str], end: str) -> datetime | None:
        typed = row[f"act_{end}_date"] or row[f"early_{end}_date"] or row[f"target_{end}_date"]
        try:
            return datetime.fromisoformat(typed) if typed else None
        except ValueError:
            owner = f"the baseline of task {row['task_code']}"
            raise source.unreadable(owner, f"{end} date", typed, "2027-03-01 08:00") from None

    key = text_of(project.getProjectProperties().getBaselineProjectUniqueID())
    rows = (row for row in source.xer_tasks if key and row["proj_id"] == key)
    return {row["task_code"]: (date_in(row, "start"), date_in(row, "end")) for row in rows}


def _gan_baseline(source: Source, plan: Plan) -> dict[int | None, _Dates]:
    """The one that was saved last. MPXJ reads none of them."""
    if b"previous-task" not in source.content or plan.start is None:
        return {}
    timelines = Timelines(plan.start)
    working = timelines.number(plan.calendar)
    dates: dict[int | None, _Dates] = {}
    for task in parse(source.name, source.content).iterfind("previous/previous-tasks[last()]/previous-task"):
        try:
            # MPXJ numbers GanttProject's tasks from 1.
            uid, day = int(task.get("id", "")) + 1, datetime.fromisoformat(task.get("start", ""))
            days = 0 if task.get("meeting") == "true" else int(task.get("duration", ""))
        except ValueError:
            typed = f"{task.get('start')}, {task.get('duration')}"
            raise source.unreadable("a baseline", "start and duration", typed, "2027-03-01, 12") from None
        start = timelines.shifted(working, timelines.tick(day), 0, as_start=True)
        finish = timelines.shifted(working, start, ticks_of(days * plan.minutes_per_day), as_start=not days)
        first, last = timelines.moments(np.array([start, finish]))
        dates[uid] = (first, last)
    return dates
