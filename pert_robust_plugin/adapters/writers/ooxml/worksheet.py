"""One sheet's XML. Its rows stay bytes, since a tree of a million cells is slow; the rest is a tree."""

import html
import re
from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from pert_robust_plugin.adapters.addresses import column_index, column_letters
from pert_robust_plugin.adapters.writers.ooxml.cells import Area, CellWriter
from pert_robust_plugin.adapters.writers.ooxml.package import (
    Element,
    UnexpectedWorkbookError,
    add_child,
    ensure_child,
    is_true,
    parse,
    serialise,
)
from pert_robust_plugin.adapters.writers.ooxml.workbook import Workbook

_SHEET_DATA = re.compile(rb"<((?:[\w.-]+:)?)sheetData\b[^>]*?(/?)>")
_OTHER_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["'](?!utf-?8)""", re.IGNORECASE)
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']\$?([A-Za-z]*)\$?(\d*)["']""")
_STYLE = re.compile(rb"""[^>]*?\ss\s*=\s*["'](\d+)""")
_SHARED = re.compile(rb"""[^>]*?\st\s*=\s*["']s["']""")
_SPANS = re.compile(rb"""\sspans\s*=\s*["'][^"']*["']""")
_FORMULA = re.compile(rb"<(?:[\w.-]+:)?f[\s/>]")
_VALUE = re.compile(rb"<(?:[\w.-]+:)?[vt](?:\s[^>]*)?(?<!/)>([^<]+)")
_BEFORE_COLUMNS = ("sheetPr", "dimension", "sheetViews", "sheetFormatPr")
_USUAL_WIDTH = 9.0


class Row(NamedTuple):
    number: int
    """From 0."""
    start: int
    end: int
    attributes: bytes
    kept: bytes
    """The cells to the left of those that were asked for."""
    cells: dict[int, bytes]
    extensions: bytes


def style_of(cell: bytes) -> int:
    found = _STYLE.match(cell)
    return int(found[1]) if found else 0


def has_formula(cell: bytes) -> bool:
    return _FORMULA.search(cell) is not None


def is_filled(cell: bytes) -> bool:
    return _VALUE.search(cell) is not None or has_formula(cell)


