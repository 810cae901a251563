"""portfolio.xlsx: a row per project, a chart, and the failures and warnings."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any
from urllib.parse import quote

from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Alignment, Font

from pert_robust_plugin.adapters.writers import new_workbook
from pert_robust_plugin.adapters.writers.memory_workbook import MemoryWorkbook
from pert_robust_plugin.adapters.writers.new_workbook import Cell, SheetWriter
from pert_robust_plugin.adapters.writers.own_sheets import ACCENT
from pert_robust_plugin.adapters.writers.result_styles import DAYS_FORMAT
from pert_robust_plugin.analysis.headlines import IF_ESTIMATES_HOLD, NO_LATER_THAN, spoken_date, track_record
from pert_robust_plugin.analysis.project_row import ProjectRow
from pert_robust_plugin.analysis.track_record.result import TrackRecord

_MARK = "pert-robust portfolio, format 1"
"""By this a batch knows the file for its own, and not for a plan."""
_CHARTED = 25
_WIDTHS = {
    "Plan": 36,
    "Planned finish": 13,
    "Buffered deadline": 13,
    "Buffer (working days)": 15,
    "Overruns allowed for (Γ)": 16,
    "Confidence": 14,
    "Track-record date": 13,
    "Top driver": 36,
    "Days to gain": 10,
    "Deadlines at risk": 12,
    "Warnings": 12,
    "Output": 40,
    "Report": 10,
    "Notes": 60,
    "Track record": 200,
}
_LINK = Font(name="Calibri", size=11, color="0563C1", underline="single")
_ALERT = Font(name="Calibri", size=11, color="9C0006", bold=True)
_RIGHT = Alignment(horizontal="right")
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_SPECIAL_IN_LINKS = re.compile(r"[^\w./\-\x80-\ud7ff]")


def portfolio_workbook(rows: Sequence[ProjectRow]) -> bytes:
    workbook = MemoryWorkbook()
    workbook.properties.keywords = _MARK
    _add_projects(workbook, rows)
    if done := [row for row in rows if not row.error]:
        _add_chart(workbook, done)
    failures = [(row.plan, row.error) for row in rows if row.error]
    _add_messages(workbook, "Failures", ("Plan", "Reason"), failures)
    warnings = [(row.plan, notice.message) for row in rows for notice in row.warnings]
    _add_messages(workbook, "Warnings", ("Plan", "Warning"), warnings)
    _add_about(workbook)
    return workbook.to_bytes()


def _table(workbook: MemoryWorkbook, name: str, widths: Mapping[str, float], height: int) -> SheetWriter:
    writer = SheetWriter(workbook, name, widths)
    writer.begin_table(height, columns_in_view=1)
    return writer


def _add_projects(workbook: MemoryWorkbook, rows: Sequence[ProjectRow]) -> None:
    unused = {
        "Report": not any(row.report for row in rows),
        "Notes": not any(row.answers or row.error for row in rows),
    }
    widths = {header: width for header, width in _WIDTHS.items() if not unused.get(header)}
    writer = _table(workbook, "Projects", widths, len(rows))
    for row in rows:
        if row.error:
            cells = {
                "Output": writer.cell("Failed", font=_ALERT, alignment=new_workbook.indented(1)),
                "Notes": writer.cell(row.error, alignment=_WRAPPED),
            }
        else:
            cells = _figures(writer, row) | _track_record(writer, row.track_record)
        cells["Plan"] = writer.cell(row.plan)
        notes = row.error or " ".join(row.answers)
        writer.append(map(cells.get, widths), height=writer.height_for("Notes", notes) if notes else 0)


def _finish(writer: SheetWriter, moment: datetime | None, day: float | None, **look: Any) -> Cell:
    if moment is None:
        return writer.cell(spoken_date(None, day or 0), alignment=_RIGHT, **look)
    return writer.cell(moment, number_format=new_workbook.DATE_FORMAT, **look)


def _track_record(writer: SheetWriter, record: TrackRecord | None) -> dict[str, Cell]:
    if record is None:
        return {}
    cells = {"Track record": writer.cell(track_record(record))}
    if record.day is not None:
        look = {"font": _ALERT} if record.shortfall else {}
        cells["Track-record date"] = _finish(writer, record.date, record.day, **look)
    return cells


def _figures(writer: SheetWriter, row: ProjectRow) -> dict[str, Cell]:
    at_risk, confidence = row.deadlines_at_risk, row.confidence
    return {
        "Planned finish": _finish(writer, row.planned_finish or row.nominal_finish, row.nominal_duration),
        "Buffered deadline": _finish(writer, row.buffered_deadline, row.robust_duration),
        "Buffer (working days)": writer.cell(row.buffer, number_format=DAYS_FORMAT),
        "Overruns allowed for (Γ)": writer.cell(
            "scenarios" if row.gamma is None else row.gamma, alignment=_RIGHT
        ),
        # One decimal, so that 99.6% does not read as certainty.
        "Confidence": writer.cell(confidence, number_format="0.0%"),
        "Top driver": writer.cell(row.top_driver, alignment=new_workbook.indented(1)),
        "Days to gain": writer.cell(row.top_driver_days, number_format=DAYS_FORMAT),
        "Deadlines at risk": writer.cell(at_risk, **({"font": _ALERT} if at_risk else {})),
        "Warnings": writer.cell(len(row.warnings)),
        "Output": _link(writer, row.outputs[0], row.outputs[0]),
        "Report": _link(writer, "Open", row.report) if row.report else Cell(None),
        "Notes": writer.cell(" ".join(row.answers) or None, alignment=_WRAPPED),
    }


def _link(writer: SheetWriter, text: str, file: str) -> Cell:
    cell = writer.cell(text, font=_LINK, alignment=new_workbook.indented(1))
    # Excel leaves letters outside ASCII as they are in a link to a file.
    return cell._replace(link=_SPECIAL_IN_LINKS.sub(lambda found: quote(found[0], errors="replace"), file))


def _add_chart(workbook: MemoryWorkbook, rows: Sequence[ProjectRow]) -> None:
    """It has its own copy of the figures, so that sorting the projects does not change it."""
    shown = sorted(rows, key=lambda row: -(row.buffer or 0))[:_CHARTED]
    writer = _table(workbook, "Chart", {"Plan": 36, "Buffer (working days)": 15}, len(shown))
    for row in shown:
        writer.append([writer.cell(row.plan), writer.cell(row.buffer, number_format=DAYS_FORMAT)])
    chart = BarChart(barDir="bar", gapWidth=50, varyColors=False)
    which = f"The {_CHARTED} largest buffers" if len(rows) > _CHARTED else "Buffers"
    chart.title = f"{which}, in working days"
    chart.title.overlay = False
    last = len(shown) + 1
    chart.add_data(Reference(writer.sheet, 2, 1, 2, last), titles_from_data=True)
    chart.set_categories(Reference(writer.sheet, 1, 2, 1, last))
    chart.series[0].graphicalProperties.solidFill = ACCENT
    chart.x_axis.scaling.orientation = "maxMin"
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.legend = None
    chart.width, chart.height = 22, 5 + 0.55 * len(shown)
    writer.sheet.add_chart(chart, "D2")


def _add_messages(
    workbook: MemoryWorkbook, name: str, headers: tuple[str, str], messages: Sequence[tuple[str, str]]
) -> None:
    if messages:
        writer = _table(workbook, name, dict(zip(headers, (36, 130), strict=True)), len(messages))
        for texts in messages:
            cells = [writer.cell(text, alignment=_WRAPPED) for text in texts]
            writer.append(cells, height=writer.height_for(headers[1], texts[1]))


def _add_about(workbook: MemoryWorkbook) -> None:
    meanings = {
        "Buffered deadline": f"The project is finished by then, whichever Γ tasks overrun. {NO_LATER_THAN}",
        "Buffer": "Working days from the finish with no overrun to the buffered deadline.",
        "Confidence": f"The share of simulated runs that meet the buffered deadline. {IF_ESTIMATES_HOLD}",
        "Track-record date": "By when finished projects in the same state were done. It is red where the buffered "
        "deadline falls short of it, and the last column says whose record it is.",
        "Top driver": "The task to make certain, or the risk to remove, that brings the date forward most.",
        "Deadlines at risk": 'Deadlines and constraints that Γ overruns would break. Sheet "Warnings" names them.',
        "day 17": "A plan with no dates has working-day numbers, counted from 0. Give it a first day for dates.",
    }
    _add_messages(workbook, "About", ("Term", "Meaning"), list(meanings.items()))
