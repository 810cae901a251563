"""A list in which each task has a row for its planned dates, and one below it for its actual dates."""

from pert_robust_plugin.adapters.sheets.files.cells import Cell, text_of
from pert_robust_plugin.adapters.sheets.grammar.headers import read_header, senses_of
from pert_robust_plugin.adapters.sheets.table.table import Table

_COLUMNS = 20
_FEW = 3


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
    found = [
        row for row in _unmarked(table) if not (table.corrections.keeps(row) or table.corrections.skips(row))
    ]
    table.pass_over(found, "taken for the actual dates of the task above, which then cannot overrun")
    return found


def _unmarked(table: Table) -> list[int]:
    """Every task has one nameless row below it, which is neither another person's share nor a later stint."""
    if not table.is_dated or "name" not in table.columns:
        return []
    dated = [row for row in range(table.first_row, len(table.grid.rows)) if table.has_date(row)]
    seconds = dated[1::2]
    are_pairs = len(seconds) >= _FEW and dated[::2] == [row - 1 for row in seconds]
    if not are_pairs or any(table.name(row) or not table.name(row - 1) for row in seconds):
        return []

    def adds(row: int, role: str) -> bool:
        return table.text(row, role) not in ("", table.text(row - 1, role))

    is_other_work = any(adds(row, role) for row in seconds for role in ("id", "resource"))
    return [] if is_other_work or 2 * sum(adds(row, "start") for row in seconds) > len(seconds) else seconds
