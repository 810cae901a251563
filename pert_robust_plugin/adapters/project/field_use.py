"""Which custom task fields a plan uses, as far as MPXJ can tell."""

from pert_robust_plugin.adapters.project.fields import FIELDS_BY_NAME, RECORD, Field, FieldUse, family
from pert_robust_plugin.adapters.project.java import Java, java_class
from pert_robust_plugin.adapters.project.values import name_of, text_of

_SAMPLED_ROWS = 20


def task_field(field: Field) -> Java:
    """MPXJ's `TaskField`."""
    return java_class("org.mpxj.TaskField").valueOf(field.name.upper())


def field_use(project: Java) -> FieldUse:
    """Without `occupied`, which takes long to find and matters only when fields are written."""
    aliases = {field: text_of(own.getAlias()) for field, own in _declared(project).items()}
    tasks = sorted(project.getTasks(), key=lambda task: task.getUniqueID() == 0)
    # A record with no alias came through the merge workbook, which puts it on every row.
    sample = tasks[:: max(1, len(tasks) // _SAMPLED_ROWS)]
    texts = {
        field: _first_text(tasks if aliases.get(field, "").startswith(RECORD) else sample, field)
        for field in family("Text")
    }
    return FieldUse(aliases, texts)


def occupied_fields(project: Java) -> set[Field]:
    """Those with a value, a list of values or indicators."""
    return {
        field
        for field, own in _declared(project).items()
        if own.getLookupTable().size() or own.getGraphicalIndicator().getDisplayGraphicalIndicators()
    }.union(filter(None, map(_field_of, project.getTasks().getPopulatedFields())))


def _declared(project: Java) -> dict[Field, Java]:
    return {field: own for own in project.getCustomFields() if (field := _field_of(own.getFieldType()))}


def is_task_field(field_type: Java) -> bool:
    return field_type is not None and name_of(field_type.getFieldTypeClass()) == "TASK"


def _field_of(field_type: Java) -> Field | None:
    return FIELDS_BY_NAME.get(name_of(field_type)) if is_task_field(field_type) else None


def _first_text(tasks: list[Java], field: Field) -> str:
    field_type = task_field(field)
    return next(filter(None, (text_of(task.get(field_type)) for task in tasks)), "")
