"""Dates and week numbers that are merged down over several tasks."""

from dataclasses import replace

from pert_robust_plugin.adapters.sheets.table.table import Table


def share_merged_dates(table: Table) -> None:
    """Each named row beside a merged date gets it. Linked tasks would share that time, not each take all of it."""
    if table.is_linked:
        return
    grid, columns = table.grid, {*table.date_columns, *table.day_columns.values()}
    rows = list(grid.rows)
    for (top, column), (bottom, _) in grid.merged:
        if column in columns and top >= table.first_row:
            for row in filter(table.name, range(top + 1, min(bottom + 1, len(rows)))):
                rows[row] = [*rows[row][:column], rows[top][column], *rows[row][column + 1 :]]
    table.grid = replace(grid, rows=rows)
