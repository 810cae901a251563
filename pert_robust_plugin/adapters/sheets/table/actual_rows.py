"""A list in which each task has a row for its planned dates, and one below it for its actual dates."""

from pert_robust_plugin.adapters.sheets.files.cells import Cell, text_of
from pert_robust_plugin.adapters.sheets.grammar.headers import read_header, senses_of
from pert_robust_plugin.adapters.sheets.table.table import Table

_COLUMNS = 20


def kind_of_dates(cell: Cell) -> str:
    """ "planned" or "actual", if the cell says that and no more."""
    phrases = read_header(text_of(cell)).phrases
    senses = senses_of(phrases) if len(phrases) == 1 else ()
    return next((kind for kind in ("planned", "actual") if kind in senses), "")


def take_actual_rows(table: Table) -> list[int]:
    """Those rows, which are no tasks of their own."""
    rows = table.grid.rows
    for column in table.unread_columns[:_COLUMNS] if table.is_dated else ():
        if {*map(kind_of_dates, table.sample(column)[:2])} == {"planned", "actual"}:
            kinds = {row: kind_of_dates(rows[row][column]) for row in range(table.first_row, len(rows))}
            found = [
                row
                for row, kind in kinds.items()
                if (kinds.get(row - 1), kind) == ("planned", "actual")
                and table.name(row) in ("", table.name(row - 1))
                and not table.corrections.keeps(row)
            ]
            table.pass_over(found, "the actual dates of the task above", is_sure=True)
            return found
    return []
