"""The metadata of the sheets in an .xlsx or .xlsm.

Sheets are searched with regular expressions, several times faster than any parser. A sheet that is not
written the usual way is first rewritten so that it is.
"""

import posixpath
import re
import zipfile
from datetime import date, datetime
from typing import Any

from lxml import etree

from pert_robust_plugin.adapters.addresses import column_index, column_letters
from pert_robust_plugin.adapters.sheets.files.cells import Uncalculated
from pert_robust_plugin.adapters.sheets.files.formulas import moving_cells
from pert_robust_plugin.adapters.sheets.files.grid import Place
from pert_robust_plugin.adapters.sheets.files.metadata import SheetMetadata, telling_format
from pert_robust_plugin.adapters.sheets.grammar.dates import EXCEL_EPOCH
from pert_robust_plugin.model import PlanError, limits

_CELL = rb'<c r="([A-Z]+)(\d+)"'
_FILLED = re.compile(_CELL + rb"[^>]*>\s*<[vfi]")
_SHARED = re.compile(rb' t="s"[^>]*>\s*<v>(\d+)')
_UNUSUAL = re.compile(rb'<c(?:[\s>/](?!r="[A-Z]{1,3}\d+"))')
_ERROR = re.compile(_CELL + rb'[^>]* t="e"[^>]*>\s*(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?\s*<v>([^<]+)')
_NO_RESULT = re.compile(_CELL + rb"([^>]*)>\s*(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)\s*(<v\s*/>|<v></v>)?\s*</c>")
_GROUPED_ROW = re.compile(rb'<row r="(\d+)"[^>]* outlineLevel="([1-9]\d?)"')
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


def _parse(xml: bytes) -> Any:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False))


