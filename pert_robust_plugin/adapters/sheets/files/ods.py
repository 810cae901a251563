"""The metadata of the sheets in an .ods."""

import re
import zipfile
from typing import Any, NamedTuple

from lxml import etree

from pert_robust_plugin.adapters.sheets.files.cells import Uncalculated
from pert_robust_plugin.adapters.sheets.files.grid import check_area, check_text
from pert_robust_plugin.adapters.sheets.files.metadata import SheetMetadata, telling_format

_ODF = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_TABLE, _OFFICE, _STYLE, _FO = (_ODF % part for part in ("table", "office", "style", "xsl-fo-compatible"))
_TEXT = _ODF % "text"
_UNIT_SHOWN = re.compile(r"\d ?([^\W\d][\w .]*)$")
_MOST_REPEATS = 10_000
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


class _Style(NamedTuple):
    margin: int = 0
    is_bold: bool = False
    fill: str = ""


def sheet_metadata(name: str, archive: zipfile.ZipFile) -> dict[str, SheetMetadata]:
    """By sheet. A few bytes can repeat a cell a billion times, so the extent is checked on the way."""
    sheets: dict[str, SheetMetadata] = {}
    styles: dict[str, _Style] = {}
    metadata, row, cells = SheetMetadata(), 0, 0
    tags = (f"{_STYLE}style", f"{_TABLE}table-row", f"{_TABLE}table")
    with archive.open("content.xml") as content:
        for _, element in etree.iterparse(content, tag=tags, resolve_entities=False, no_network=True):
            if element.tag == tags[0]:
                styles[element.get(f"{_STYLE}name")] = _style_of(element)
            elif element.tag == tags[1]:
                row = _scan_row(element, row, metadata, styles)
            else:
                sheet = element.get(f"{_TABLE}name", "")
                cells = check_area(f'{name}, sheet "{sheet}"', metadata.height, metadata.width, cells)
                check_text(name, metadata.text_bytes)
                sheets[sheet], metadata, row = metadata, SheetMetadata(), 0
            element.clear()
    return sheets


def _style_of(element: Any) -> _Style:
    said = {key: value for part in element for key, value in part.items()}
    margin = re.match(r"\d*\.?\d+", said.get(f"{_FO}margin-left", ""))
    return _Style(
        round(float(margin[0]) * 100) if margin else 0,
        said.get(f"{_FO}font-weight") == "bold",
        said.get(f"{_FO}background-color", "").removeprefix("transparent"),
    )


def _scan_row(element: Any, row: int, metadata: SheetMetadata, styles: dict[str, _Style]) -> int:
    """Returns the number of the next row."""
    next_row, column = row + int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
    for cell in element:
        next_column = column + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        typed, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
        if typed or formula:
            metadata.height, metadata.width = next_row, max(metadata.width, next_column)
            spaces = sum(int(run.get(f"{_TEXT}c", 1)) for run in cell.iter(f"{_TEXT}s"))
            shown = "".join(cell.itertext())
            metadata.text_bytes += (len(shown) + spaces) * (next_row - row) * (next_column - column)
            if cell.get(_CALC_TYPE) == "error":
                metadata.faulty[row, column] = shown
            elif not typed and len(cell) == 0:
                metadata.faulty[row, column] = Uncalculated("=?")
            elif typed == "float" and (unit := _UNIT_SHOWN.search(shown[-40:])):
                _note_format(metadata, range(row, next_row), range(column, next_column), unit[1])
            style = styles.get(cell.get(f"{_TABLE}style-name"), _Style())
            if style.margin:
                metadata.indents[row, column] = style.margin
            if style.is_bold:
                metadata.bold.add((row, column))
            if style.fill:
                metadata.fills[row, column] = style.fill
            if (spanned := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                metadata.merged.append(((row, column), (row + spanned - 1, column)))
        column = next_column
    return next_row


def _note_format(metadata: SheetMetadata, rows: range, columns: range, unit: str) -> None:
    if len(rows) * len(columns) <= _MOST_REPEATS and (telling := telling_format(f'0 "{unit}"')):
        metadata.formats.update({(row, column): telling for row in rows for column in columns})
