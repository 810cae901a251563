"""The workbook that a team fills in."""

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import Outline

from pert_robust_plugin.adapters.addresses import column_letters
from pert_robust_plugin.adapters.estimates.conventions import (
    FORMAT_MARK,
    POINT_HEADERS,
    unit_of,
    why_not_estimated,
)
from pert_robust_plugin.adapters.layout import CHOICES_SHEET, RECORD_LABEL
from pert_robust_plugin.adapters.risks.form import add_risks_sheet, rows_of_risks
from pert_robust_plugin.adapters.writers import new_workbook
from pert_robust_plugin.adapters.writers.memory_workbook import MemorySheet, MemoryWorkbook
from pert_robust_plugin.adapters.writers.new_workbook import Cell, SheetWriter
from pert_robust_plugin.adapters.writers.ooxml.cells import Area
from pert_robust_plugin.model import Estimate, Plan, Task
from pert_robust_plugin.model.groups import outline_depths

_WIDTHS = {
    "Unique ID": 12,
    "ID": 9,
    "Task": 46,
    "Resources": 20,
    "Unit": 14,
    "Planned duration": 12,
    **dict.fromkeys(POINT_HEADERS, 14),
    "Notes": 40,
}
_INSTRUCTIONS = (
    "Fill in the yellow cells: the days that the whole task takes if all goes well, most likely, "
    "and if it goes badly. Pessimistic alone is enough.",
    "Most ranges turn out too narrow, so think of the worst that you have seen. "
    "You may sort and filter the rows; leave the IDs as they are.",
)
_DEEPEST_GROUP = 7

_LINE = Side(style="thin", color="D9D9D9")
_PLAIN = {"border": Border(bottom=_LINE)}
_TO_FILL = {"border": Border(_LINE, _LINE, _LINE, _LINE), "fill": PatternFill("solid", fgColor="FFF8DC")}
_SUMMARY = {**_PLAIN, "font": new_workbook.BOLD, "fill": PatternFill("solid", fgColor="E8ECF4")}
_QUIET = {**_PLAIN, "font": Font(name="Calibri", size=11, color="707070")}


def build_form(plan: Plan, record: str) -> bytes:
    unused = {
        "Unique ID": all(task.uid is None for task in plan.tasks),
        "Resources": not any(task.assignments for task in plan.tasks),
    }
    widths = {header: width for header, width in _WIDTHS.items() if not unused.get(header)}
    workbook = MemoryWorkbook()
    writer = SheetWriter(workbook, "Estimates", widths)
    sheet = writer.sheet
    writer.append_preamble(f"Estimates for {plan.name or plan.source}", _INSTRUCTIONS, FORMAT_MARK)
    table = writer.begin_table(len(plan.tasks))
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.outlinePr = Outline(summaryBelow=False)
    first_point = list(widths).index(POINT_HEADERS[0])
    _guard(sheet, table._replace(left=first_point, right=first_point + 2))

    depths = outline_depths(plan)
    sheet.sheet_format.outlineLevelRow = min(max(depths), _DEEPEST_GROUP)
    for position, depth in enumerate(depths):
        cells = _task_cells(writer, plan, position, depth)
        writer.append([cells[header] for header in widths], outline_level=min(depth, _DEEPEST_GROUP))
    add_risks_sheet(workbook, rows_of_risks(plan))
    if record:
        choices = SheetWriter(workbook, CHOICES_SHEET, {"label": 12, "record": 100})
        choices.append([Cell("Drop this workbook on the app with its plan, and these choices come back.")])
        choices.append([Cell(RECORD_LABEL), choices.cell(record)])
    return workbook.to_bytes()


def _guard(sheet: MemorySheet, points: Area) -> None:
    """Refuse what is no number. Estimates out of order only turn red: they are, while being retyped."""
    sheet.data_validations.append(
        DataValidation(
            sqref=points.reference(),
            type="decimal",
            operator="greaterThanOrEqual",
            formula1="0",
            allow_blank=True,
            showErrorMessage=True,
            errorTitle="Not a number of days",
            error="Type a number of days, zero or more, without a unit.",
        )
    )
    low, likely, high = (f"${column_letters(column)}{points.top + 1}" for column in points.columns)
    pairs = ((low, likely), (likely, high), (low, high))
    out_of_order = ",".join(f"AND(COUNT({less},{more})=2,{less}>{more})" for less, more in pairs)
    red = {"font": Font(color="9C0006", bold=True), "fill": PatternFill("solid", bgColor="FFC7CE")}
    sheet.conditional_formatting.add(points.reference(), FormulaRule(formula=[f"OR({out_of_order})"], **red))


def _task_cells(writer: SheetWriter, plan: Plan, position: int, depth: int) -> dict[str, Cell]:
    task = plan.tasks[position]
    reason = why_not_estimated(plan, position)
    is_summary = position in plan.children
    is_milestone = task.duration == 0 and task.estimate is None
    estimate = task.estimate if task.estimate and not reason else Estimate()
    day = plan.day_of(task)
    lengths = (
        None if is_summary else task.duration,
        estimate.optimistic,
        estimate.likely,
        estimate.pessimistic,
    )
    planned, *points = (None if minutes is None else minutes / day for minutes in lengths)
    values = {
        "Unique ID": task.uid,
        "ID": _as_typed(task.id),
        "Task": task.name or None,
        "Resources": ", ".join(assignment.resource for assignment in task.assignments) or None,
        "Unit": None if is_summary else unit_of(task),
        "Planned duration": planned,
        **dict(zip(POINT_HEADERS, points, strict=True)),
        "Notes": None if is_summary else _note(task, reason or "milestone" * is_milestone),
    }
    is_open = not (reason or is_milestone)
    look = _SUMMARY if is_summary else _PLAIN if is_open else _QUIET
    left = {"alignment": new_workbook.indented(0), **look}
    point = {"alignment": new_workbook.CENTRED, **(_TO_FILL if is_open else look)}
    looks = {
        **dict.fromkeys(("Unique ID", "ID"), left),
        "Task": {"alignment": new_workbook.indented(depth), **look},
        "Planned duration": {"alignment": new_workbook.CENTRED, **look},
        **dict.fromkeys(POINT_HEADERS, point),
    }
    return {header: writer.cell(value, **looks.get(header, look)) for header, value in values.items()}


def _as_typed(task_id: str) -> int | str:
    """A number where Excel would show that very ID for it, so that the column sorts as expected."""
    is_number = task_id.isdecimal() and len(task_id) < 10 and str(int(task_id)) == task_id
    return int(task_id) if is_number else task_id


def _note(task: Task, reason: str) -> str | None:
    if reason:
        return f"No estimate needed: {reason}."
    return "Started: include the work already done." if task.progress else None
