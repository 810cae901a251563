"""Which column identifies the tasks: the one to which the link cells refer."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import islice

from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, text_of
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date, readings
from pert_robust_plugin.adapters.sheets.grammar.durations import Units
from pert_robust_plugin.adapters.sheets.grammar.headers import LINKS, PLAIN, senses_of
from pert_robust_plugin.adapters.sheets.grammar.links import LinkGrammar
from pert_robust_plugin.adapters.sheets.grammar.task_references import Names
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import PlanError, Remedy

_SAMPLE = 150
_FEW = 3


@dataclass(frozen=True)
class _Candidate:
    column: int | None
    """None where the rows are simply counted."""
    keys: dict[int, str]
    resolved: dict[tuple[int, int], tuple[int, ...]]
    """For each sampled link cell that makes sense: the rows to which it refers."""
    counted: str = ""
    """How the rows are counted."""


def choose_keys(table: Table, rows: list[int], units: Units) -> dict[int, str]:
    """The ID of each row. Sets the table's "id" column, and its "name" column to go with it."""
    cells = ((row, column, table.grid.rows[row][column]) for row in rows for column in table.all_link_columns)
    links = list(
        islice((link for link in cells if contents.filled(link[2]) and text_of(link[2]) != "0"), _SAMPLE)
    )
    tried: list[_Candidate] = []
    for column in _key_columns(table):
        is_name = column == table.columns.get("name")
        keys = {row: table.name(row) if is_name else text_of(table.grid.rows[row][column]) for row in rows}
        tried.append(_try(column, keys, links, units))
        is_plain = _id_score(table, tried[-1]) >= PLAIN or column in _hinted(table)
        if "id" in table.named or not links or (is_plain and len(tried[-1].resolved) == len(links)):
            break
    chosen = _best(table, tried, len(links))
    if chosen is None or _is_doubtful(table, chosen, len(links)):
        chosen = _by_counting(table, rows, links, units, chosen)
    if _are_not_links(table, chosen, links):
        _set_links_aside(table, links[0])
        return choose_keys(table, rows, units)
    if chosen.counted and links:
        table.warn(
            "row-numbers-as-ids",
            f"No column holds the IDs to which the links refer, so they were read as row numbers, {chosen.counted}. "
            "If they count otherwise, add an ID column.",
        )
    return _adopt(table, chosen, tried)


def _are_not_links(table: Table, chosen: _Candidate, links: list[tuple[int, int, Cell]]) -> bool:
    """A list with dates can do without a column of remarks, or of row numbers that its dates contradict."""
    is_timed = table.is_dated and not table.columns.keys().isdisjoint(("finish", "deadline"))
    if (
        not is_timed
        or len(links) < _FEW
        or table.layout.relations
        or not table.named.isdisjoint((*LINKS, "id"))
    ):
        return False
    if 2 * len(chosen.resolved) < len(links):
        return True
    overlaps = _overlaps(table, chosen) if chosen.counted else []
    return len(overlaps) >= _FEW and 2 * sum(overlaps) > len(overlaps)


def _overlaps(table: Table, candidate: _Candidate) -> list[bool]:
    """For each plain link between dated tasks, whether the second starts before the first is done."""
    before = table.link_columns.get("predecessors", ())
    pairs = [
        (table.cell(others[0], "finish"), table.cell(row, "start"))
        for (row, column), others in candidate.resolved.items()
        if column in before and others and contents.is_whole(table.grid.rows[row][column])
    ]
    days = [[readings(cell) for cell in pair] for pair in pairs if all(map(looks_like_date, pair))]
    return [
        all(_is_after(end[order], start[order]) for order in end.keys() & start.keys()) for end, start in days
    ]


def _is_after(one: date, other: date) -> bool:
    are_timed = isinstance(one, datetime) and isinstance(other, datetime)
    return one > other if are_timed else one.toordinal() > other.toordinal()


def _set_links_aside(table: Table, first: tuple[int, int, Cell]) -> None:
    why = "most of its cells name no task of this list"
    table.ignored |= dict.fromkeys(table.all_link_columns, why)
    role = next(iter(table.link_columns))
    table.link_columns, table.link_details = {}, {}
    table.warn(
        "column-not-read",
        f"{table.label(first[1])} was not used: {why}, so only the dates say when tasks run.",
        (),
        Remedy(
            "Add the column of IDs that it refers to, or insist with {option}.",
            "column",
            table.choice(role, first[1]),
        ),
    )


def _is_doubtful(table: Table, chosen: _Candidate, links: int) -> bool:
    """The plainer a column's header, the fewer links have to fit it before row numbers are tried."""
    if "id" in table.named or table.layout.relations:
        return False
    if _id_score(table, chosen):
        return links > 2 and 5 * len(chosen.resolved) < links
    is_names = chosen.column is not None and "name" in table.headers[chosen.column].scores
    return len(chosen.resolved) < (links / 2 if is_names else links)


