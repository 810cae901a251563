"""The metadata of the sheets in an .xls, by walking the BIFF records in its compound file."""

import io
import struct
from collections.abc import Iterator, Sequence

import olefile

from pert_robust_plugin.adapters.sheets.files.metadata import SheetMetadata, telling_format

_BOF, _EOF, _SHEET, _FORMAT, _STYLE, _SIZE = 0x0809, 0x000A, 0x0085, 0x041E, 0x00E0, 0x0200
_FORMULA, _FLAG_OR_ERROR, _NUMBERS, _FONT = 0x0006, 0x0205, 0x00BD, 0x0031
_BOLD_WEIGHT = 700
_CELLS = {_FORMULA, _FLAG_OR_ERROR, _NUMBERS, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x027E}
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}
_LARGEST_SHEET = 65_536 * 256


def sheet_metadata(content: bytes) -> list[SheetMetadata]:
    """In the workbook's order. Raises OSError, ValueError, LookupError or struct.error for a damaged file."""
    stream = _workbook_stream(content)
    offsets, styles, codes = [], [], {}
    weights: list[int] = []
    is_biff8 = stream[4:6] == b"\x00\x06"
    for kind, data in _records(stream, 0):
        if kind == _SHEET:
            offsets.append(struct.unpack_from("<I", data)[0])
        elif kind == _FORMAT and is_biff8:
            codes[data[:2]] = data[5:].decode("utf-16-le" if data[4] & 1 else "latin-1", "replace")
        elif kind == _FONT and is_biff8:
            # The format has no font number 4.
            weights += struct.unpack_from("<H", data, 6) * (2 if len(weights) == 3 else 1)
        elif kind == _STYLE and is_biff8:
            font = struct.unpack_from("<H", data)[0]
            is_bold = font < len(weights) and weights[font] >= _BOLD_WEIGHT
            pattern, colour = struct.unpack_from("<BB", data, 17)
            fill = str(colour & 0x7F) if pattern >> 2 else ""
            styles.append((data[8] & 0x0F, telling_format(codes.get(data[2:4], "")), is_bold, fill))
    if len(set(offsets)) < len(offsets):
        raise ValueError("two sheets start at one place")
    return [_scan(stream, offset, styles) for offset in offsets]


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that starts there, which may have charts nested in it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, position)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _scan(stream: bytes, offset: int, styles: Sequence[tuple[int, str, bool, str]]) -> SheetMetadata:
    metadata = SheetMetadata()
    for kind, data in _records(stream, offset):
        if kind == _SIZE and len(data) == 14:
            _, rows, _, columns = struct.unpack_from("<IIHH", data)
            if rows * columns > _LARGEST_SHEET:
                raise ValueError("a sheet declares more cells than the format has")
        if kind not in _CELLS:
            continue
        row, first = struct.unpack_from("<HH", data)
        for column, place in enumerate(range(4, len(data) - 2, 6) if kind == _NUMBERS else [4], first):
            metadata.height, metadata.width = max(metadata.height, row + 1), max(metadata.width, column + 1)
            style = struct.unpack_from("<H", data, place)[0]
            indent, telling, is_bold, fill = styles[style] if style < len(styles) else (0, "", False, "")
            if is_bold:
                metadata.bold.add((row, column))
            if fill:
                metadata.fills[row, column] = fill
            if indent:
                metadata.indents[row, column] = indent
            if telling:
                metadata.formats[row, column] = telling
        if kind == _FLAG_OR_ERROR and data[7]:
            metadata.faulty[row, first] = _ERRORS.get(data[6], "#N/A")
        elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
            metadata.faulty[row, first] = _ERRORS.get(data[8], "#N/A")
    return metadata


def _workbook_stream(content: bytes) -> bytes:
    with olefile.OleFileIO(io.BytesIO(content)) as file:
        stream: bytes = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
        # olefile stops at a stream's stated size, but calamine would follow a loop until memory ran out.
        has_stray_table = not file.num_difat_sectors and file.first_difat_sector <= olefile.MAXREGSECT
        if has_stray_table or _has_loop(file.fat) or _has_loop(file.minifat or ()):
            raise ValueError("the sectors form a loop")
    return stream


def _has_loop(following: Sequence[int]) -> bool:
    reached_from: dict[int, int] = {}
    for first in range(len(following)):
        sector = first
        while sector < len(following) and sector not in reached_from:
            reached_from[sector], sector = first, following[sector]
        if reached_from.get(sector) == first:
            return True
    return False


def is_encrypted(content: bytes) -> bool:
    """An .xlsx with a password is a compound file too. In an .xls, the record after the first says so."""
    if "EncryptedPackage".encode("utf-16-le") in content:
        return True
    return any(
        kind == 0x002F for (kind, _), _ in zip(_records(_workbook_stream(content), 0), range(4), strict=False)
    )
