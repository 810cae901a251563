"""What calamine does not tell about a sheet, whatever its format, and how that changes the grid."""

import re
from dataclasses import dataclass, field

from pert_robust_plugin.adapters.sheets.files.cells import Cell
from pert_robust_plugin.adapters.sheets.files.grid import Grid, Place
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


@dataclass
class SheetMetadata:
    height: int = 0
    width: int = 0
    """Of the cells that hold values, from A1. Calamine lays all of that area out in memory."""
    text_bytes: int = 0
    """At most this much text, once every cell has its own copy of what the file stores once."""
    faulty: dict[Place, Cell] = field(default_factory=dict)
    """Error values and formulas without a result, which calamine gives as blanks."""
    formats: dict[Place, str] = field(default_factory=dict)
    """As `telling_format` gives them."""
    indents: dict[Place, int] = field(default_factory=dict)
    row_levels: dict[int, int] = field(default_factory=dict)
    bold: set[Place] = field(default_factory=set)
    moving: set[Place] = field(default_factory=set)
    active: bool = False
    fills: dict[Place, str] = field(default_factory=dict)
    groups_are_outline: bool = False
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    """Only of an .ods: calamine has those of the other formats."""

    def add_to(self, grid: Grid) -> None:
        grid.indents, grid.row_levels = self.indents, self.row_levels
        grid.bold, grid.moving, grid.active = self.bold, self.moving, self.active
        grid.fills, grid.groups_are_outline = self.fills, self.groups_are_outline
        grid.merged = grid.merged or self.merged
        rows = grid.rows
        if self.faulty:
            width = max(len(rows[0]) if rows else 0, *(column + 1 for _, column in self.faulty))
            rows.extend([] for _ in range(max(row for row, _ in self.faulty) + 1 - len(rows)))
            for cells in rows:
                cells.extend([""] * (width - len(cells)))
        for (row, column), value in self.faulty.items():
            rows[row][column] = value
        for (row, column), telling in self.formats.items():
            cell = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
            if isinstance(cell, int | float) and not isinstance(cell, bool):
                rows[row][column] = _shown(cell, telling)


def telling_format(code: str) -> str:
    """What a number format adds to a number's meaning: "%", zeros such as "0000", " hours", or nothing."""
    code = code.split(";")[0]
    literal = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(code)).strip()
    digits = _LITERAL.sub("", code).strip()
    if "%" in digits:
        return "%"
    if re.fullmatch("00+", code):
        return code
    is_unit = literal == "%" or meanings("units", literal)
    return f" {literal}" if is_unit and re.fullmatch(r"[0#?.,]+|General", digits, re.IGNORECASE) else ""


def _shown(value: float, telling: str) -> Cell:
    if telling.isdigit():
        return f"{int(value):0{len(telling)}}" if float(value).is_integer() else value
    number = f"{value * 100 if telling == '%' else value:.12g}"
    # A fourth decimal keeps 1.125 from looking like a thousand and more.
    return number + "0" * bool(re.search(r"\.\d{3}$", number)) + telling
