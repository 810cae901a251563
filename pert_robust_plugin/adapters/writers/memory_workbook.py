"""An openpyxl workbook that is built without temporary files, and whose rows come as ready XML.

openpyxl spools each sheet through a file, which fails on a full disk and outlives a run that is killed.
Its cell objects would take a third of the time that a large project file needs.
"""

import io
import re
import zipfile
from typing import Any

from openpyxl import Workbook
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.constants import ARC_STYLE

from pert_robust_plugin.adapters.writers.ooxml.package import local_name, parse, serialise

_NO_ROWS = re.compile(rb"<sheetData(?: ?/>|></sheetData>)")
_FONT_ORDER = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign"),
    *("sz", "color", "name", "family", "charset", "scheme"),
)


class _Spool(WorksheetWriter):  # type: ignore[misc]
    def cleanup(self) -> None:
        self.out.close()


class MemorySheet(WriteOnlyWorksheet):  # type: ignore[misc]
    """openpyxl writes all that surrounds the rows."""

    def __init__(self, workbook: Workbook, title: str) -> None:
        super().__init__(workbook, title)
        self.row_xml: list[bytes] = []
        self.links: list[Hyperlink] = []

    def close(self) -> None:
        self._writer = _Spool(self, io.BytesIO())
        self._writer.write_top()
        self._hyperlinks = self.links
        super().close()
        head, tail = _NO_ROWS.split(self._writer.out.getvalue())
        self._writer.out = io.BytesIO(b"".join((head, b"<sheetData>", *self.row_xml, b"</sheetData>", tail)))


class _Archive(zipfile.ZipFile):
    def write(self, spool: Any, name: Any) -> None:  # type: ignore[override]
        self.writestr(name, spool.getvalue())

    def writestr(self, name: Any, content: Any) -> None:  # type: ignore[override]
        super().writestr(name, _with_fonts_in_order(content) if name == ARC_STYLE else content)


def _with_fonts_in_order(styles: bytes) -> bytes:
    """openpyxl lists a font's properties in an order that Microsoft's validator rejects."""
    root = parse(styles)
    for font in root.iter("{*}font"):
        font[:] = sorted(font, key=lambda own: _FONT_ORDER.index(local_name(own)))
    return serialise(root)


class MemoryWorkbook(Workbook):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(write_only=True)
        self.properties.creator = "pert-robust"

    def create_sheet(self, title: str) -> MemorySheet:
        sheet = MemorySheet(self, title)
        self._add_sheet(sheet)
        return sheet

    def to_bytes(self) -> bytes:
        saved = io.BytesIO()
        ExcelWriter(self, _Archive(saved, "w", zipfile.ZIP_DEFLATED)).save()
        return saved.getvalue()
