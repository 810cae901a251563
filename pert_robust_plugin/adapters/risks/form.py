"""The sheet on which a team keeps its risks."""

from collections.abc import Mapping, Sequence

from openpyxl.worksheet.datavalidation import DataValidation

from pert_robust_plugin.adapters.risks.columns import COLUMNS, FORMAT_MARK, SHEET_NAME
from pert_robust_plugin.adapters.writers.memory_workbook import MemoryWorkbook
from pert_robust_plugin.adapters.writers.new_workbook import SheetWriter
from pert_robust_plugin.model import Impact, Plan
from pert_robust_plugin.model.risk import written_impact

_INSTRUCTIONS = (
    "One row for each event that could delay the work, beyond the usual ups and downs of the estimates.",
    "For example: R1, Wet spring, 40%, the tasks 3, 4, 5, and 5 / 10 / 20 days or 50% on each of them.",
)
_SPARE_ROWS = 200
_TEXT = "@"


def add_risks_sheet(workbook: MemoryWorkbook, rows: Sequence[Mapping[str, object]] = ()) -> None:
    """`rows` are by the headers of `COLUMNS`."""
    writer = SheetWriter(workbook, SHEET_NAME, {column.header: column.width for column in COLUMNS})
    writer.append_preamble("Risks", _INSTRUCTIONS, FORMAT_MARK)
    table = writer.begin_table(len(rows) + _SPARE_ROWS)
    for number, column in enumerate(COLUMNS):
        cells = table._replace(left=number, right=number).reference()
        hint = DataValidation(sqref=cells, prompt=column.hint, allow_blank=True, showInputMessage=True)
        writer.sheet.data_validations.append(hint)
    # As text, or Excel makes dates of "3-5" and "5/10/20", and a number of "3,4".
    for row in (*rows, *[{}] * _SPARE_ROWS):
        values = (row.get(column.header) for column in COLUMNS)
        writer.append(writer.cell(None if own is None else str(own), number_format=_TEXT) for own in values)


def rows_of_risks(plan: Plan) -> list[dict[str, object]]:
    """Those that were joined to the plan, so that a new workbook carries them over."""
    headers = {column.key: column.header for column in COLUMNS}

    def percent(share: float | None) -> str:
        return "" if share is None else f"{share * 100:.6g}%"

    def written(impact: Impact | None) -> str:
        return written_impact(impact, plan.minutes_per_day) if impact else ""

    return [
        {
            headers["id"]: risk.id,
            headers["name"]: risk.name,
            headers["probability"]: percent(risk.probability),
            headers["tasks"]: "; ".join(risk.tasks),
            headers["impact"]: written(risk.impact),
            headers["owner"]: risk.owner,
            headers["response"]: risk.response,
            headers["mitigated_probability"]: percent(risk.mitigated_probability),
            headers["mitigated_impact"]: written(risk.mitigated_impact),
        }
        for risk in plan.risks
    ]
