"""Columns told by their cells alone, where their headers are not understood. Every guess is a warning."""

from collections.abc import Sequence

from pert_robust_plugin.adapters.earlier_results import unheaded_columns
from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, text_of
from pert_robust_plugin.adapters.sheets.files.grid import Grid
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date, readings
from pert_robust_plugin.adapters.sheets.grammar.durations import Units
from pert_robust_plugin.adapters.sheets.grammar.headers import POINTS, Header, read_header, senses_of
from pert_robust_plugin.adapters.sheets.grammar.links import LinkGrammar
from pert_robust_plugin.adapters.sheets.grammar.task_references import Names
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.columns import assign_roles
from pert_robust_plugin.adapters.sheets.table.corrections import Corrections
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Remedy, list_some

_ROWS = 2000
_COLUMNS = 50


def guess_columns(table: Table) -> None:
    """Fills the roles that the table lacks, where only one reading of the cells makes sense."""
    guessed = {} if table.has_links else _guess_links(table)
    if not table.has_lengths and table.has_links:
        guessed |= _guess_lengths(table)
    if not table.has_lengths or not table.is_schedule:
        guessed |= _guess_dates(table, _unread_columns(table))
    if not table.has_lengths and table.is_dated:
        guessed |= _guess_days(table)
    elif table.is_dated and table.columns.keys().isdisjoint(("finish", "deadline")):
        start = table.columns["start"]
        guessed |= _guess_dates(
            table, [column for column in _free_columns(table) if start < column <= start + 2]
        )
    guessed |= _guess_missing_point(table) or _guess_points_around(table)
    if guessed:
        readings = list_some([f"{table.label(column)} as {role}" for role, column in guessed.items()])
        table.warn(
            "column-guessed",
            f"No header says so, but going by the values, these were read: {readings}.",
            (),
            Remedy("Confirm or correct that with {option}, or add plainer headers.", "column", "ROLE=LETTER"),
        )


def guess_table(grid: Grid, corrections: Corrections) -> Table | None:
    """A table with no header, or one that is not understood: in the first used row, or above the first dates."""
    used = [number for number, row in enumerate(grid.rows[:_ROWS]) if row.count("") < len(row)]
    dated = [
        place for place, row in enumerate(used[:_COLUMNS]) if place and contents.has_two_dates(grid.rows[row])
    ]
    headed = [
        row
        for row in used[:_COLUMNS]
        if sum(bool(read_header(text_of(c)).scores) for c in grid.rows[row][:_COLUMNS]) > 1
    ]
    above_dates = [used[place - 1] for place in dated[:2]]
    is_title = bool(used) and len(grid.rows[used[0]]) - grid.rows[used[0]].count("") == 1
    tried = [*above_dates, *headed[:1], *used[:1]] if is_title else [*used[:1], *above_dates, *headed[:1]]
    for first in dict.fromkeys(tried):
        titles = [text_of(cell) for cell in grid.rows[first]]
        if any(map(contents.is_length, grid.rows[first])) or contents.has_two_dates(grid.rows[first]):
            if first != used[0]:
                continue
            table = Table(grid, None, [""] * len(titles), [Header({})] * len(titles), corrections=corrections)
            rows = [{c: text_of(cell) for c, cell in enumerate(row) if cell != ""} for row in _rows(table)]
            table.result_columns = set(unheaded_columns(rows).values())
        else:
            table = Table(
                grid, first, titles, [read_header(title) for title in titles], corrections=corrections
            )
        assign_roles(table)
        guess_columns(table)
        if table.has_lengths and (table.has_links or table.is_dated or corrections.columns):
            return table
    return None


def _guess_dates(table: Table, among: list[int]) -> dict[str, int]:
    """The first two columns of dates, if the second is never before the first; or the only one, beside durations."""
    if table.layout.name or not table.corrections.absent.isdisjoint(("start", "finish")):
        return {}
    free = [
        c
        for c in among
        if (cells := table.sample(c))
        and contents.mostly(cells, looks_like_date)
        and not senses_of(table.headers[c].phrases) & {"other", "actual"}
    ]
    lacking = [role for role in ("start", "finish") if role not in table.columns]
    found = dict(zip(lacking, free, strict=False))
    if table.length_columns and list(found) == ["start"] and "finish" in lacking:
        table.columns |= found
        return found
    if len(found) < len(lacking):
        return {}
    ends = [(table.columns | found)[role] for role in ("start", "finish")]
    both = ([row[column] for column in ends] for row in _rows(table))
    pairs = [[readings(cell) for cell in pair] for pair in both if all(map(looks_like_date, pair))]
    in_order = sum(
        any(str(start[o]) <= str(end[o]) for o in start.keys() & end.keys()) for start, end in pairs
    )
    if len(pairs) < 2 or in_order < 0.9 * len(pairs):
        return {}
    table.columns |= found
    return found


