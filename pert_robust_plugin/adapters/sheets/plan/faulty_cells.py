"""Cells that cannot be read, and that the list can do without: they count as blank, with a warning."""

from collections.abc import Sequence

from pert_robust_plugin.adapters.sheets.grammar.headers import POINTS
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.task_dates import are_slips
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import list_some

_NEVER_NEEDED = ("percent_complete", "resource", "uid")


def allow_faults(table: Table, rows: Sequence[int], dates: Dates) -> None:
    """In a list of dated tasks, the dates say when each runs. Nothing stands in for an estimate."""
    starts, finishes = dates["start"].keys(), dates["finish"].keys()
    placed = starts | finishes if 2 * len(starts) > len(rows) else set()
    table.dispensable = dict.fromkeys(table.read_columns, placed)
    for role, column in table.columns.items():
        if role in _NEVER_NEEDED:
            table.dispensable[column] = range(len(table.grid.rows))
        elif role in (*POINTS, "unit"):
            table.dispensable[column] = ()
        elif role == "duration" and (table.is_linked or not placed):
            table.dispensable[column] = starts & finishes


def warn_of_faults(table: Table, rows: int) -> None:
    for column, faults in table.faults.items():
        first = faults[min(faults)]
        if column == table.columns.get("percent_complete") and not (
            table.is_dated or are_slips(len(faults), rows)
        ):
            raise first
        if column not in (table.columns.get("resource"), table.columns.get("uid")):
            numbers = list_some([str(row + 1) for row in sorted(faults)])
            problem = f"{table.label(column)} could not be read in row {numbers}, and was taken as blank."
            why = first.problem.removeprefix(f"{table.grid.title}, ")
            table.warn("cells-not-read", f"{problem} In {why}", (), *first.remedies)
