"""Reading the copy with MPXJ, which shares no code with the patcher, and comparing it with the original."""

import json
import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from pert_robust_plugin.adapters.project.field_use import field_use, task_field
from pert_robust_plugin.adapters.project.fields import Field
from pert_robust_plugin.adapters.project.java import Java, java_class, stream_of, written_by
from pert_robust_plugin.adapters.project.values import Units, is_elapsed, moment_of
from pert_robust_plugin.adapters.project.writing.field_choice import FieldChoice, Length, Value

_ONE_TICK = 0.1
"""Project counts tenths of a minute."""


def surprises(original: bytes, copy: bytes, choice: FieldChoice) -> Iterator[str]:
    before, after = _read(original), _read(copy)
    yield from _wrong_values(after, choice)
    old, new = (_without(choice.replaced, project) for project in (before, after))
    yield from (
        f"its {part.replace('_', ' ')} would change" for part in old | new if old.get(part) != new.get(part)
    )


def _read(content: bytes) -> Java:
    reader = java_class("org.mpxj.mpp.MPPReader")()
    reader.setReadPresentationData(False)
    return reader.read(stream_of(content))


def _wrong_values(project: Java, choice: FieldChoice) -> Iterator[str]:
    units, aliases = Units(project.getProjectProperties()), field_use(project).aliases
    tasks = {int(task.getUniqueID()): task for task in project.getTasks()}
    wanted = [(new.field, new.alias, new.values) for new in choice.fields]
    for field, alias, values in (*wanted, *((field, "", {}) for field in choice.dropped)):
        field_type = task_field(field)
        if aliases.get(field, "") != alias or not values.keys() <= tasks.keys():
            yield f"{field.name} would lack its name or a task"
        for uid, task in tasks.items():
            if not _is_read_as(values.get(uid), task.get(field_type), units):
                yield f'{field.name} would be wrong on task {task.getID()} "{task.getName()}"'


def _is_read_as(value: Value | None, read: Java, units: Units) -> bool:
    if value is None or read is None:
        return value in (None, False) and read in (None, False)
    if isinstance(value, Length):
        return abs(units.minutes(read) - value.minutes) < _ONE_TICK and is_elapsed(read) == value.elapsed
    if isinstance(value, datetime):
        return abs((moment_of(read) or datetime.min) - value) < timedelta(minutes=_ONE_TICK)
    if isinstance(value, float):
        return math.isclose(float(read), value)
    return bool(type(value)(read) == value)


def _without(fields: set[Field], project: Java) -> dict[str, Any]:
    """All that MPXJ can say of a plan: its properties, calendars, tasks, links, resources and assignments."""
    text = written_by(java_class("org.mpxj.json.JsonWriter")(), project).decode(errors="replace")
    parts: dict[str, Any] = json.loads(text, parse_constant=str)
    # Where the plan sets none, it is the time of reading.
    parts["property_values"].pop("current_date", None)
    ours = {field.name.lower() for field in fields}
    ours |= {f"{name}_units" for name in ours}
    parts["tasks"] = [{key: own for key, own in task.items() if key not in ours} for task in parts["tasks"]]
    parts["custom_fields"] = [
        own
        for own in parts.get("custom_fields", ())
        if own.get("field_type_class") != "task" or own.get("field_type") not in ours
    ]
    return parts
