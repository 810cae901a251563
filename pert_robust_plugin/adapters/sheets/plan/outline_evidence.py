"""What the rows' dates, durations and links say for or against an outline."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from pert_robust_plugin.adapters.sheets.files.cells import CellError
from pert_robust_plugin.adapters.sheets.grammar.dates import day_number
from pert_robust_plugin.adapters.sheets.grammar.durations import Units, parse_points
from pert_robust_plugin.adapters.sheets.plan.calendars import day_of
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.entries import Entry
from pert_robust_plugin.adapters.sheets.plan.nesting import Parents
from pert_robust_plugin.adapters.sheets.plan.phases import (
    Days,
    covers,
)
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Link, limits

_LONGEST_PHASE = 3000


@dataclass
class OutlineEvidence:
    """A place is a position in `entries`."""

    table: Table
    entries: Sequence[Entry]
    links: Sequence[Link]
    dates: Dates
    units: Units

    def __post_init__(self) -> None:
        self.rows = [entry.row for entry in self.entries]
        self.ids = [entry.id for entry in self.entries]

    @cached_property
    def spans(self) -> list[Days | None]:
        starts, finishes = self.dates["start"], self.dates["finish"]
        if self.table.day_columns:
            starts, finishes = (self._numbered_days(role) for role in ("start", "finish"))
        if not finishes:
            # Near enough to tell a phase from its tasks.
            period = self.units.length(1, self.units.default if self.table.day_columns else "day").minutes
            days = {
                row: (self.size(place) or 0) / period for place, row in enumerate(self.rows) if row in starts
            }
            finishes = {
                row: starts[row] + timedelta(own - 1)
                for row, own in days.items()
                if 1 <= own < _LONGEST_PHASE and starts[row].year < limits.LAST_YEAR - 10
            }
        spans = (
            (day_of(starts.get(row, finishes[row])), day_of(finishes[row])) if row in finishes else None
            for row in self.rows
        )
        # Dates that run backwards are a slip, and no evidence.
        return [span if span and span[0] <= span[1] else None for span in spans]

    def _numbered_days(self, role: str) -> dict[int, date]:
        """The numbers of days or weeks as if they were dates, which serves to compare them."""
        numbers = {row: day_number(self.table.cell(row, role)) for row in self.rows}
        return {row: date.min + timedelta(found[0]) for row, found in numbers.items() if found}

    def size(self, place: int) -> float | None:
        for column in self.table.length_columns:
            try:
                if points := parse_points(self.table.grid.rows[self.rows[place]][column], self.units):
                    return points[0].minutes
            except CellError:
                return None
        return None

    @cached_property
    def linked_pairs(self) -> set[tuple[str, str]]:
        return {(link.predecessor, link.successor) for link in self.links}

    def borne_out(self, parents: Parents, check_size: bool = True, whole: bool = False) -> Parents:
        """A stray space or a code such as 1.1 must not cost a real task its duration.

        A summary is no shorter than its tasks, runs while they do, and is seldom linked to them.
        """
        below: dict[int, list[int]] = {}
        for place, above in parents.items():
            below.setdefault(above, []).append(place)
        refuted = {above for above, places in below.items() if self.is_refuted(above, places, check_size)}
        if refuted and whole:
            return {}
        if refuted:
            self.table.warn(
                "outline-doubtful",
                "The outline shows tasks below {tasks}, but links or durations say otherwise, so no summary was "
                "made there. If that is wrong, add an Outline Level column.",
                [self.ids[place] for place in sorted(refuted)],
            )
        kept = {}
        for place, above in parents.items():
            for _ in range(limits.OUTLINE_DEPTH):
                above = parents.get(above, -1) if above in refuted else above
            if above >= 0 and above not in refuted:
                kept[place] = above
        return kept

    def is_refuted(self, above: int, places: list[int], check_size: bool, is_shown: bool = True) -> bool:
        """`is_shown`: more than the dates suggests that it is a summary."""
        own, task = self.size(above), self.ids[above]
        sizes = [self.size(place) or 0.0 for place in places]
        pairs = (pair for place in places for pair in ((task, self.ids[place]), (self.ids[place], task)))
        span, below = self.spans[above], [inner for place in places if (inner := self.spans[place])]
        if not self.linked_pairs.isdisjoint(pairs):
            # People link a phase's first task to the phase. Then it has no time of its own, or that of its tasks.
            is_blank = own is None and not self.table.is_placed(self.rows[above])
            return not (is_shown and (is_blank or (span and len(below) > 1 and covers(span, below))))
        if (
            check_size
            and span
            and 2 * sum(last < span[0] or span[1] < first for first, last in below) > len(below)
        ):
            return True
        if not own or not check_size:
            return False
        return own < max(sizes) or (len(places) == 1 and own != sizes[0])

    def announced(self, parents: Parents) -> Parents:
        summaries = [
            place
            for place in sorted(set(parents.values()))
            if self.table.is_placed(self.rows[place]) or self.size(place)
        ]
        if summaries:
            self.table.warn(
                "outline-guessed",
                "No outline says so, but {tasks} seemed to sum up the rows below, and so got no duration. "
                "Add an Outline Level column to confirm or correct that.",
                [self.ids[place] for place in summaries],
            )
        return parents
