"""The last word on a reading: whatever step left out a row or a date that may matter, a warning names it."""

from collections.abc import Callable, Sequence

from pert_robust_plugin.adapters.sheets.files.cells import Cell
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date, readings
from pert_robust_plugin.adapters.sheets.grammar.headers import SURE, senses_of
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import means, words_of
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.entries import Entry, has_duration
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import ERROR_VALUES, WHEN, Table
from pert_robust_plugin.model import Remedy, list_some
from pert_robust_plugin.model.reading import Fate

_ROWS_OFFERED = 5
_COLUMNS_SEARCHED = 40


def warn_of_rows_left_out(table: Table, tasks: Sequence[Entry]) -> None:
    names = {entry.key: entry.name for entry in tasks}
    looks_like_heading = _heading_test(table, tasks[0].row)
    doubtful: dict[str, list[int]] = {}
    for row, own in sorted(table.fates.items()):
        is_left_out = own.fate in (Fate.SKIPPED, Fate.HEADING) and row not in table.explained
        if is_left_out and _might_be_task(table, row, names, tasks[-1].row, looks_like_heading):
            doubtful.setdefault(own.reason, []).append(row)
    for reason, rows in doubtful.items():
        remedy = Remedy(
            "To read a row as a task all the same, use {option}.", "row", f"task={_offered(rows)}"
        )
        table.warn("rows-passed-over", f"{_rows_were(rows)} not read: {reason}.", (), remedy)
    above = [row for row in range(table.header_row or 0) if contents.is_dated_task(table.grid.rows[row])]
    if len(above) > 1:
        remedy = Remedy("If they are tasks, name their header with {option}.", "row", "header=ROW")
        table.warn("rows-passed-over", f"{_rows_were(above)} not read: above the header.", (), remedy)


def _heading_test(table: Table, first_task: int) -> Callable[[int], bool]:
    """Headings are bold if any is, and a list that has them begins with one."""
    column = table.columns.get("name", 0)
    headings = [row for row, own in table.fates.items() if own.fate in (Fate.HEADING, Fate.SUMMARY)]
    bold = {row for row in headings if row not in table.explained and (row, column) in table.grid.bold}
    has_headings = min(headings, default=first_task) < first_task
    return lambda row: row in bold or table.name(row).isupper() or (has_headings and not bold)


def _offered(rows: Sequence[int]) -> str:
    return ",".join(str(row + 1) for row in rows[:_ROWS_OFFERED])


def _rows_were(rows: Sequence[int]) -> str:
    numbers = list_some([str(row + 1) for row in rows])
    return f"Row {numbers} was" if len(rows) == 1 else f"Rows {numbers} were"


def _might_be_task(
    table: Table, row: int, names: dict[str, str], last_task: int, looks_like_heading: Callable[[int], bool]
) -> bool:
    cells, key, name = table.grid.rows[row], table.text(row, "id"), table.name(row)
    name = "" if contents.is_number(name) else name
    label = name or ("" if contents.is_number(key) else key)
    if table.is_dated and contents.is_dated_task(cells):
        return True
    if (key or name).endswith(":"):
        return False
    if table.is_placed(row):
        return True
    if not label or (key in names and name in ("", names[key]) and not table.is_dated):
        # Below a textbook's table, its tasks are often listed again with someone's own calculation.
        return False
    if has_duration(table, row):
        return True
    if contents.is_sample_name(label):
        return False
    joins_on = row <= last_task + 1
    if joins_on and any(contents.filled(cells[c]) for c in table.all_link_columns):
        return True
    if not (table.is_dated or table.day_columns):
        return joins_on and any(contents.filled(cells[column]) for column in table.length_columns)
    return bool(name) and _awaits_dates(table, row, last_task, looks_like_heading)


