"""Activity-on-arrow tables: which columns hold the events between which each task runs."""

import re

from pert_robust_plugin.adapters.sheets.files.cells import text_of
from pert_robust_plugin.adapters.sheets.grammar.headers import LINKS, SURE
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table

ARROW = re.compile(r"\(?\s*(\d+|[A-Za-z])\s*(?:-+>?|[–—→,;])\s*(\d+|[A-Za-z])\s*\)?")


def find_arrows(table: Table) -> None:
    """Keeps or sets the columns "from" and "to", or "arrow", where they are what links the tasks."""
    columns = table.columns
    ends = [table.titles[columns[role]] for role in ("from", "to") if role in columns]
    in_alphabet = "I" in ends and {"H", "K"} <= set(table.titles)
    if table.link_columns or len(ends) < 2 or in_alphabet:
        columns.pop("from", None)
        columns.pop("to", None)
    if _links_are_events(table):
        columns["from"], columns["to"] = table.all_link_columns
        table.link_columns = {}
    elif table.has_links:
        return
    elif (column := _column_of_arrows(table)) is not None:
        columns["arrow"] = column
    elif events := _start_and_end_events(table):
        columns["from"], columns["to"] = events


def _links_are_events(table: Table) -> bool:
    """Every task has one "Predecessor" and one "Successor", in numbers that are no task's ID."""
    if table.named & {*LINKS} or len(table.link_columns) != 2 or len(table.all_link_columns) != 2:
        return False
    keys = [table.sample(table.columns[role]) for role in ("id", "wbs", "name") if role in table.columns]
    lengths = [table.sample(column) for column in table.length_columns[:1]]
    tails, heads = (table.sample(column) for column in table.all_link_columns)
    is_full = bool(lengths) and len(tails) == len(heads) == len(lengths[0]) > 1
    return (
        is_full
        and all(map(contents.is_whole, tails + heads))
        and not any(contents.is_whole(key) for cells in keys for key in cells)
    )


def _column_of_arrows(table: Table) -> int | None:
    for column, header in enumerate(table.headers):
        is_key = column < 3 or header.scores.keys() & {"id", "name", "from"}
        cells = table.sample(column) if is_key and column not in table.length_columns else []
        arrows = [match.groups() for cell in cells if (match := ARROW.fullmatch(text_of(cell)))]
        if any(tail == head for tail, head in arrows):
            continue  # "1-1" numbers the first task of the first phase.
        if {tail for tail, _ in arrows} & {head for _, head in arrows} and 5 * len(arrows) >= 4 * len(cells):
            return column
    return None


def _start_and_end_events(table: Table) -> list[int]:
    """ "Start" and "End" may also be day numbers, which differ by the duration."""
    events = [
        column
        for role in ("start", "finish")
        for column, header in enumerate(table.headers)
        if header.scores.get(role, 0) >= SURE and not header.unit and column not in table.columns.values()
    ]
    if len(events) != 2 or not table.length_columns:
        return []
    rows = list(zip(*(table.sample(column) for column in (*events, table.length_columns[0])), strict=False))
    if not all(contents.is_whole(begin) and contents.is_whole(end) for begin, end, _ in rows):
        return []
    numbers = [[float(text_of(cell)) for cell in row] for row in rows if contents.is_whole(row[2])]
    like_days = sum(end - begin - length in (0, -1) for begin, end, length in numbers)
    starts, ends = ({text_of(row[side]) for row in rows} for side in (0, 1))
    return events if 2 * like_days < len(numbers) and len(starts - ends) == 1 else []