class Worksheet:
    def __init__(self, workbook: Workbook, name: str) -> None:
        self.workbook = workbook
        self.name = name
        self.part = workbook.sheet_part(name)
        self._xml = xml = _plain_xml(workbook.package.read(self.part))
        opening = _SHEET_DATA.search(xml)
        if opening is None:
            raise UnexpectedWorkbookError(f'its sheet "{name}" is not a worksheet')
        self._prefix = x = opening[1]
        self._data_start = self._data_end = opening.end()
        if not opening[2]:
            self._data_end = xml.rindex(b"</%ssheetData" % x)
        self.root = parse(xml[: self._data_start] + xml[self._data_end :])
        """Everything but the rows."""
        self.cell_writer = CellWriter(x.decode(), workbook.from_1904)
        self._pieces: list[bytes | memoryview] = []
        self._copied_to = self._data_start
        self._row_tag = re.compile(rb"<%srow\b([^>]*?)(/?)>" % re.escape(x))
        self._cell_tag = re.compile(rb"<%sc\b([^>]*)>" % re.escape(x))
        self._unusual_cell = re.compile(rb'<%sc\b(?! r="[A-Z]+\d)' % re.escape(x))

    @property
    def has_formulas(self) -> bool:
        return _FORMULA.search(self._xml, self._data_start, self._data_end) is not None

    def ends_before(self, column: int) -> bool:
        """Whether no row has a cell from that column on. False where only reading the rows could tell."""
        extent = self._xml, self._data_start, self._data_end
        if self._unusual_cell.search(*extent):
            return False
        letters = re.compile(rb'<%sc r="([A-Z]+)' % re.escape(self._prefix)).findall(*extent)
        return all(column_index(own) < column for own in set(letters))

    def rows(self, first_row: int, first_column: int) -> Iterator[Row]:
        """From that row on, each with its cells from that column on and the nearest one before it."""
        xml, position, number = self._xml, self._data_start, -1
        closing = b"</%srow" % self._prefix
        while tag := self._row_tag.search(xml, position, self._data_end):
            address = _ADDRESS.search(tag[1])
            number = int(address[2]) - 1 if address else number + 1
            body_end = tag.end() if tag[2] else xml.index(closing, tag.end())
            position = body_end if tag[2] else xml.index(b">", body_end) + 1
            if number >= first_row:
                parts = self._split(xml[tag.end() : body_end], number, first_column)
                yield Row(number, tag.start(), position, tag[1], *parts)

    def text(self, cell: bytes) -> str:
        """The stored value; a number as its digits."""
        stored = b"".join(_VALUE.findall(cell))
        if stored and _SHARED.match(cell):
            return self.workbook.shared_string(int(stored))
        return html.unescape(stored.decode())

    def replace(self, row: Row) -> None:
        """Keep the changes to `row.cells`. Rows are replaced from the top down."""
        cells = b"".join([row.cells[column] for column in sorted(row.cells)])
        # The optional list of the columns that a row spans would no longer be true.
        attributes = _SPANS.sub(b"", row.attributes)
        x = self._prefix
        if row.start > self._copied_to:
            self._pieces.append(memoryview(self._xml)[self._copied_to : row.start])
        self._pieces.append(b"<%srow%s>%s%s%s</%srow>" % (x, attributes, row.kept, cells, row.extensions, x))
        self._copied_to = row.end

    def replace_all(self, rows: Iterable[tuple[int, bytes]]) -> None:
        """Each item is a row's height in points and its cells, from the first row on."""
        x = self._prefix
        self._pieces = [
            b'<%srow r="%d" ht="%d" customHeight="1">%s</%srow>' % (x, number, height, cells, x)
            for number, (height, cells) in enumerate(rows, 1)
        ]
        self._copied_to = self._data_end

    def hidden_columns(self) -> list[range]:
        return [
            _span(entry) for entry in self.root.iterfind("{*}cols/{*}col") if is_true(entry.get("hidden"))
        ]

    def widen(self, column: int, width: float) -> None:
        """Show the column, at least that wide. Entries must stay in order and never overlap."""
        number = column + 1
        entries = ensure_child(self.root, "cols", _BEFORE_COLUMNS)
        later = [entry for entry in self.root.iterfind("{*}cols/{*}col") if _span(entry).stop >= number]
        following = min(later, key=lambda entry: _span(entry).start, default=None)
        if following is not None and column in _span(following):
            entry = following
            if _span(entry).start < column:
                entry.addprevious(deepcopy(entry))
                entry.getprevious().set("max", str(number - 1))
            if _span(entry).stop > number:
                entry.addnext(deepcopy(entry))
                entry.getnext().set("min", str(number + 1))
        else:
            entry = add_child(entries, "col")
            if following is not None:
                following.addprevious(entry)
        width = max(width, float(entry.get("width", _USUAL_WIDTH)))
        entry.attrib.update({"min": str(number), "max": str(number), "width": f"{width:g}"})
        entry.set("customWidth", "1")
        entry.attrib.pop("hidden", None)

    def cover(self, written: Area) -> None:
        """Grow the sheet's stated extent, which some readers trust."""
        dimension = self.root.find("{*}dimension")
        if dimension is not None and (old := Area.parse(dimension.get("ref"))):
            corner = (max(old.bottom, written.bottom), max(old.right, written.right))
            whole = Area(min(old.top, written.top), min(old.left, written.left), *corner)
            dimension.set("ref", whole.reference())

    def save(self) -> None:
        self.root.find("{*}sheetData").text = ""
        frame = serialise(self.root)
        rows_at = frame.index(b"</%ssheetData" % self._prefix)
        rest = memoryview(self._xml)[self._copied_to : self._data_end]
        self.workbook.package.write(self.part, [frame[:rows_at], *self._pieces, rest, frame[rows_at:]])

    def _split(self, body: bytes, row: int, first_column: int) -> tuple[bytes, dict[int, bytes], bytes]:
        if self._unusual_cell.search(body):
            body = self._with_addresses(body, row)
        body, extension_tag, extensions = body.partition(b"<%sextLst" % self._prefix)
        opening = b'<%sc r="' % self._prefix
        cells: dict[int, bytes] = {}
        end, column = len(body), first_column
        while column >= first_column and (start := body.rfind(opening, 0, end)) >= 0:
            address = start + len(opening)
            column = column_index(body[address : body.index(b'"', address)].rstrip(b"0123456789"))
            cells[column] = body[start:end]
            end = start
        return body[:end], cells, extension_tag + extensions

    def _with_addresses(self, body: bytes, row: int) -> bytes:
        """A cell may leave its address out, or state it last; now each states it first."""
        column = -1

        def addressed(tag: re.Match[bytes]) -> bytes:
            nonlocal column
            address = _ADDRESS.search(tag[1])
            column = column_index(address[1]) if address and address[1] else column + 1
            rest = _ADDRESS.sub(b"", tag[1])
            return b'<%sc r="%s%d"%s>' % (self._prefix, column_letters(column).encode(), row + 1, rest)

        return self._cell_tag.sub(addressed, body)


def _span(entry: Element) -> range:
    return range(int(entry.get("min", "")) - 1, int(entry.get("max", "")))


def _plain_xml(xml: bytes) -> bytes:
    """UTF-8 with no comment, CDATA or instruction, so that every "<" opens a tag."""
    if b"<!" in xml or xml.find(b"<?", 4) >= 0 or b"\0" in xml[:4] or _OTHER_ENCODING.search(xml, 0, 200):
        root = parse(xml)
        etree.strip_tags(root, etree.Comment, etree.ProcessingInstruction)
        return serialise(root)
    return xml
