"""Links that would make tasks wait for themselves, where the list shows which one is the mistake."""

from collections.abc import Mapping, Sequence
from datetime import date
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from pert_robust_plugin.adapters.sheets.plan.entries import Entry
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Link, limits

_MOST_LOOPS = 10

_Pair = tuple[str, str]


def without_loops(
    table: Table, entries: Sequence[Entry], links: Sequence[Link], starts: Mapping[int, date]
) -> list[Link]:
    """`starts` are by row. Any other loop is left to be refused."""
    pairs = {(link.predecessor, link.successor) for link in links}
    inner = _within_summaries(entries, pairs)
    days = {entry.id: starts[entry.row].toordinal() for entry in entries if entry.row in starts}
    backward = _against_the_dates(pairs - inner, days)
    for dropped, why in (
        (inner, "one is the other's summary"),
        (backward, "it closes a loop, against the dates"),
    ):
        if dropped:
            (first, second), *others = sorted(dropped)
            more = f" Nor were {len(others):,} more like it." if others else ""
            problem = f"The link from {first} to {second} was not used: {why}.{more} Correct the links."
            table.warn("links-not-read", problem, list(dict.fromkeys(task for _, task in sorted(dropped))))
    dropped = inner | backward
    return [link for link in links if (link.predecessor, link.successor) not in dropped]


def _within_summaries(entries: Sequence[Entry], pairs: set[_Pair]) -> set[_Pair]:
    parents = {entry.id: entry.parent.id for entry in entries if entry.parent}
    summaries = set(parents.values())

    def is_within(task: str, summary: str) -> bool:
        for _ in range(limits.OUTLINE_DEPTH if summary in summaries else 0):
            if (task := parents.get(task, "")) in (summary, ""):
                return task == summary
        return False

    return {pair for pair in pairs if is_within(*pair) or is_within(*reversed(pair))} if parents else set()


def _against_the_dates(pairs: set[_Pair], days: Mapping[str, int]) -> set[_Pair]:
    """From each loop, the link whose successor starts longest before its predecessor."""
    backward = {(a, b): days[a] - days[b] for a, b in pairs if a in days and b in days and days[a] > days[b]}
    dropped: set[_Pair] = set()
    while backward and len(dropped) < _MOST_LOOPS:
        order = TopologicalSorter[str]()
        for first, second in sorted(pairs - dropped):
            order.add(second, first)
        try:
            order.prepare()
            break
        except CycleError as error:
            if not (suspects := [pair for pair in pairwise(error.args[1]) if pair in backward]):
                break
            dropped.add(max(suspects, key=backward.__getitem__))
    return dropped
