"""The workbook of results for a plan whose own format we cannot write."""

from collections.abc import Mapping, Sequence

from pert_robust_plugin.adapters.document import Output
from pert_robust_plugin.adapters.layout import SUMMARY_SHEET
from pert_robust_plugin.adapters.writers import new_workbook
from pert_robust_plugin.adapters.writers.memory_workbook import MemoryWorkbook
from pert_robust_plugin.adapters.writers.ooxml.workbook import Workbook
from pert_robust_plugin.adapters.writers.placement import yes_or_no
from pert_robust_plugin.adapters.writers.result_styles import DAYS_FORMAT, needs_time_of_day
from pert_robust_plugin.adapters.writers.summary_sheet import write_summary
from pert_robust_plugin.analysis.columns import FilledColumn
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.model.groups import outline_depths

_SHEET = "Tasks"
UNIQUE_ID = "Unique ID"
_NAME = "Name"
_NAME_WIDTH = 46


def results_workbook(
    analysis: Analysis,
    more_sheets: Mapping[str, Sequence[FilledColumn]] | None = None,
    more_guidance: Sequence[tuple[str, str]] = (),
) -> Output:
    """`more_sheets` are plain tables, by name; `more_guidance` is labelled text for the summary sheet."""
    sheets = MemoryWorkbook()
    _add_tasks(sheets, analysis, [*_plan_columns(analysis), *analysis.new_columns()])
    for name, columns in (more_sheets or {}).items():
        _add_plain_table(sheets, name, columns)
    workbook = Workbook(analysis.plan.source, sheets.to_bytes())
    guide = [("Where they are", f'On sheet "{_SHEET}".'), *more_guidance]
    write_summary(workbook, SUMMARY_SHEET, analysis, guide)
    how_to_see = f'The results are on sheet "{_SHEET}"; sheet "{SUMMARY_SHEET}" has the headline figures.'
    return Output(".xlsx", workbook.package.to_bytes(), how_to_see)


def _plan_columns(analysis: Analysis) -> list[FilledColumn]:
    # No start and no duration: with one, the sheet could be mistaken for a plan whose tasks have no links.
    values = analysis.values
    columns = [
        FilledColumn(UNIQUE_ID, "integer", "", values["uid"]),
        FilledColumn("Task ID", "text", "", values["id"]),
        FilledColumn(_NAME, "text", "", values["name"]),
        FilledColumn("Planned Finish", "date", "", values["planned_finish"]),
    ]
    return [column for column in columns if any(value is not None for value in column.values)]


def _add_tasks(workbook: MemoryWorkbook, analysis: Analysis, columns: Sequence[FilledColumn]) -> None:
    plan = analysis.plan
    writer = new_workbook.SheetWriter(workbook, _SHEET, {column.header: _width(column) for column in columns})
    writer.begin_table(len(plan.tasks), tall_header=False)

    dates = new_workbook.DATE_AND_TIME_FORMAT if needs_time_of_day(plan) else new_workbook.DATE_FORMAT
    looks: dict[str, dict[str, object]] = {
        "date": {"number_format": dates, "alignment": new_workbook.CENTRED},
        "days": {"number_format": DAYS_FORMAT, "alignment": new_workbook.CENTRED},
        "flag": {"alignment": new_workbook.CENTRED},
    }
    depths = outline_depths(plan)
    for position, values in enumerate(zip(*map(yes_or_no, columns), strict=True)):
        weight = {"font": new_workbook.BOLD} if position in plan.children else {}
        cells = []
        for column, value in zip(columns, values, strict=True):
            indent = new_workbook.indented(depths[position] if column.header == _NAME else 0)
            cells.append(writer.cell(value, **weight, **looks.get(column.kind, {"alignment": indent})))
        writer.append(cells)


def _add_plain_table(workbook: MemoryWorkbook, name: str, columns: Sequence[FilledColumn]) -> None:
    writer = new_workbook.SheetWriter(workbook, name, {column.header: _width(column) for column in columns})
    writer.append_header()
    dates = {"number_format": new_workbook.DATE_AND_TIME_FORMAT}
    for values in zip(*map(yes_or_no, columns), strict=True):
        pairs = zip(columns, values, strict=True)
        writer.append(
            [writer.cell(value, **dates if column.kind == "date" else {}) for column, value in pairs]
        )


def _width(column: FilledColumn) -> float:
    if column.header == _NAME:
        return _NAME_WIDTH
    return max(len(column.header) + 5, 18 if column.kind == "date" else 0)
