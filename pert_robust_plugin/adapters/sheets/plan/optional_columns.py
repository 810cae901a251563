"""The optional columns: resources, deadlines, baselines, constraints, flags and weights."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from functools import partial
from typing import Any

from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, quoted, text_of
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings
from pert_robust_plugin.adapters.sheets.plan.timing import Timing
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Assignment, Constraint, ConstraintType, Remedy
from pert_robust_plugin.model.task_fields import TaskFields

_RESOURCE = re.compile(r"\s*([^\[\],;\n]+)(?:\[([^\]]*)\])?")


def read_details(table: Table, rows: Sequence[int], timing: Timing) -> dict[str, Sequence[Any]]:
    """By field of `Task`, a value for each row. Only the fields that the table has."""
    parsers: dict[str, tuple[str, Callable[[Cell], object]]] = {
        "uid": ("uid", lambda cell: int(float(text_of(cell))) if contents.is_whole(cell) else None),
        "active": ("active", partial(parse_flag, blank=True)),
        "commit": ("commit", parse_flag),
        "weight": ("weight", _weight),
        "resource": ("assignments", _assignments),
    }
    fields: dict[str, Sequence[Any]] = {
        field: table.parse_column(rows, table.columns[role], parser)
        for role, (field, parser) in parsers.items()
        if role in table.columns
    }
    if "deadline" in table.columns:
        fields["deadline"] = _moments(rows, timing.dates["deadline"], timing.working.as_finish)
    for role, moment in (("baseline_start", timing.working.as_start), ("baseline_finish", timing.as_finish)):
        if role in table.columns:
            fields[role] = _moments(rows, timing.dates[role], moment)
    if "wbs" in table.columns:
        fields["wbs"] = [table.text(row, "wbs") for row in rows]
    titled = [
        (title, column)
        for column, title in enumerate(table.titles)
        if title and column not in table.result_columns
    ]
    places = dict(reversed(titled))
    fields["fields"] = [TaskFields(places, table.grid.rows[row]) for row in rows]
    if "constraint_type" in table.columns:
        fields["constraints"] = _constraints(table, rows, timing)
    return fields


def _moments(
    rows: Sequence[int], days: Mapping[int, date], moment: Callable[[date], datetime]
) -> list[datetime | None]:
    return [moment(days[row]) if row in days else None for row in rows]


def parse_flag(cell: Cell, blank: bool = False) -> bool:
    if (flag := contents.flag_in(cell)) is not None:
        return flag
    if contents.filled(cell):
        raise CellError(f"{quoted(cell)} is neither yes nor no. Correct the cell.")
    return blank


def parse_amount(cell: Cell) -> float:
    text = text_of(cell)
    amount = float(text.replace(",", ".").rstrip("% ")) if contents.is_number(text) else math.nan
    if not 0 <= amount < math.inf:
        raise CellError(f"{quoted(cell)} is not a number of zero or more. Correct the cell.")
    return amount


def _weight(cell: Cell) -> float | None:
    return parse_amount(cell) if contents.filled(cell) else None


def _assignments(cell: Cell) -> tuple[Assignment, ...]:
    """ "Crane, Mason[50%]". A quantity in the brackets, such as [20 tons], marks a material."""
    units: dict[str, float] = {}
    for name, amount in _RESOURCE.findall(str(cell) if isinstance(cell, str) else text_of(cell)):
        if contents.filled(name) and (not amount or contents.is_number(amount)):
            share = float(amount.replace(",", ".").rstrip("% ")) if amount else 1.0
            units[text_of(name)] = share / 100 if "%" in amount else share
    return tuple(Assignment(name, share) for name, share in units.items() if 0 < share < math.inf)


def _constraint_type(cell: Cell) -> ConstraintType | None:
    found = meanings("constraints", text_of(cell))
    if not found and contents.filled(cell):
        raise CellError(
            f'{quoted(cell)} is not a constraint type. Write one such as "Start No Earlier Than".'
        )
    return ConstraintType.__members__.get(found[0]) if found else None


def starts_on_its_date(constraint_type: Cell) -> bool:
    return not {"MUST_START_ON", "START_NO_EARLIER_THAN"}.isdisjoint(
        meanings("constraints", text_of(constraint_type))
    )


def _constraints(table: Table, rows: Sequence[int], timing: Timing) -> list[tuple[Constraint, ...]]:
    column = table.columns["constraint_type"]
    kinds = table.parse_column(rows, column, _constraint_type)
    constraints: list[tuple[Constraint, ...]] = []
    for place, kind in enumerate(kinds):
        if kind is None or kind is ConstraintType.AS_LATE_AS_POSSIBLE:
            constraints.append((Constraint(kind),) if kind else ())
            continue
        side = "finish" if "FINISH" in kind.name else "start"
        day = timing.dates["constraint_date"].get(rows[place]) or timing.dates[side].get(rows[place])
        if day is None:
            raise table.grid.error(
                rows[place],
                column,
                f'"{kind}" needs a date and a project start.',
                Remedy("Add a Constraint Date, and {option}.", "start"),
            )
        moment = timing.working.as_finish(day) if side == "finish" else timing.working.as_start(day)
        constraints.append((Constraint(kind, moment),))
    return constraints
