"""Cell addresses, and values as a worksheet stores them. Rows and columns count from 0."""

import html
import re
import zlib
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from pert_robust_plugin.adapters.addresses import column_index, column_letters

COLUMN_COUNT = 16_384
_LONGEST_TEXT = 32_767
"""In UTF-16 units, of which an emoji takes two."""
_LONGEST_SHEET_NAME = 31
_DAY = timedelta(days=1)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_CORNER = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d+)")


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, reference: str | None) -> "Area | None":
        corners = [
            (int(row) - 1, column_index(letters.encode()))
            for letters, row in _CORNER.findall(reference or "")
        ]
        return cls(*corners[0], *corners[-1]) if corners else None

    def reference(self, anchor: str = "") -> str:
        """'A1:C9', or '$A$1:$C$9' with "$" as the anchor."""
        corners = ((self.top, self.left), (self.bottom, self.right))
        return ":".join(f"{anchor}{column_letters(column)}{anchor}{row + 1}" for row, column in corners)

    def meets_rows(self, rows: range) -> bool:
        return self.top < rows.stop and self.bottom >= rows.start

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)


def storable_text(text: str) -> str:
    """Without the characters that XML forbids, and safe from Excel's decoding of "_x0041_"."""
    text = _LOOKS_ESCAPED.sub("_x005F_", _NOT_XML.sub(" ", text))
    if len(text) <= _LONGEST_TEXT // 2:
        return text
    return text.encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")


def legal_sheet_name(name: str) -> str:
    """The name itself where Excel allows it; otherwise a stand-in that depends on no other sheet."""
    cleaned = re.sub(r"[\[\]:*?/\\\x00-\x1f]|^'|'$", " ", name)
    if name == cleaned and 0 < len(name) <= _LONGEST_SHEET_NAME:
        return name
    digest = zlib.crc32(name.encode(errors="replace")) % 0x10000
    return f"{cleaned[: _LONGEST_SHEET_NAME - 5]}~{digest:04x}"


def date_serial(moment: datetime, from_1904: bool) -> float | None:
    """None for a date that the workbook's date system cannot hold."""
    if from_1904:
        return (moment - datetime(1904, 1, 1)) / _DAY if moment.year >= 1904 else None
    serial = (moment - datetime(1899, 12, 30)) / _DAY
    # Excel counts a 29 February 1900, so programs disagree about the days before it.
    return serial if serial >= 61 else None


class CellWriter:
    """Writes cells with the sheet's own namespace prefix. Text is inline: shared strings stay untouched."""

    def __init__(self, prefix: str, from_1904: bool) -> None:
        self._prefix = prefix
        self._from_1904 = from_1904
        # Results repeat: a plan has far fewer distinct dates and buffers than tasks.
        self._content = lru_cache(maxsize=2**14, typed=True)(self._spell)

    def xml(self, row: int, column: int, style: int, value: object) -> bytes:
        address = f"{column_letters(column)}{row + 1}"
        return f'<{self._prefix}c r="{address}" s="{style}"{self._content(value)}'.encode()

    def _spell(self, value: object) -> str:
        x = self._prefix
        if isinstance(value, datetime):
            serial = date_serial(value, self._from_1904)
            value = value.isoformat(" ", "minutes") if serial is None else serial
        if value is None:
            return "/>"
        if isinstance(value, bool):
            return f' t="b"><{x}v>{value:d}</{x}v></{x}c>'
        if isinstance(value, str):
            text = html.escape(storable_text(value), quote=False)
            return f' t="inlineStr"><{x}is><{x}t xml:space="preserve">{text}</{x}t></{x}is></{x}c>'
        return f"><{x}v>{value:z.17g}</{x}v></{x}c>"
