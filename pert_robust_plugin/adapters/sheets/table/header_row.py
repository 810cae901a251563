"""Which row of a sheet is the task table's header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice, pairwise

from pert_robust_plugin.adapters.sheets.files.cells import Cell, text_of
from pert_robust_plugin.adapters.sheets.files.grid import Grid
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date
from pert_robust_plugin.adapters.sheets.grammar.headers import (
    LINKS,
    PLAIN,
    SURE,
    Header,
    languages_of,
    read_header,
    senses_of,
    unit_in_remark,
)
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.columns import assign_roles
from pert_robust_plugin.adapters.sheets.table.corrections import Corrections
from pert_robust_plugin.adapters.sheets.table.known_layouts import layout_of
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Remedy

_TELLING_HEADERS = ({"duration", "predecessors"}, {"optimistic", "pessimistic"}, {"to", "tm", "tp"})
_ROWS_SEARCHED = 120
_COLUMNS_SEARCHED = 1000
_COLUMNS_OF_DATES = 30
_OTHER_GROUPS = {"other", "actual", "baseline", "early"}
_SHORTEST_CHART = 10
_CHART_LABEL = re.compile(r"\w{1,3}|[^\W\d]{0,9}[\d\W]+")


def best_table(grid: Grid, corrections: Corrections) -> Table | None:
    """The first table headed with durations and links; failing that, the one that comes nearest."""
    found, best = [], None
    for table in candidates(grid, corrections):
        if best and table_size(best, table.first_row):
            break
        is_complete = table.named == corrections.columns.keys() and table.has_lengths and table.has_links
        is_headed = _worded(table) >= max(2, len(table.named), _worded(best) + 1 if best else 0)
        if is_complete and is_headed and table_size(table, table.first_row + _ROWS_SEARCHED):
            # A fuller header may yet come before the first task, as below a template's own codes.
            best = table
            if table_size(table, table.first_row + 1):
                break
        elif table.has_lengths or table.has_links:
            found.append(table)
    return best or (_nearest(found) if found else None)


def _nearest(tables: list[Table]) -> Table:
    """A banner such as "Project, Start, End" has one row below it, and a task list has more."""
    headers = [table.first_row - 1 for table in tables if table.has_lengths and _worded(table) > 1]

    def size(table: Table) -> int:
        end = next((row for row in headers if row >= table.first_row), len(table.grid.rows))
        return table_size(table, min(end, table.first_row + _ROWS_SEARCHED))

    def rank(table: Table) -> tuple[int, ...]:
        needs = (
            table.named == table.corrections.columns.keys(),
            table.has_lengths,
            agreement(table),
            table.has_links,
        )
        starts_here = table_size(table, table.first_row + 1)
        return *needs, min(size(table), 2), bool(table.layout.name), _worded(table), starts_here

    best = max(tables, key=rank)
    best = next(table for table in tables if table is best or (_worded(table) and _alike(table, best)))
    for other in tables:
        if (
            other.first_row < best.first_row - 1
            and other.has_lengths
            and _worded(other) > 2
            and size(other) > 1
        ):
            problem = f"Another table starts in row {other.first_row} and was not read."
            remedy = Remedy("To read that one, use {option}.", "row", f"header={other.first_row}")
            best.warn("rows-passed-over", problem, (), remedy)
    return best


def _alike(table: Table, other: Table) -> bool:
    """One header, repeated above each group of tasks."""
    return (table.columns, table.link_columns) == (other.columns, other.link_columns) and all(
        table.titles[column] == other.titles[column]
        for column in (*table.length_columns, *table.date_columns)
    )


def _roles(table: Table) -> list[tuple[str, int]]:
    links = [(role, column) for role, columns in table.link_columns.items() for column in columns[:1]]
    return [*table.columns.items(), *table.day_columns.items(), *links]


def agreement(table: Table) -> int:
    """How many of the columns that the user named are headed so. A letter alone fits any row of any sheet."""
    named = {wanted.casefold() for wanted in table.corrections.columns.values()}
    return sum(
        role in table.headers[column].scores or table.titles[column].casefold() in named
        for role, column in _roles(table)
        if role in table.named
    )


def _worded(table: Table) -> int:
    """How many columns have a header that says what they are read as."""
    found = [table.headers[column] for role, column in _roles(table) if role not in table.named]
    return agreement(table) + sum(bool(header.symbol or header.scores) for header in found)


def table_size(table: Table, end: int) -> int:
    """The rows before `end` that have a duration or a date."""
    lengths, rows = table.length_columns, table.grid.rows
    return sum(
        any(contents.is_length(rows[row][column]) for column in lengths) or table.is_placed(row)
        for row in range(table.first_row, min(end, len(rows)))
    )


def candidates(grid: Grid, corrections: Corrections) -> Iterator[Table]:
    if (given := corrections.header_row) is not None:
        if given < len(grid.rows):
            both = _two_row_table(grid, given - 1, corrections) if given else None
            yield both or one_row_table(grid, given, corrections)
        return
    named = {wanted.casefold() for wanted in corrections.columns.values()}
    used = (number for number, row in enumerate(grid.rows) if row.count("") < len(row))
    above: Table | None = None
    for row in islice(used, _ROWS_SEARCHED):
        if (
            above
            and {"name", "start", "finish"} <= above.columns.keys()
            and all(looks_like_date(above.cell(row, role)) for role in ("start", "finish"))
        ):
            continue
        titles = _without_chart(_titles(grid, row))
        headers = [read_header(title) for title in titles]
        is_named = any(title.casefold() in named for title in titles)
        by_letter = named and not any(map(_is_value, filter(contents.is_length, titles)))
        if is_named or by_letter or any(header.scores or header.symbol for header in headers):
            table = None if layout_of(titles).name else _two_row_table(grid, row, corrections)
            table = table or one_row_table(grid, row, corrections)
            if _is_data(table):
                continue
            if table.rivals and row and (grouped := _two_row_table(grid, row - 1, corrections)):
                # "Planned" and "Actual", in the row above, may tell two columns of one name apart.
                table = min(table, grouped, key=lambda own: len(own.rivals))
            above = table if table.is_dated else above
            yield table


def _is_data(table: Table) -> bool:
    """A task's row may hold words such as "Medium" or "Review task". Unlike a header, it is like the rows below."""
    cells = table.grid.rows[table.first_row - 1]
    for column in table.length_columns:
        title, below = table.titles[column], table.sample(column)
        # Named by letter, a column has no header to show that the row is one.
        if contents.is_length(cells[column]) and (title[:1].isdigit() or not table.headers[column].scores):
            return True
        is_priority = "duration" not in table.headers[column].scores and not any(
            map(contents.is_length, below)
        )
        if is_priority and [row[column] for row in table.grid.rows[:_ROWS_SEARCHED]].count(cells[column]) > 1:
            return True
    dated = (c for c in table.unread_columns[:_COLUMNS_OF_DATES] if looks_like_date(cells[c]))
    return table.is_placed(table.first_row - 1) or any(_goes_on_with_dates(table, c) for c in dated)


