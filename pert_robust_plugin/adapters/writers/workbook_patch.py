"""Adding the result columns and the summary sheet to the user's own .xlsx or .xlsm."""

import zipfile
import zlib
from collections.abc import Iterator, Sequence
from itertools import takewhile

from lxml import etree

from pert_robust_plugin.adapters import earlier_results
from pert_robust_plugin.adapters.document import Output
from pert_robust_plugin.adapters.layout import SUMMARY_SHEET, SUMMARY_TITLE, Layout, Stored
from pert_robust_plugin.adapters.writers import placement
from pert_robust_plugin.adapters.writers.ooxml import regions
from pert_robust_plugin.adapters.writers.ooxml.cells import COLUMN_COUNT, Area, legal_sheet_name
from pert_robust_plugin.adapters.writers.ooxml.package import UnexpectedWorkbookError
from pert_robust_plugin.adapters.writers.ooxml.workbook import Workbook
from pert_robust_plugin.adapters.writers.ooxml.worksheet import (
    Row,
    Worksheet,
    has_formula,
    is_filled,
    style_of,
)
from pert_robust_plugin.adapters.writers.own_sheets import own_sheet_name, write_stored_table
from pert_robust_plugin.adapters.writers.placement import Placed
from pert_robust_plugin.adapters.writers.result_styles import ResultStyles
from pert_robust_plugin.adapters.writers.summary_sheet import write_summary
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.model import Notice, PlanError

_ROWS_SAMPLED_FOR_DATES = 20
_DAMAGE = (zipfile.BadZipFile, zlib.error, NotImplementedError, etree.XMLSyntaxError, ValueError)
_APART = Notice(
    "columns-apart",
    "The new columns could not join the task table, so sorting the table would leave them beside the "
    "wrong tasks. After sorting, run pert-robust again.",
)
_SIGNATURE = Notice(
    "signature-void", "The workbook's digital signature does not cover the new columns. Sign it again."
)


def patch_workbook(
    name: str, content: bytes, layout: Layout, analysis: Analysis, suffix: str, stored: Stored | None = None
) -> Output:
    try:
        return _patch(Workbook(name, content), name, layout, analysis, suffix, stored)
    except (UnexpectedWorkbookError, *_DAMAGE) as error:
        reason = error if isinstance(error, UnexpectedWorkbookError) else "a part of it is damaged"
        raise PlanError(
            f"{name}: columns cannot be added safely, because {reason}. "
            "Open it in Excel or LibreOffice and save it again as .xlsx."
        ) from error


def _patch(
    workbook: Workbook, name: str, layout: Layout, analysis: Analysis, suffix: str, stored: Stored | None
) -> Output:
    sheet_name = layout.sheet or workbook.sheet_names[0]
    if sheet_name not in workbook.sheet_names:
        sheet_name = legal_sheet_name(sheet_name)
    summary = own_sheet_name(workbook, SUMMARY_SHEET, SUMMARY_TITLE)
    table = _Table(Worksheet(workbook, sheet_name), layout, summary in workbook.sheet_names)
    placed = table.place(analysis)
    if placed[-1].index >= COLUMN_COUNT:
        raise PlanError(
            f'{name}, sheet "{sheet_name}": there is no room for {len(placed)} columns to the right of the '
            "tasks. Delete the columns that you do not use, or unmerge the cells that span them."
        )
    table.write(placed, ResultStyles(workbook.styles, analysis.plan, table.sample_styles()))
    notices = placement.renaming_notices(placed)
    if not table.join(placed):
        notices.append(_APART)
    table.sheet.save()
    if table.earlier:
        # The user's formulas may refer to the values that have just changed.
        workbook.recalculate_on_opening()
    if workbook.package.related("", "origin"):
        notices.append(_SIGNATURE)
    where = f'sheet "{sheet_name}", {placement.describe(placed, layout)}'
    write_summary(workbook, summary, analysis, [("Where they are", f"On {where}.")], notices, stored)
    for kept in stored.tables if stored else ():
        write_stored_table(workbook, kept)
    how_to_see = f'The results are on {where}; sheet "{summary}" has the headline figures.'
    return Output(suffix, workbook.package.to_bytes(), how_to_see, tuple(notices))