def _hinted(table: Table) -> list[int]:
    """ "Unique ID Predecessors" and "WBS Predecessors" say to which column they refer."""
    senses = senses_of(
        phrase for column in table.all_link_columns for phrase in table.headers[column].phrases
    )
    roles = [role for role, sense in (("uid", "unique"), ("wbs", "wbs")) if sense in senses]
    return [table.columns[role] for role in roles if role in table.columns]


def _key_columns(table: Table) -> list[int]:
    if "id" in table.named:
        return [table.columns["id"]]
    if "id" in table.corrections.absent:
        return []
    found = _hinted(table) + [table.columns[role] for role in ("id", "uid", "wbs") if role in table.columns]
    free = table.unread_columns
    found += [column for column in free if "id" in table.headers[column].scores][:3]
    names = [column for column in free if "name" in table.headers[column].scores][:3]
    names += [table.columns["name"]] if "name" in table.columns else []
    names = sorted(names) if table.has_links else names[-1:]
    found += [column for column in names if column != table.columns.get("arrow")]
    found += [column for column in free if column < max(table.all_link_columns, default=0)][:4]
    return [column for column in dict.fromkeys(found) if table.sample(column)]


def _try(
    column: int | None, keys: dict[int, str], links: list[tuple[int, int, Cell]], units: Units
) -> _Candidate:
    rows = {key: row for row, key in reversed(keys.items())}
    names = Names(keys.values())
    grammar = LinkGrammar(names, units)
    resolved = {}
    for row, link_column, cell in links:
        try:
            references = grammar.parse(cell, keys[row])
        except CellError:
            continue
        # "1.2" can be read as tasks 1 and 2, but that is no evidence against a column that has 1.2.
        is_split = not names.dotted and re.fullmatch(r"\d+(?:\.\d*[1-9]\d*)+(?:[,; ].*)?", text_of(cell))
        if not is_split and all(found.known and found.task != keys[row] for found in references):
            resolved[row, link_column] = tuple(rows[found.task] for found in references)
    return _Candidate(column, keys, resolved)


def _best(table: Table, tried: list[_Candidate], links: int) -> _Candidate | None:
    if not tried:
        return None
    first = tried[0]
    most = max(tried, key=lambda candidate: len(candidate.resolved))
    # A few wrong links must not hand the choice to a column that happens to hold those numbers.
    chosen = first if 5 * len(first.resolved) >= 4 * len(most.resolved) else most
    if _id_score(table, chosen) >= PLAIN:
        return chosen
    for other in tried:
        is_rival = _id_score(table, other) > 0 or other.column == table.columns.get("name")
        if is_rival and len(other.resolved) == links and other.resolved != chosen.resolved:
            if len(chosen.resolved) < links:
                return other
            overlaps = [sum(_overlaps(table, own)) for own in (chosen, other)]
            if overlaps[0] != overlaps[1]:
                return other if overlaps[1] < overlaps[0] else chosen
            columns = [chosen.column or 0, other.column or 0]
            raise PlanError(
                f"{table.grid.title}: the links could refer to {' or to '.join(map(table.label, columns))}.",
                Remedy(
                    "Choose one with {option}.",
                    "column",
                    "id=LETTER",
                    tuple(table.choice("id", c) for c in columns),
                ),
            )
    return chosen


def _id_score(table: Table, candidate: _Candidate) -> int:
    return 0 if candidate.column is None else table.headers[candidate.column].scores.get("id", 0)


def _by_counting(
    table: Table,
    rows: list[int],
    links: list[tuple[int, int, Cell]],
    units: Units,
    fallback: _Candidate | None,
) -> _Candidate:
    """Smartsheet, and a table pasted from Project, refer to row numbers that no column shows."""
    numberings = {
        "from 1 below the header": {row: str(number) for number, row in enumerate(rows, 1)},
        "from 1 below the header, blank rows included": {row: str(row + 1 - table.first_row) for row in rows},
        "from 0 below the header": {row: str(number) for number, row in enumerate(rows)},
        "as in the sheet": {row: str(row + 1) for row in rows},
    }
    tried = {how: _try(None, keys, links, units) for how, keys in numberings.items()}
    how = max(tried, key=lambda how: len(tried[how].resolved) - sum(_overlaps(table, tried[how])))
    if fallback is not None and len(tried[how].resolved) <= max(len(fallback.resolved), len(links) // 2):
        return fallback
    return replace(tried[how], counted=how)


def _adopt(table: Table, chosen: _Candidate, tried: list[_Candidate]) -> dict[int, str]:
    columns, column = table.columns, chosen.column
    if column is None:
        columns.pop("id", None)
        return chosen.keys
    if column == columns.get("name"):
        own = next((candidate for candidate in tried if candidate.column == columns.get("id")), None)
        are_names = contents.mostly(list(chosen.keys.values())[:30], lambda key: len(str(key)) > 4)
        if own and are_names and all(own.keys[row] for row, _ in chosen.resolved):
            return own.keys
        others = [c for c, header in enumerate(table.headers[: table.side_table]) if "name" in header.scores]
        if not are_names and (others := [c for c in others if table.titles[c] != table.titles[column]]):
            columns["name"] = max(others, key=lambda other: table.headers[other].scores["name"])
    columns["id"] = column
    return chosen.keys