def _guess_days(table: Table) -> dict[str, int]:
    """Beside starts alone, a column of lengths that names their unit in its header or its cells."""
    for column in _free_columns(table):
        cells = table.sample(column)
        has_unit = table.headers[column].unit or not any(map(contents.is_number, cells))
        if cells and has_unit and contents.mostly(cells, contents.is_length):
            table.columns["duration"] = column
            return {"duration": column}
    return {}


def _rows(table: Table) -> list[list[Cell]]:
    return table.grid.rows[table.first_row : table.first_row + _ROWS]


def _unread_columns(table: Table) -> list[int]:
    return [column for column in table.unread_columns if column < _COLUMNS]


def _free_columns(table: Table) -> list[int]:
    """Those whose header does not say that they hold something else."""
    headers = ((column, table.headers[column]) for column in _unread_columns(table))
    return [
        column
        for column, header in headers
        if not header.scores and not senses_of(header.phrases) & {"other", "actual"}
    ]


def _direction(table: Table, key: int, column: int) -> str | None:
    """ "predecessors" if the column lists other tasks, mostly earlier ones. Plain numbers prove nothing."""
    rows = _rows(table)
    cells = [(text_of(row[key]), row[column]) for row in rows if contents.filled(row[column])]
    if all(contents.is_number(cell) and "," not in text_of(cell) for _, cell in cells):
        return None
    names = Names(text_of(row[key]) for row in rows)
    grammar, steps = LinkGrammar(names, Units()), []
    for owner, cell in cells:
        try:
            found = grammar.parse(cell, owner)
        except CellError:
            return None
        if cell == rows[0][column] and not any(reference.known for reference in found):
            continue  # Beside the first task, this is a word for "none".
        if not owner or not all(reference.known and reference.task != owner for reference in found):
            return None
        steps += [names.position[reference.task] < names.position[owner] for reference in found]
    back = sum(steps) / len(steps) if steps else 0.5
    return "predecessors" if back >= 0.75 else "successors" if back <= 0.25 else None


def _guess_links(table: Table) -> dict[str, int]:
    free = _free_columns(table)
    keys = [table.columns[role] for role in ("id", "wbs", "name") if role in table.columns] + free[:2]
    for key in keys:
        roles = {column: _direction(table, key, column) for column in free if column != key}
        for role in ("predecessors", "successors"):
            found = [column for column in roles if roles[column] == role]
            if found and found[-1] - found[0] == len(found) - 1:
                table.link_columns[role] = found
                if key in free:
                    table.columns["id"] = key
                    return {"id": key, role: found[0]}
                return {role: found[0]}
    return {}


def _guess_lengths(table: Table) -> dict[str, int]:
    """The only column of numbers, or the only three if they rise from left to right."""
    numeric = []
    for column in _free_columns(table):
        cells = table.sample(column)
        if (
            cells
            and all(map(contents.is_length, cells))
            and not (len(cells) > 3 and contents.counts_rows(cells))
        ):
            numeric.append(column)
    is_three_points = len(numeric) == 3 and _rise(table, numeric)
    roles = POINTS if is_three_points else ("duration",) if len(numeric) == 1 else ()
    found = dict(zip(roles, numeric, strict=False))
    if found and (table.columns.keys() & {"id", "name", "from"} or min(_free_columns(table)) < numeric[0]):
        table.columns |= found
        return found
    return {}


def _guess_missing_point(table: Table) -> dict[str, int]:
    """One of three estimates, beside the two that are understood."""
    columns = table.columns
    missing = [role for role in POINTS if role not in columns]
    if len(missing) != 1 or (missing == ["likely"] and "duration" in columns):
        return {}
    for column in _unread_columns(table):
        trial = [columns.get(role, column) for role in POINTS]
        is_in_place = max(trial) - min(trial) == 2 and (missing == ["likely"] or trial == sorted(trial))
        is_free = column in _free_columns(table) or trial[0] < column < trial[2]
        if is_in_place and is_free and _rise(table, trial):
            columns[missing[0]] = column
            return {missing[0]: column}
    return {}


def _guess_points_around(table: Table) -> dict[str, int]:
    """Three rising columns: "Duration" merged over all of them, or "Normal" between unknown headers."""
    own = table.columns.get("duration")
    if own is None or len(table.length_columns) > 1 or "duration" in table.named:
        return {}
    is_middle = table.headers[own].scores.keys() & {"likely", "expected"}
    trial = [own + step - bool(is_middle) for step in range(3)]
    free = [column for column in _free_columns(table) if is_middle or not table.titles[column]]
    if is_middle and own > 0 and "early" in senses_of(table.headers[own - 1].phrases):
        # "Late" is a result of the critical path method, except in "Early, Likely, Late".
        free += [column for column in _unread_columns(table) if not table.headers[column].scores]
    if not set(trial) <= {own, *free} or not _rise(table, trial):
        return {}
    del table.columns["duration"]
    found = dict(zip(POINTS, trial, strict=True))
    table.columns |= found
    return found


def _rise(table: Table, columns: Sequence[int]) -> bool:
    numbers = table.figures(columns)
    return len(numbers) > 1 and all(row == sorted(row) for row in numbers)
