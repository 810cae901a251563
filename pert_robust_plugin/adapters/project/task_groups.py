"""What a planner groups tasks by: WBS codes, custom fields and P6's activity codes."""

from collections.abc import Sequence
from dataclasses import replace

from pert_robust_plugin.adapters.project.custom_fields import CustomField, CustomFields
from pert_robust_plugin.adapters.project.fields import FieldUse
from pert_robust_plugin.adapters.project.java import Java
from pert_robust_plugin.adapters.project.values import text_of
from pert_robust_plugin.model import Plan, TaskFields


def with_groups(plan: Plan, project: Java, sources: Sequence[Java], use: FieldUse) -> Plan:
    """`sources` holds MPXJ's task for each of the plan's. A field goes by its alias and by Project's name for it."""
    custom = CustomFields(project, sources, use)
    unnamed = [
        custom.named(slot.name) for slot, text in use.texts.items() if text and not use.aliases.get(slot)
    ]
    places: dict[str, int] = {}
    columns: list[Sequence[object]] = []
    for field in (*custom.aliased, *unnamed):
        if (
            field
            and field.kind in ("text", "number", "flag")
            and field not in custom.ours.values()
            and any(field.values)
        ):
            places |= dict.fromkeys(
                filter(None, (field.alias, field.slot.name if field.slot else "")), len(columns)
            )
            columns.append(_as_shown(field))
    for name, values in _activity_codes(project, sources).items():
        places[name] = len(columns)
        columns.append(values)
    rows = list(zip(*columns, strict=True))
    tasks = (
        replace(task, wbs=text_of(source.getWBS()), fields=TaskFields(places, rows[index]) if rows else None)
        for index, (task, source) in enumerate(zip(plan.tasks, sources, strict=True))
    )
    return replace(plan, tasks=tuple(tasks))


def _as_shown(field: CustomField) -> Sequence[object]:
    return ["Yes" if value else "No" for value in field.values] if field.kind == "flag" else field.values


def _activity_codes(project: Java, sources: Sequence[Java]) -> dict[str, list[object]]:
    codes: dict[str, list[object]] = {}
    # Thousands of activities share a few values, and each question to Java costs.
    names: dict[Java, tuple[str, str]] = {}
    for index, source in enumerate(sources if project.getActivityCodes().size() else ()):
        for value in source.getActivityCodeValues().values().toArray():
            if (known := names.get(value)) is None:
                known = names[value] = text_of(value.getParentCode().getName()), text_of(value.getName())
                codes.setdefault(known[0], [None] * len(sources))
            codes[known[0]][index] = known[1]
    return codes
