"""The custom task fields of a plan, with their values as Python's."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from pert_robust_plugin.adapters.project.field_use import is_task_field, task_field
from pert_robust_plugin.adapters.project.fields import FIELDS_BY_NAME, Field, FieldUse
from pert_robust_plugin.adapters.project.java import Java
from pert_robust_plugin.adapters.project.values import name_of, text_of

_KINDS = {
    "DURATION": "duration",
    "NUMERIC": "number",
    "INTEGER": "number",
    "STRING": "text",
    "BOOLEAN": "flag",
}


@dataclass(frozen=True)
class Amount:
    """A duration field's value. `unit` is MPXJ's name for it, without "ELAPSED_"."""

    number: float
    unit: str

    def __bool__(self) -> bool:
        return bool(self.number)


Value = Amount | float | str | bool | None


class CustomField:
    def __init__(self, field_type: Java, alias: str, tasks: Sequence[Java]) -> None:
        self.alias = alias
        self.slot: Field | None = FIELDS_BY_NAME.get(name_of(field_type))
        """None for an enterprise field, and for a field that the planner made in another program."""
        self.kind = _KINDS.get(name_of(field_type.getDataType()), "other")
        self.blanks_are_zeros = False
        self._type = field_type
        self._tasks = tasks

    @property
    def label(self) -> str:
        if self.slot and self.alias:
            return f"{self.alias} ({self.slot.name})"
        return self.slot.name if self.slot else self.alias

    @cached_property
    def values(self) -> list[Value]:
        values = [None if task is None else self._plain(task.get(self._type)) for task in self._tasks]
        return [value or None for value in values] if self.blanks_are_zeros else values

    def _plain(self, value: Java) -> Value:
        if value is None:
            return None
        if self.kind == "duration":
            return Amount(float(value.getDuration()), name_of(value.getUnits()).removeprefix("ELAPSED_"))
        if self.kind == "number":
            return float(value)
        return bool(value) if self.kind == "flag" else text_of(value)


class CustomFields:
    """`tasks` has None in the place of a task whose values do not count, such as a summary."""

    def __init__(self, project: Java, tasks: Sequence[Java], use: FieldUse) -> None:
        self._tasks = tasks
        aliased = [
            CustomField(field.getFieldType(), alias, tasks)
            for field in project.getCustomFields()
            if (alias := text_of(field.getAlias())) and is_task_field(field.getFieldType())
        ]
        self._by_slot = {field.slot: field for field in aliased if field.slot}
        self.ours = {header: self._in_slot(slot) for header, slot in use.ours.items()}
        """Those that an earlier run wrote, by header."""
        for field in self.ours.values():
            # MPXJ reads an .mpp file's empty number as zero, and the import wizard may store one for an empty cell.
            field.blanks_are_zeros = field.kind == "number" or use.was_merged
        self.aliased = sorted(
            (field for field in aliased if field not in self.ours.values()), key=lambda field: field.label
        )
        """The planner's own."""

    def named(self, name: str) -> CustomField | None:
        """By its alias, or by Project's name for it, such as Duration1."""
        wanted = name.strip().casefold()
        for field in (*self.aliased, *self.ours.values()):
            if wanted in (field.alias.casefold(), field.label.casefold()):
                return field
        slot = FIELDS_BY_NAME.get(re.sub(r"\s", "", name).upper())
        return self._in_slot(slot) if slot else None

    def _in_slot(self, slot: Field) -> CustomField:
        if slot not in self._by_slot:
            self._by_slot[slot] = CustomField(task_field(slot), "", self._tasks)
        return self._by_slot[slot]
