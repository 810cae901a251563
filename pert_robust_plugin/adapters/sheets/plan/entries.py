"""The table's rows as tasks: an ID for each, and which of them are only headings or spare rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pert_robust_plugin.adapters.sheets.files.cells import text_of
from pert_robust_plugin.adapters.sheets.grammar.headers import LENGTHS
from pert_robust_plugin.adapters.sheets.plan.arrows import arrow_keys
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import WHEN, Table
from pert_robust_plugin.model import Link, PlanError
from pert_robust_plugin.model.reading import Fate, RowReading

_LONGEST_RUN = 30
_EMPTY = "no date or duration"


@dataclass(slots=True)
class Entry:
    row: int
    id: str
    name: str
    key: str
    """What the row has as its ID, which other rows may have too."""
    parent: "Entry | None" = None
    is_summary: bool = False


def read_entries(table: Table, rows: list[int], keys: dict[int, str]) -> tuple[list[Entry], dict[int, str]]:
    """Also the task whose links each row holds: these may go on over several rows."""
    role = "id" if "id" in table.columns else "name"
    if role in table.columns and not table.is_dated:
        table.parse_column(rows, table.columns[role], text_of)
    if table.has_links and not table.link_columns:
        keys = arrow_keys(table, rows, keys)
    entries: list[Entry] = []
    latest: dict[str, Entry] = {}
    repeats: dict[str, int] = {}
    owners, taken = {}, set(keys.values())
    for row in rows:
        key, name = keys[row], table.name(row)
        earlier = latest.get(key) if key else entries[-1] if entries and not name else None
        if earlier and _continues(table, row, earlier):
            owners[row] = earlier.id
            table.fates[row] = RowReading(row + 1, Fate.LINKS, earlier.id)
            continue
        own = key or f"row {row + 1}"
        while key in latest and key and own in taken:
            repeats[key] = repeats.get(key, 1) + 1
            own = f"{key} ({repeats[key]})"
        latest[key] = Entry(row, own, name, key)
        entries.append(latest[key])
        owners[row] = own
    if not entries:
        raise _no_tasks(table)
    return entries, owners


def _continues(table: Table, row: int, earlier: Entry) -> bool:
    """The row adds a link to an earlier task, and says nothing else that is new."""
    cells, above = table.grid.rows[row], table.grid.rows[earlier.row]
    if not any(contents.filled(cells[column]) for column in table.all_link_columns):
        return False
    roles = ("name", "start", "finish", *LENGTHS)
    same = all(table.text(row, role) in ("", table.text(earlier.row, role)) for role in roles)
    if table.text(row, "id") == "" and any(table.text(row, role) for role in LENGTHS):
        return False
    columns = [
        *table.all_link_columns,
        *(table.columns[role] for role in ("link_type",) if role in table.columns),
    ]
    adds_link = any(contents.filled(cells[column]) and cells[column] != above[column] for column in columns)
    # Two tasks that merely share a name, in a list without IDs, are not one task.
    between = {table.text(other, "id") for other in range(earlier.row, min(row, earlier.row + _LONGEST_RUN))}
    is_run = row - earlier.row < _LONGEST_RUN and between <= {"", table.text(row, "id")}
    return same and adds_link and (is_run or table.text(row, "id") == "")


def scheduled(
    table: Table, entries: list[Entry], links: Sequence[Link], dates: Dates, no_tasks: Mapping[int, str]
) -> list[Entry]:
    """Those that are tasks, and the summaries above them. Every other row is given its reason.

    `no_tasks` has the reasons that are known already, by row. A link overrules them.
    """
    dated = {row for role in WHEN for row in dates[role]}
    linked = {task for link in links for task in (link.predecessor, link.successor)}
    is_mostly_dated = table.is_dated and 2 * len(dated) > len(entries)
    # A linked list may give only its first task a date.
    is_dated = is_mostly_dated or (table.is_dated and not links)
    objections = {}
    for entry in entries:
        if entry.id in linked or table.corrections.keeps(entry.row):
            continue
        if entry.row in no_tasks:
            objections[entry.row] = no_tasks[entry.row]
        elif not is_dated:
            objections[entry.row] = _against_undated(table, entry)
        elif entry.row in dated:
            objections[entry.row] = _against_dated(table, entry)
        else:
            objections[entry.row] = _against_dateless(table, entry, is_adrift=is_mostly_dated and not links)
    for entry in entries:
        above = entry.parent if not objections.get(entry.row) else None
        while above and not above.is_summary:
            above.is_summary, above = True, above.parent
    kept = []
    for entry, after in zip(entries, [*entries[1:], None], strict=True):
        reason = objections.get(entry.row)
        if entry.is_summary or not reason:
            kept.append(entry)
        else:
            heads = (
                reason == _EMPTY
                and entry.name
                and after
                and (after.is_summary or not objections.get(after.row))
            )
            table.pass_over([entry.row], reason, Fate.HEADING if heads else Fate.SKIPPED)
    if not kept:
        raise _no_tasks(table)
    _warn_of_repeated_ids(table, kept)
    return kept


def _against_undated(table: Table, entry: Entry) -> str:
    """Why a row that no link touches is no task, if it is none."""
    has_id = bool(entry.key) and "id" in table.columns
    if any(contents.filled(table.grid.rows[entry.row][column]) for column in table.timed_columns):
        is_nameless = not has_id and "id" in table.columns and not (entry.name and table.day_columns)
        return "a row with no ID and no link was taken for a subtotal" if is_nameless else ""
    return "" if has_id and table.has_names and entry.name and not table.day_columns else _EMPTY


def _is_nameless(table: Table, entry: Entry) -> bool:
    return not entry.name and ("name" in table.columns or not entry.key)


def _against_dated(table: Table, entry: Entry) -> str:
    # A name may be merged down over a row for each person.
    is_nobodys = _is_nameless(table, entry) and not contents.filled(table.cell(entry.row, "resource"))
    is_spare = is_nobodys and (not entry.key or (table.has_names and entry.key[0].isdigit()))
    return "dates with no name were taken for a subtotal or a spare row" if is_spare else ""


def _against_dateless(table: Table, entry: Entry, is_adrift: bool) -> str:
    """In a list of dated tasks. `is_adrift`: only a date could say when a task runs."""
    if _is_nameless(table, entry) or not has_duration(table, entry.row):
        return _EMPTY
    return "a duration, but no date or link to say when" if is_adrift else ""


def has_duration(table: Table, row: int) -> bool:
    """More than the 0 or 1 that finish minus start gives where both are blank."""
    days = [contents.rough_days(table.grid.rows[row][column]) for column in table.length_columns]
    least = 1 if "finish" in table.columns and not table.link_columns else 0
    has_unit = not contents.is_number(table.cell(row, "duration"))
    return any(own and (own > least or has_unit) for own in days)


def _warn_of_repeated_ids(table: Table, entries: list[Entry]) -> None:
    repeats = [entry.id for entry in entries if entry.key and entry.id != entry.key]
    if repeats and (table.has_names or "name" not in table.columns) and table.is_linked:
        message = "Some IDs occur twice, so the later tasks are called {tasks}. Give each task its own ID."
        table.warn("repeated-id", message, repeats)


def _no_tasks(table: Table) -> PlanError:
    return PlanError(
        f"{table.grid.title}: there are no tasks below the header. Check that this is the right file."
    )
