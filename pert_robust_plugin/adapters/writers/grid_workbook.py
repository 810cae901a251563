"""The cell values of a workbook that cannot be patched (.xls, .ods) as an .xlsx that can."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta

from pert_robust_plugin.adapters.addresses import column_letters
from pert_robust_plugin.adapters.writers import new_workbook
from pert_robust_plugin.adapters.writers.memory_workbook import MemoryWorkbook
from pert_robust_plugin.adapters.writers.ooxml.cells import COLUMN_COUNT
from pert_robust_plugin.model import PlanError

_NARROWEST, _WIDEST = 9, 50
_ROWS_MEASURED = 200
_MOST_ROWS = 2**20


def workbook_from_grids(
    grids: Mapping[str, Sequence[Sequence[object]]],
    indents: Mapping[str, Mapping[tuple[int, int], int]] | None = None,
) -> bytes:
    """Each grid starts at A1. A sheet name that Excel forbids becomes its `legal_sheet_name`.

    `indents` has each sheet's by (row, column), in any unit. They may be all that shows a plan's outline.
    """
    for name, rows in grids.items():
        if len(rows) > _MOST_ROWS or max(map(len, rows), default=0) > COLUMN_COUNT:
            raise PlanError(f'Sheet "{name}" reaches further than an .xlsx can. Delete its stray cells.')
    workbook = MemoryWorkbook()
    for name, rows in grids.items():
        writer = new_workbook.SheetWriter(workbook, name, {})
        for index, width in _widths(rows[:_ROWS_MEASURED]).items():
            writer.sheet.column_dimensions[column_letters(index)].width = width
        margins = (indents or {}).get(name, {})
        depths = {margin: depth for depth, margin in enumerate(sorted({0, *margins.values()}))}
        for number, row in enumerate(rows):
            writer.append(
                [_cell(writer, value, depths[margins.get((number, at), 0)]) for at, value in enumerate(row)]
            )
    return workbook.to_bytes()


def _cell(writer: new_workbook.SheetWriter, value: object, depth: int) -> new_workbook.Cell | None:
    if value is None or value == "":
        return None
    if isinstance(value, date):
        timed = isinstance(value, datetime) and value.time() != time.min
        shown = new_workbook.DATE_AND_TIME_FORMAT if timed else new_workbook.DATE_FORMAT
        return writer.cell(value, number_format=shown)
    if isinstance(value, time | timedelta) or (isinstance(value, int | float) and math.isfinite(value)):
        return writer.cell(value)
    return (
        writer.cell(str(value), alignment=new_workbook.indented(depth)) if depth else writer.cell(str(value))
    )


def _widths(rows: Sequence[Sequence[object]]) -> dict[int, int]:
    widths: dict[int, int] = {}
    for row in rows:
        # A title or a note alone in its row spills over its neighbours anyway.
        if sum(value not in (None, "") for value in row) > 1:
            for index, value in enumerate(row):
                length = 0 if isinstance(value, float | None) else len(str(value)) + 2
                widths[index] = min(max(widths.get(index, _NARROWEST), length), _WIDEST)
    return widths
