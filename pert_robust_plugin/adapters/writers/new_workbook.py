"""What the workbooks that we create share: cells that stay text, and the look of a table or a form."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from functools import cache
from typing import NamedTuple

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties

from pert_robust_plugin.adapters.addresses import column_letters
from pert_robust_plugin.adapters.writers.memory_workbook import MemoryWorkbook
from pert_robust_plugin.adapters.writers.ooxml.cells import Area, CellWriter, legal_sheet_name
from pert_robust_plugin.adapters.writers.ooxml.styles import DATE_AND_TIME, SHORT_DATE
from pert_robust_plugin.adapters.writers.own_sheets import ACCENT
from pert_robust_plugin.adapters.writers.row_heights import wrapped_height

DATE_FORMAT: str = BUILTIN_FORMATS[SHORT_DATE]
DATE_AND_TIME_FORMAT: str = BUILTIN_FORMATS[DATE_AND_TIME]
BOLD = Font(name="Calibri", size=11, bold=True)
CENTRED = Alignment(horizontal="center")
_TITLE = Font(name="Calibri", size=16, bold=True, color=ACCENT)
_SMALL_PRINT = Font(name="Calibri", size=8, color="707070")
_DEEPEST_INDENT = 15
_TWO_LINES = 32
_HEADER_LOOK = {
    "font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
    "fill": PatternFill("solid", fgColor=ACCENT),
    "alignment": Alignment(vertical="center", wrap_text=True),
}


class Cell(NamedTuple):
    value: object
    style: int = 0
    link: str | None = None
    """The file that a click opens."""


class SheetWriter:
    """A new sheet, whose columns have the given headers and widths. It takes rows from the top down."""

    def __init__(self, workbook: MemoryWorkbook, name: str, widths: Mapping[str, float]) -> None:
        self.sheet = workbook.create_sheet(legal_sheet_name(name))
        self._widths = widths
        self._cells = CellWriter("", from_1904=False)
        self._styles: dict[object, tuple[int, object]] = {}
        for index, width in enumerate(widths.values()):
            self.sheet.column_dimensions[column_letters(index)].width = width

    def cell(self, value: object, **look: object) -> Cell:
        """Text is never taken for a formula or an error. `look` is openpyxl's: font=, number_format=, ..."""
        if isinstance(value, str) and value.startswith(("=", "+", "-", "@")):
            # As if typed after an apostrophe: it stays text when someone edits the cell.
            look["quotePrefix"] = True
        is_time = isinstance(value, date | time | timedelta)
        # By identity, since hashing a font or a fill takes longer than all the rest.
        key = (is_time and type(value), *look, *map(id, look.values()))
        if key not in self._styles:
            sample = WriteOnlyCell(self.sheet, value if is_time else None)
            for aspect, setting in look.items():
                setattr(sample, aspect, setting)
            # Holding on to `look` keeps the ids in the key from being used again.
            self._styles[key] = (sample.style_id, look)
        return Cell(to_excel(value) if is_time else None if value == "" else value, self._styles[key][0])

    def append(self, cells: Iterable[Cell | None], *, height: int = 0, outline_level: int = 0) -> None:
        """`height` is in points."""
        row, written = len(self.sheet.row_xml), []
        for column, cell in enumerate(cells):
            if cell and (cell.style or cell.value is not None):
                written.append(self._cells.xml(row, column, cell.style, cell.value))
                if cell.link:
                    self.sheet.links.append(Hyperlink(f"{column_letters(column)}{row + 1}", target=cell.link))
        size = b' ht="%d" customHeight="1"' % height if height else b""
        level = b' outlineLevel="%d"' % outline_level if outline_level else b""
        self.sheet.row_xml.append(b'<row r="%d"%s%s>%s</row>' % (row + 1, size, level, b"".join(written)))

    def height_for(self, header: str, text: str) -> int:
        """That of a row with this text wrapped in that column."""
        return wrapped_height(text, self._widths[header])

    def append_preamble(self, title: str, instructions: Sequence[str], format_mark: str) -> None:
        """What stands above a form's table."""
        for cell in (
            self.cell(title, font=_TITLE),
            *map(self.cell, instructions),
            self.cell(format_mark, font=_SMALL_PRINT),
        ):
            self.append([cell])

    def append_header(self, *, is_tall: bool = False) -> None:
        cells = [self.cell(header, **_HEADER_LOOK) for header in self._widths]
        self.append(cells, height=_TWO_LINES if is_tall else 0)

    def begin_table(self, row_count: int, *, columns_in_view: int = 0, tall_header: bool = True) -> Area:
        """A header that stays in view and on every page, a filter, and printing one page wide.

        Returns the place of the rows that are to follow.
        """
        sheet, header_row = self.sheet, len(self.sheet.row_xml)
        self.append_header(is_tall=tall_header)
        table = Area(header_row, 0, header_row + row_count, len(self._widths) - 1)
        sheet.auto_filter.ref = table.reference()
        sheet.freeze_panes = f"{column_letters(columns_in_view)}{header_row + 2}"
        sheet.print_title_rows = f"{header_row + 1}:{header_row + 1}"
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        return table._replace(top=header_row + 1)


@cache
def indented(depth: int) -> Alignment:
    return Alignment(horizontal="left", indent=min(depth, _DEEPEST_INDENT))
