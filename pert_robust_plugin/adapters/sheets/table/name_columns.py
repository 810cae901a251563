"""Where the tasks' names stand: under a header that does not say so, or in a column for each level."""

import re

from pert_robust_plugin.adapters.sheets.files.cells import Cell, fold
from pert_robust_plugin.adapters.sheets.grammar.headers import SURE, senses_of
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.actual_rows import kind_of_dates
from pert_robust_plugin.adapters.sheets.table.table import Table

_ROWS = 500
_COLUMNS = 30
_FEW = 5
_NAME_LIKE = ("name", "milestone", "summary", "wbs", "outline_level")


def find_names(table: Table) -> None:
    """Sets the table's "name" column if it has none, and its `name_columns`."""
    rows = table.grid.rows[table.first_row :][:_ROWS]
    timed = table.timed_columns
    tasks = [row for row in rows if any(contents.filled(row[column]) for column in timed)]
    free = [column for column in table.unread_columns[:_COLUMNS] if _may_hold_names(table, column)]
    own = table.columns.get("name")
    if own is not None and own + 1 in free and not table.titles[own + 1] and "id" not in table.columns:
        # One header is merged over the tasks' numbers and their names.
        numbered = [row for row in tasks if contents.is_number(row[own]) and contents.is_words(row[own + 1])]
        if "name" not in table.named and 2 * len(numbered) > len(tasks):
            table.columns |= {"id": own, "name": own + 1}
    if own is not None and "name" not in table.named and not table.has_links and _repeats(tasks, own):
        # The only column headed like names holds the phases, and the tasks stand under some other word.
        between = (column for column in free if own < column < min(timed))
        for column in [c for c in between if all(row[c] != "" for row in tasks) and not _repeats(tasks, c)][
            :1
        ]:
            table.columns["name"], table.name_columns = column, [own, column]
    if "name" not in table.columns and "name" not in table.corrections.absent:
        variety = {
            column: len({row[column] for row in tasks if contents.is_words(row[column])}) for column in free
        }
        # Remarks stand to the right, and are as varied as names.
        before = [column for column in free if column < max(timed) and 4 * variety[column] > len(tasks)]
        if not before and not table.has_links:
            before = [column for column in free if 2 * variety[column] > len(tasks)]
        if before:
            table.columns["name"] = max(
                before, key=lambda column: (2 * variety[column] > len(tasks), -column)
            )
    if (own := table.columns.get("name")) is None or table.name_columns:
        return
    free = [column for column in free if column != own]
    stems = {column: re.sub(r"[\d\s]", "", fold(table.titles[column])) for column in (own, *free)}
    others = [column for column in free if stems[column] == stems[own] != ""]
    others = others or [column for column in free if _names_the_rest(table, column, rows)]
    table.name_columns = sorted([own, *others]) if others else []


def _repeats(tasks: list[list[Cell]], column: int) -> bool:
    values = {row[column] for row in tasks}
    return "" not in values and 2 * len(values) <= len(tasks) > _FEW


def _may_hold_names(table: Table, column: int) -> bool:
    header, cells = table.headers[column], table.sample(column)
    is_other = any(score >= SURE for role, score in header.scores.items() if role not in _NAME_LIKE)
    is_other = is_other or "other" in senses_of(header.phrases)
    is_words = bool(cells) and contents.mostly(cells, contents.is_words)
    return not is_other and is_words and not contents.mostly(cells, lambda cell: bool(kind_of_dates(cell)))


def _names_the_rest(table: Table, column: int, rows: list[list[Cell]]) -> bool:
    """It has words where a task has no name."""
    own, timed = table.columns["name"], table.timed_columns
    unnamed = [row for row in rows if row[own] == "" and contents.is_words(row[column])]
    is_beside = column < max(own, min(timed)) or "name" in table.headers[column].scores
    return is_beside and any(contents.filled(row[other]) for row in unnamed for other in timed)