def _goes_on_with_dates(table: Table, column: int) -> bool:
    """A chart's days may be written in several rows, but they are the same day in each."""
    return len(set(filter(looks_like_date, table.sample(column)))) > 1


def _titles(grid: Grid, row: int) -> list[str]:
    return [text_of(cell) for cell in grid.rows[row][:_COLUMNS_SEARCHED]]


def _chart_columns(titles: Sequence[str]) -> list[int]:
    """A long run of dates, numbers or weekdays heads the bars of a Gantt chart."""
    found = []
    for is_label, run in groupby(range(len(titles)), lambda column: _is_chart_label(titles[column])):
        columns = list(run)
        labels = [titles[column] for column in columns]
        is_series = 2 * sum(map(_is_value, labels)) > len(labels) or 3 * len(set(labels)) <= 2 * len(labels)
        if is_label and len(columns) >= _SHORTEST_CHART and is_series:
            found += columns
    return found


def _is_chart_label(title: str) -> bool:
    if not _CHART_LABEL.fullmatch(title):
        return False
    header = read_header(title)
    return not any(
        score >= SURE for role, score in header.scores.items() if role != "duration" or not header.unit
    )


def _without_chart(titles: list[str]) -> list[str]:
    chart = set(_chart_columns(titles))
    return ["" if column in chart else title for column, title in enumerate(titles)]


def one_row_table(grid: Grid, row: int, corrections: Corrections) -> Table:
    titles = _titles(grid, row)
    return _table(grid, row, titles, [read_header(title) for title in _without_chart(titles)], corrections)


