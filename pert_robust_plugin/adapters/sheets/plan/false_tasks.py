"""Rows that have a name and a date as tasks do, but are a footer, a subtotal or left over from a template."""

import re
from collections.abc import Iterator
from datetime import date

from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings, means, words_of
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.entries import Entry, has_duration
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import WHEN, Table

_NUMBERED = re.compile(r"(\D+)\d\d?")
_FEW = 3


def false_tasks(table: Table, entries: list[Entry], dates: Dates) -> dict[int, str]:
    """Row → why it is no task."""
    if not table.is_dated:
        return {}
    found = dict.fromkeys(_footer(table, entries, dates), "a date from before the plan was taken for a note")
    found |= dict.fromkeys(_subtotals(entries, dates), "taken for a sum of the rows above")
    rows = (row for row in _left_over(table, entries) if table.is_placed(row))
    return found | dict.fromkeys(rows, "taken for a template's samples")


def _left_over(table: Table, entries: list[Entry]) -> Iterator[int]:
    """The "Task 4" and "Task 5" that end a phase of tasks with real names, and the headings of spare rows."""
    summaries = {entry.parent.row for entry in entries if entry.parent}
    leaves = [entry for entry in entries if entry.name and entry.row not in summaries]
    samples = {entry.row for entry in leaves if _is_untouched(table, entry)}
    # Many different ones are how this planner names tasks. One that is copied down is not.
    different, real = (
        len({entry.name for entry in leaves if entry.row in samples}),
        len(leaves) - len(samples),
    )
    if different > 2 * real or real < _FEW:
        samples.clear()
    in_use: set[int | None] = set()
    for entry in reversed(entries):
        group = entry.parent.row if entry.parent else None
        if entry.row in summaries:
            is_spare = entry.row not in in_use and contents.is_sample_name(entry.name)
        else:
            is_spare = not entry.name or (entry.row in samples and group not in in_use)
        if not is_spare:
            in_use.add(group)
        elif entry.name:
            yield entry.row


def _is_untouched(table: Table, entry: Entry) -> bool:
    numbered = _NUMBERED.fullmatch(entry.name)
    if not (numbered and means(numbered[1], "sample")) and entry.name[0] + entry.name[-1] not in ("[]", "<>"):
        return False
    owner = table.text(entry.row, "resource")
    return not owner or "name" in meanings("headers", owner)


def _footer(table: Table, entries: list[Entry], dates: Dates) -> set[int]:
    """The likes of a template's own date, set off below the last task that takes time."""
    lasting = [
        e.row
        for e in entries
        if e.row in dates["start"] and (e.row in dates["finish"] or has_duration(table, e.row))
    ]
    first = min((dates["start"][row].toordinal() for row in lasting), default=0)
    below = {entry.row for entry in entries if lasting and entry.row > lasting[-1] + 1}
    return {
        row for role in WHEN for row, day in dates[role].items() if row in below and day.toordinal() < first
    }


def _subtotals(entries: list[Entry], dates: Dates) -> Iterator[int]:
    """The likes of "Total, phase 1", with the start of one row above and the finish of another."""
    begun: set[date] = set()
    ended: set[date] = set()
    for entry in entries:
        start, finish = dates["start"].get(entry.row), dates["finish"].get(entry.row)
        if start and finish:
            if start in begun and finish in ended and len(begun) > 1 and _names_a_total(entry.name):
                yield entry.row
            begun.add(start)
            ended.add(finish)


def _names_a_total(name: str) -> bool:
    words = words_of(name)
    return len(words) <= 4 and any(
        means(word, "total") or meanings("headers", word) == ["total"] for word in words
    )
