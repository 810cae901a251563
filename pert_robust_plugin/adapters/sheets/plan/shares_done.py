"""How much of each task is done, from its remaining duration, its percent complete or its status."""

from collections.abc import Sequence

from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, quoted, text_of
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date
from pert_robust_plugin.adapters.sheets.grammar.durations import Units
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import means
from pert_robust_plugin.adapters.sheets.plan.optional_columns import parse_amount
from pert_robust_plugin.adapters.sheets.plan.task_durations import read_column
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table


def read_shares_done(
    table: Table, rows: Sequence[int], durations: list[float | None], units: Units
) -> list[float | None]:
    """None where the row does not say. A remaining duration above the whole one takes its place in `durations`."""
    shares = _percentages(table, rows)
    if "remaining" in table.columns and "duration" in table.columns:
        for place, left in enumerate(read_column(table, rows, "remaining", units)):
            if left and (whole := durations[place]):
                durations[place] = max(whole, left[0].minutes)
                shares[place] = 1 - left[0].minutes / max(whole, left[0].minutes)
    if "status" in table.columns:
        done = {cell for cell in {table.cell(row, "status") for row in rows} if _says_done(cell)}
        for place, row in enumerate(rows):
            # Beside a percentage that someone typed, the status is in doubt, and the task may still overrun.
            shares[place] = 1.0 if table.cell(row, "status") in done and not shares[place] else shares[place]
    return shares


def _says_done(cell: Cell) -> bool:
    """A date is that of "Completed At"."""
    return means(text_of(cell), "done") or text_of(cell) == "100%" or looks_like_date(cell)


def _percentages(table: Table, rows: Sequence[int]) -> list[float | None]:
    """Bare numbers are percentages if any is above 1, else shares."""
    if "percent_complete" not in table.columns:
        return [None] * len(rows)
    column = table.columns["percent_complete"]
    cells = {table.grid.rows[row][column] for row in rows}
    bare = {text_of(cell) for cell in cells if contents.is_number(cell) and "%" not in text_of(cell)}
    amounts = {float(text.replace(",", ".")) for text in bare}
    in_words = not contents.mostly(table.sample(column), contents.is_number)
    in_percent = any(amount > 1 for amount in amounts)
    if amounts - {0} == {1} and "%" in table.titles[column]:
        table.warn(
            "progress-guessed",
            f'In {table.label(column)}, 1 was read as finished. If it means 1%, write it with the "%".',
        )

    def share(cell: Cell) -> float | None:
        if not contents.filled(cell):
            return None
        if means(text_of(cell), "done"):
            return 1.0
        if not contents.is_number(cell) and (flag := contents.flag_in(cell)) is not None:
            return float(flag)
        if means(text_of(cell), "open") or (in_words and contents.is_words(cell)):
            return 0.0
        whole = 100 if in_percent or "%" in text_of(cell) else 1
        if not contents.is_number(cell) or parse_amount(cell) > whole:
            raise CellError(f"{quoted(cell)} is not a percentage from 0 to 100. Correct the cell.")
        return parse_amount(cell) / whole

    return table.parse_column(rows, column, share)
