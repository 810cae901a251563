"""What says when tasks run, in a list with no plain columns of start and finish dates."""

from pert_robust_plugin.adapters.sheets.files.cells import Cell
from pert_robust_plugin.adapters.sheets.grammar.dates import day_number, looks_like_date, split_range
from pert_robust_plugin.adapters.sheets.grammar.headers import LENGTHS, senses_of
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table

_ENDS = ("start", "finish")
_STAND_INS = (("baseline_start", "baseline_finish"), ("actual_start", "actual_finish"))
_COLUMNS_SEARCHED = 20


def find_planned_dates(table: Table) -> None:
    """A list with no planned dates goes by its baseline, or else by its actual dates."""
    columns, absent = table.columns, table.corrections.absent
    for stand_ins in _STAND_INS:
        if stand_ins[0] in columns and "start" not in {*columns, *absent}:
            for role, other in zip(_ENDS, stand_ins, strict=True):
                if other in columns and role not in absent:
                    columns.setdefault(role, columns[other])
    is_open_ended = "start" in columns and columns.keys().isdisjoint(("finish", "deadline", *LENGTHS))
    if is_open_ended and "actual_finish" in columns and "finish" not in absent:
        columns["finish"] = columns["actual_finish"]


def find_other_times(table: Table) -> None:
    """Both dates in one cell; and, where no links give the order, numbered days or weeks."""
    if table.is_dated or "start" in table.corrections.absent:
        return
    if not table.is_linked:
        _find_day_numbers(table)
    if table.day_columns:
        return
    has_tasks = not table.columns.keys().isdisjoint(("id", "name", "start"))
    own = [table.columns[role] for role in ("start", "duration") if role in table.columns]
    for column in own[:1] if "start" in table.named else [*own, *table.unread_columns[:_COLUMNS_SEARCHED]]:
        if not (cells := table.sample(column)):
            continue
        has_ranges = any(len(set(split_range(cell))) > 1 for cell in cells)
        are_dates = has_ranges and contents.mostly(
            cells, lambda cell: all(map(looks_like_date, split_range(cell)))
        )
        is_list = not table.is_linked and (has_tasks or has_ranges)
        if are_dates or (is_list and _names_periods(table, column, cells)):
            table.columns = {role: other for role, other in table.columns.items() if other != column}
            (table.columns if are_dates else table.day_columns).update(dict.fromkeys(_ENDS, column))
            return


def _find_day_numbers(table: Table) -> None:
    for role in _ENDS:
        offers = [column for column in table.unread_columns if role in table.headers[column].scores]
        for column in [table.columns[role]] if role in table.columns else offers:
            if (cells := table.sample(column)) and contents.mostly(
                cells, lambda cell: bool(day_number(cell))
            ):
                table.columns.pop(role, None)
                table.day_columns.setdefault(role, column)
        if "start" not in table.day_columns:
            return


def _names_periods(table: Table, column: int, cells: list[Cell]) -> bool:
    """ "Week 3" or "Weeks 3-4". Under the header "Week", bare numbers do too if they never fall."""
    firsts = [found for cell in cells if (found := day_number(split_range(cell)[0]))]
    if 2 * len(firsts) <= len(cells) or ("duration" in table.named and column == table.columns["duration"]):
        return False
    if all(len(word) > 2 or word.lower() == "w" for _, word in firsts):
        return True
    numbers = [number for number, _ in firsts]
    is_unit_alone = senses_of(table.headers[column].phrases) - {"number"} == {"unit"}
    return is_unit_alone and numbers == sorted(numbers) and numbers[0] <= 1 and len(set(numbers)) > 3