class _Table:
    """The task table on its sheet, and what stands beside it."""

    def __init__(self, sheet: Worksheet, layout: Layout, enriched_before: bool) -> None:
        self.sheet = sheet
        self._layout = layout
        self._tasks = {row: position for position, row in enumerate(layout.task_rows) if row is not None}
        self._span = placement.table_rows(layout)
        # The upper rows of a header, and a row of totals, belong to the table's look and need the room too.
        merged = [area for area in regions.merged_areas(sheet) if layout.last_column in area.columns]
        top = min((area.top for area in merged if area.bottom == layout.header_row), default=self._span.start)
        tables = [area for area in regions.table_areas(sheet).values() if layout.last_column in area.columns]
        ends = [area.bottom + 1 for area in tables if area.meets_rows(self._span)]
        self._extent = range(top, max([self._span.stop + 1, *ends]))

        self._headers: dict[int, str] = {}
        if layout.header_row is not None:
            header = next(sheet.rows(layout.header_row, 0), None)
            if header is None or header.number != layout.header_row:
                raise UnexpectedWorkbookError(f'the header row of sheet "{sheet.name}" cannot be found')
            self._headers = self._texts(header)
            self.earlier = earlier_results.earlier_columns(self._headers)
        elif enriched_before:
            rows = [self._texts(row) for row in self._rows(0) if row.number in self._tasks]
            self.earlier = earlier_results.unheaded_columns(rows)
        else:
            self.earlier = {}
        self._first_edited = min([layout.last_column + 1, *self.earlier.values()])
        self._taken = regions.covered_columns(sheet, self._extent)
        if not sheet.ends_before(self._first_edited):
            self._survey()

    def place(self, analysis: Analysis) -> list[Placed]:
        taken = self._taken | regions.drawn_over_columns(self.sheet, self._span)
        last_column = self._layout.last_column
        return placement.place(analysis.new_columns(), last_column, self._headers, self.earlier, taken)

    def sample_styles(self) -> Iterator[int]:
        """Those of the first tasks' cells."""
        last = self._span.start + _ROWS_SAMPLED_FOR_DATES
        for row in takewhile(lambda row: row.number <= last, self._rows(0)):
            if row.number in self._tasks:
                yield from (style_of(cell) for _, cell in sorted(row.cells.items()) if is_filled(cell))

    def write(self, placed: Sequence[Placed], styles: ResultStyles) -> None:
        new = [column for column in placed if column.is_new]
        header_style = cell_style = written = 0
        for row in self.sheet.rows(self._extent.start, self._first_edited):
            if row.number in self._tasks:
                cell_style = self._write_task(row, placed, styles)
                written += 1
            elif row.number == self._layout.header_row:
                header_style = self._neighbour_style(row)
                for column in new:
                    self._put(row, column.index, header_style, column.header)
            elif not (self._clear_left_over(row) or self._continue_look(row, new, styles)):
                if row.number >= self._extent.stop:
                    break
                continue
            self.sheet.replace(row)
        if written != len(self._tasks):
            raise UnexpectedWorkbookError(f'the rows of sheet "{self.sheet.name}" are out of order')
        for column in new:
            self.sheet.widen(column.index, styles.width(column, header_style, cell_style))
        self.sheet.cover(Area(self._span.start, placed[0].index, self._span.stop - 1, placed[-1].index))

    def join(self, placed: Sequence[Placed]) -> bool:
        """Grow the Excel table or the filter. False if sorting would leave some results behind."""
        layout, last = self._layout, placed[-1].index
        occupied = self._taken | {column.index for column in placed}
        if any(index not in occupied for index in range(layout.last_column + 1, last)):
            return False
        if new := {column.index: column.header for column in placed if column.is_new}:
            regions.grow_table(self.sheet, layout.header_row, self._span, new)
            regions.grow_filter(self.sheet, self._span, layout.first_column, last)
        tables = [area for area in regions.table_areas(self.sheet).values() if area.meets_rows(self._span)]
        return all(
            area.right >= last for area in tables if layout.first_column <= area.right and area.left <= last
        )

    def _rows(self, first_column: int) -> Iterator[Row]:
        rows = self.sheet.rows(self._extent.start, first_column)
        return takewhile(lambda row: row.number < self._extent.stop, rows)

    def _texts(self, row: Row) -> dict[int, str]:
        return {index: self.sheet.text(cell) for index, cell in row.cells.items()}

    def _survey(self) -> None:
        """Note the columns in use. One of ours in which the user has put a formula is now theirs."""
        ours = {index: header for header, index in self.earlier.items()}
        for row in self._rows(self._first_edited):
            for index, cell in row.cells.items():
                if index not in self._taken and is_filled(cell):
                    self._taken.add(index)
                if index in ours and row.number in self._tasks and has_formula(cell):
                    del self.earlier[ours.pop(index)]

    def _neighbour_style(self, row: Row) -> int:
        own = [index for index in row.cells if index <= self._layout.last_column]
        return style_of(row.cells[max(own)]) if own else 0

    def _put(self, row: Row, column: int, style: int, value: object) -> None:
        row.cells[column] = self.sheet.cell_writer.xml(row.number, column, style, value)

    def _write_task(self, row: Row, placed: Sequence[Placed], styles: ResultStyles) -> int:
        position = self._tasks[row.number]
        neighbour = self._neighbour_style(row)
        for column in placed:
            is_own = not column.is_new and column.index in row.cells
            base = style_of(row.cells[column.index]) if is_own else neighbour
            self._put(row, column.index, styles.cell(base, column.kind, is_own), column.values[position])
        return neighbour

    def _clear_left_over(self, row: Row) -> bool:
        cells = {index: row.cells[index] for index in self.earlier.values() if index in row.cells}
        texts = {index: self.sheet.text(cell) for index, cell in cells.items()}
        if any(map(has_formula, cells.values())) or not earlier_results.is_left_over(texts, self.earlier):
            return False
        for index, cell in cells.items():
            self._put(row, index, style_of(cell), None)
        return True

    def _continue_look(self, row: Row, new: Sequence[Placed], styles: ResultStyles) -> bool:
        """Carry the fill and borders of a section row or an upper header row across the new columns."""
        style = style_of(row.cells.get(self._layout.last_column, b""))
        if not (style and new and row.number < self._span.stop):
            return False
        for column in new:
            self._put(row, column.index, styles.cell(style, column.kind, is_own=False), None)
        return True