class Package:
    def __init__(self, name: str, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {member.replace("\\", "/").lower(): member for member in archive.namelist()}
        if "xl/workbook.xml" not in self._members:
            raise PlanError(
                f"{name}: this is a zip archive, but not a workbook that pert-robust reads. "
                "Unpack it, or save the task list as .xlsx."
            )
        book = _parse(self._read("xl/workbook.xml"))
        targets = {
            relation.get("Id"): posixpath.normpath(posixpath.join("/xl", relation.get("Target", "")))[1:]
            for relation in _parse(self._read("xl/_rels/workbook.xml.rels")).iter("{*}Relationship")
        }
        self._paths = {
            sheet.get("name"): targets.get(value, "")
            for sheet in book.iter("{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id")
        }
        self._names = {item.get("name", ""): item.text or "" for item in book.iter("{*}definedName")}
        in_front = next((view.get("activeTab", "0") for view in book.iter("{*}workbookView")), "0")
        self._active = [name for number, name in enumerate(self._paths) if str(number) == in_front]
        from_1904 = any(item.get("date1904") in ("1", "true") for item in book.iter("{*}workbookPr"))
        self.epoch = datetime(1904, 1, 1) if from_1904 else EXCEL_EPOCH
        self.suffix = ".xlsm" if b"macroEnabled.main" in self._read("[Content_Types].xml") else ".xlsx"
        strings = self._read("xl/sharedStrings.xml") if "xl/sharedstrings.xml" in self._members else b""
        if (count := re.search(rb"uniqueCount=.(\d+)", strings[:2000])) and int(count[1]) > len(
            strings
        ) + limits.CELLS:
            raise ValueError("more strings are declared than can be there")
        self._string_sizes = [len(string) for string in re.split(rb"</(?:\w+:)?si>", strings)]
        self._indents: dict[bytes, int] = {}
        self._fills: dict[bytes, str] = {}
        self._formats: dict[bytes, str] = {}
        self._bold: set[bytes] = set()
        if "xl/styles.xml" in self._members:
            self._read_styles(_parse(self._read("xl/styles.xml")))

    @property
    def saved(self) -> date | None:
        about = self._read("docProps/core.xml") if "docprops/core.xml" in self._members else b""
        day = re.search(rb":modified[^>]*>(\d{4})-(0[1-9]|1[0-2])", about)
        return date(max(int(day[1]), 1), int(day[2]), 15) if day else None

    def _read(self, path: str) -> bytes:
        return self._archive.read(self._members[path.lower()])

    def _read_styles(self, styles: Any) -> None:
        codes = {item.get("numFmtId"): item.get("formatCode", "") for item in styles.iterfind("{*}numFmts/*")}
        bold_fonts = {
            str(number)
            for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
            if any(weight.get("val") not in ("0", "false") for weight in font.iterfind("{*}b"))
        }
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            if style.get("fontId") in bold_fonts:
                self._bold.add(b"%d" % number)
            if style.get("fillId", "0") != "0":
                self._fills[b"%d" % number] = style.get("fillId")
            alignment = style.find("{*}alignment")
            if alignment is not None and alignment.get("indent", "0") != "0":
                self._indents[b"%d" % number] = int(float(alignment.get("indent")))
            identifier = style.get("numFmtId")
            if shown := telling_format(codes.get(identifier) or _BUILT_IN_FORMATS.get(identifier, "")):
                self._formats[b"%d" % number] = shown

    def _shared_text(self, xml: bytes) -> int:
        sizes = self._string_sizes
        if (at_most := max(sizes) * xml.count(b"<c ")) <= limits.UNPACKED_BYTES:
            return at_most
        return sum(sizes[min(int(cell[1]), len(sizes) - 1)] for cell in _SHARED.finditer(xml))

    def metadata(self, sheet: str) -> SheetMetadata:
        xml = self._read(self._paths[sheet])
        if b"<sheetData" not in xml or _UNUSUAL.search(xml) or re.search(rb":c[\s>]", xml):
            xml = _rewritten(xml)
        metadata = SheetMetadata(*_extent(xml), self._shared_text(xml), active=sheet in self._active)
        metadata.row_levels = {int(row) - 1: int(level) for row, level in _GROUPED_ROW.findall(xml)}
        metadata.groups_are_outline = bool(re.search(rb'summaryBelow="(?:0|false)"', xml[:2000]))
        if b' t="e"' in xml:
            metadata.faulty = {
                _place(letters, row): value.decode() for letters, row, value in _ERROR.findall(xml)
            }
        if b"<f" in xml:
            for letters, row, attributes, empty in _NO_RESULT.findall(xml):
                # A formula whose result is the empty text has been calculated.
                if not (empty and b't="str"' in attributes):
                    metadata.faulty[_place(letters, row)] = Uncalculated("=?")
            for address in moving_cells(sheet, xml, self._names):
                letters = address.rstrip(b"0123456789")
                metadata.moving.add(_place(letters, address[len(letters) :]))
        if styles := {*self._bold, *self._indents, *self._formats, *self._fills}:
            # Most cells have none of these styles, and are never visited.
            styled = _CELL + rb'[^>]* s="(%b)"[^>]*>\s*<[vfi]' % b"|".join(styles)
            for letters, row, style in re.findall(styled, xml):
                self._note_style(metadata, _place(letters, row), style)
        return metadata

    def _note_style(self, metadata: SheetMetadata, place: Place, style: bytes) -> None:
        if style in self._bold:
            metadata.bold.add(place)
        if style in self._indents:
            metadata.indents[place] = self._indents[style]
        if style in self._formats:
            metadata.formats[place] = self._formats[style]
        if style in self._fills:
            metadata.fills[place] = self._fills[style]


def _extent(xml: bytes) -> tuple[int, int]:
    """Cells that are only formatted do not count."""
    height, columns = 0, set()
    for cell in _FILLED.finditer(xml):
        columns.add(cell[1])
        if (row := int(cell[2])) > height:
            height = row
    return height, max((column_index(letters) + 1 for letters in columns), default=0)


def _place(letters: bytes, row: bytes) -> Place:
    return int(row) - 1, column_index(letters)


def _rewritten(xml: bytes) -> bytes:
    """Without namespace prefixes, and with the address first in every row and cell."""
    root = _parse(xml)
    for element in root.iter("{*}*"):
        element.tag = etree.QName(element).localname
    row_number = 0
    for row in root.iter("row"):
        row_number = int(row.get("r", row_number + 1))
        _address_first(row, str(row_number))
        column = -1
        for cell in row.iter("c"):
            address = cell.get("r", "").upper()
            column = column_index(address.rstrip("0123456789").encode()) if address else column + 1
            _address_first(cell, address or f"{column_letters(column)}{row_number}")
    etree.cleanup_namespaces(root)
    return bytes(etree.tostring(root))


def _address_first(element: Any, address: str) -> None:
    attributes = {"r": address} | {key: value for key, value in element.items() if key != "r"}
    element.attrib.clear()
    for key, value in attributes.items():
        element.set(key, value)