def _awaits_dates(table: Table, row: int, last_task: int, looks_like_heading: Callable[[int], bool]) -> bool:
    """Unlike a heading, such a task has a number, an owner or a state, or heads nothing."""
    cells = table.grid.rows[row]
    if table.fates[row].fate is Fate.HEADING:
        is_numbered = table.has_names and contents.is_number(table.cell(row, "id"))
        return (
            is_numbered
            or not looks_like_heading(row)
            or any(contents.filled(table.cell(row, role)) for role in ("resource", "status"))
        )
    if row < last_task:
        return True
    # Below the table stand notes, and signatures that fill whatever columns they like.
    others = (cells[c] for c, title in enumerate(table.titles) if title and c >= min(table.read_columns))
    is_filled_in = sum(contents.filled(cell) and cell not in ERROR_VALUES for cell in others) > 1
    return is_filled_in and all(contents.may_be_date(cells[column]) for column in table.date_columns)


def warn_of_doubled_tasks(table: Table, tasks: Sequence[Entry]) -> None:
    """A task may be pasted twice, or have a row for each person, with its name repeated or left out."""
    if not table.is_dated or "name" not in table.columns:
        return
    columns = [
        c for c in range(len(table.titles)) if c not in table.ignored and c != table.columns.get("resource")
    ]
    cells = table.grid.rows
    said = {
        entry.row: (
            entry.name,
            *map(cells[entry.row].__getitem__, columns),
            entry.parent and entry.parent.row,
        )
        for entry in tasks
    }
    firsts = {own: row for row, own in reversed(said.items())}
    rows = [
        entry.row
        for entry in tasks[1:]
        if firsts[said[entry.row]] < entry.row or not (entry.name or (table.has_names and entry.key))
    ]
    if rows:
        problem = f"{_rows_were(rows)} counted, but may repeat a task above."
        remedy = Remedy("To leave a row out, use {option}.", "row", f"skip={_offered(rows)}")
        table.warn("rows-doubled", problem, (), remedy)


def warn_of_time_off(table: Table, tasks: Sequence[Entry]) -> None:
    """A chart often has bars for "Holidays"."""
    names = ((entry.row, words_of(entry.name)) for entry in tasks if table.is_dated)
    if rows := [
        row for row, words in names if len(words) < 4 and any(means(word, "time_off") for word in words)
    ]:
        problem = f"{_rows_were(rows)} counted as work that can overrun, but may be time off."
        remedy = Remedy("To leave a row out, use {option}.", "row", f"skip={_offered(rows)}")
        table.warn("time-off-as-task", problem, (), remedy)


def warn_of_later_dates(table: Table, tasks: Sequence[Entry], dates: Dates) -> None:
    """Of a summary or an unread column that runs past every task. Other rows are named as a whole."""
    rows = {entry.row for entry in tasks}
    last = max(
        (day.toordinal() for role in WHEN for row, day in dates[role].items() if row in rows), default=0
    )
    if not any(row in rows for row in dates["finish"]):
        return
    ends = ((table.fates[row], day.toordinal()) for row, day in dates["finish"].items())
    if beyond := [own.task or "" for own, end in ends if own.fate is Fate.SUMMARY and end > last]:
        table.warn(
            "summary-ends-later",
            "The summary {tasks} ends after every task, but only the tasks below a summary are scheduled. "
            "If work is left for that time, give it a row.",
            beyond,
        )
    for column in table.unread_columns[:_COLUMNS_SEARCHED]:
        header = table.headers[column]
        senses = senses_of(header.phrases)
        may_be_finish = header.scores.get("finish", 0) >= SURE or senses & {"finish", "complete", "deadline"}
        if not may_be_finish or senses & {"other", "baseline"} or column in table.doubts:
            continue
        if later := [row for row in sorted(rows) if _first_day(table.grid.rows[row][column]) > last]:
            table.doubts[column] = "it has dates after the last one that was read"
            numbers = list_some([str(row + 1) for row in later])
            problem = f"{table.label(column)} was not used, but in row {numbers} it ends after every task."
            remedy = Remedy("To follow it, use {option}.", "column", table.choice("finish", column))
            table.warn("column-not-read", problem, (), remedy)


def _first_day(cell: Cell) -> int:
    """However it is read."""
    return min(day.toordinal() for day in readings(cell).values()) if looks_like_date(cell) else 0