def _table(grid: Grid, row: int, titles: list[str], headers: list[Header], corrections: Corrections) -> Table:
    layout = layout_of(titles)
    table = Table(grid, row, titles, headers, corrections=corrections, layout=layout)
    own = _titles(grid, row)
    # A chart's numbers may stand a row lower, and its legend a row higher.
    lower = (
        [c for c in _chart_columns(_titles(grid, row + 1)) if not own[c]] if row + 1 < len(grid.rows) else []
    )
    table.ignored = dict.fromkeys([*_chart_columns(own), *lower], "")
    if layout.name:
        table.headers = [layout.header(title, header) for title, header in zip(titles, headers, strict=True)]
        table.ignored |= {
            column: f"not needed in {layout.name}"
            for column, title in enumerate(titles)
            if layout.ignores(title) and not table.headers[column].scores
        }
    assign_roles(table)
    table.languages = languages_of(headers[column] for column in table.read_columns)
    for above in range(max(row - 6, 0), row):
        # A label and its value may have a cell each: "Time unit", "weeks".
        texts = list(filter(None, _titles(grid, above)))
        pairs = [" ".join(pair) for pair in pairwise(texts) if meanings("units", pair[1])]
        table.unit_note = next(filter(None, map(unit_in_remark, texts + pairs)), table.unit_note)
    return table


def _two_row_table(grid: Grid, row: int, corrections: Corrections) -> Table | None:
    """Groups above their columns, as in "Duration" over "min" and "max"; or a row of units."""
    if row + 1 >= len(grid.rows):
        return None
    upper, lower = _without_chart(_titles(grid, row)), _without_chart(_titles(grid, row + 1))
    below = [read_header(title) for title in lower]
    if sum(map(bool, upper)) < 2 or not any(header.scores or header.symbol for header in below):
        return None
    if any(
        read_header(over).scores and contents.is_length(under)
        for over, under in zip(upper, lower, strict=True)
    ):
        return None
    filled = [column for column, title in enumerate(lower) if title]
    is_heading = len(filled) == 1 and not read_header(upper[filled[0]]).scores.keys().isdisjoint(
        ("id", "name")
    )
    if is_heading or layout_of(lower).name:
        return None
    titles, headers, group = [], [], ""
    for over, under in zip(upper, lower, strict=True):
        group = over or (group if under else "")
        title, header = _combine(group, under)
        titles.append(title)
        headers.append(header)
    table = _table(grid, row + 1, titles, headers, corrections)
    telling = table.length_columns or [
        table.columns[role] for role in ("start", "lag") if role in table.columns
    ]
    worded = [column for column in telling if below[column].scores or below[column].symbol]
    if any(below[column].scores.get("predecessors", 0) >= PLAIN for column in table.all_link_columns):
        worded = telling
    # The first task may have "Normal" or "High" in some column, but then so have the others.
    go_on = [contents.sample(grid, row + 2, column) for column in worded]
    has_values = any(cells and contents.mostly(cells, _is_value) for cells in go_on)
    return table if has_values and not any(contents.is_length(lower[column]) for column in telling) else None


def _is_value(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell)))


def _combine(group: str, title: str) -> tuple[str, Header]:
    if not group or not title:
        return group or title, read_header(group or title)
    over, under, both = read_header(group), read_header(title), read_header(f"{group} {title}")
    unit = under.unit or (over.unit if over.scores else "")
    is_foreign = senses_of(over.phrases) & _OTHER_GROUPS and len(over.phrases) <= 3
    if is_foreign and not under.scores.keys() & {*LINKS, "id", "name"}:
        return f"{group} {title}", replace(both, symbol="")
    if under.symbol and not under.scores.keys() & {*LINKS, "id", "name"} and len(title) <= 4:
        return f"{group} {title}", replace(both if not under.unit else over, unit=unit, symbol=under.symbol)
    if both.scores and (not under.scores or max(both.scores.values()) >= max(under.scores.values())):
        return f"{group} {title}", replace(both, unit=unit, symbol=under.symbol or both.symbol)
    return title, replace(under, unit=unit)


def headers_down(grid: Grid) -> set[int]:
    """Where the tasks run across, the rows that start with a header and go on with its values."""
    rows = {number: row for number, row in enumerate(grid.rows[:30]) if len(row) - row.count("") > 3}
    for column in range(min(3, len(grid.rows[0]))):
        found: dict[str, int] = {}
        for number, row in rows.items():
            header = read_header(text_of(row[column]))
            found |= {role: number for role, score in header.scores.items() if score >= 80}
            found[header.symbol] = number
        for together in (together for together in _TELLING_HEADERS if together <= found.keys()):
            down = {found[role] for role in together}
            if any(sum(map(contents.is_length, rows[number])) > 2 for number in down):
                return down
    return set()
