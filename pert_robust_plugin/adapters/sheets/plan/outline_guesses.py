"""Summaries that no column states, told by their dates and looks, and warnings of those that may be."""

from functools import cached_property
from itertools import pairwise

from pert_robust_plugin.adapters.sheets.plan.nesting import Parents
from pert_robust_plugin.adapters.sheets.plan.outline_evidence import OutlineEvidence
from pert_robust_plugin.adapters.sheets.plan.phases import (
    HAND_MADE,
    Phases,
    by_sizes,
    set_apart,
)
from pert_robust_plugin.adapters.sheets.table import contents


class OutlineGuesses:
    def __init__(self, evidence: OutlineEvidence) -> None:
        self.evidence, self.table, self.entries = evidence, evidence.table, evidence.entries
        self.rows, self.ids = evidence.rows, evidence.ids

    def by_dates(self) -> Parents:
        if self._phases is None:
            apart = (
                set_apart(self.table, self.entries, self.evidence.spans)
                if len(self.rows) <= HAND_MADE
                else []
            )
            sizes = list(map(self.evidence.size, range(len(apart)))) if any(apart) else []
            return self.evidence.borne_out(by_sizes(sizes, apart), whole=True)
        phases = self._phases
        taken = phases.parents if phases.is_sure else {}
        self._warn_of_spanning({*phases.suspects, *phases.parents.values()} - {*taken.values()})
        return taken

    def further_phases(self, parents: Parents, coded: set[int]) -> Parents:
        """Codes and indents often leave out the project's own row, or the phases. Their looks may show them."""
        if (phases := self._phases) is None:
            return {}
        summaries = set(parents.values())
        below: dict[int, list[int]] = {}
        for place, above in phases.parents.items():
            if above not in summaries and parents.get(place) == parents.get(above):
                below.setdefault(above, []).append(place)
        taken = {
            above
            for above, places in below.items()
            if above not in coded
            and ((above == 0 and phases.has_title) or (phases.apart[above] and summaries.isdisjoint(places)))
        }
        self._warn_of_spanning({above for above in below.keys() - taken if phases.apart[above] or above == 0})
        return self.evidence.announced({place: above for above in taken for place in below[above]})

    def warn_of_headings(self, parents: Parents) -> None:
        """Whatever its dates say, a lasting task that looks like a heading over its neighbours may be one."""
        if len(self.rows) > HAND_MADE or not (self._phases or self.table.has_names):
            return
        apart = (
            self._phases.apart if self._phases else set_apart(self.table, self.entries, self.evidence.spans)
        )
        named = {
            task
            for notice in self.table.notices
            if notice.code == "outline-doubtful"
            for task in notice.tasks
        }
        summaries, day = set(parents.values()), self.evidence.units.minutes_per_day
        doubtful = [
            self.ids[place]
            for place, span in enumerate(self.evidence.spans[:-1])
            if apart[place]
            and not apart[place + 1]
            and summaries.isdisjoint((place, place + 1))
            and parents.get(place) == parents.get(place + 1)
            and (span[0] < span[1] if span else (self.evidence.size(place) or 0) > day)
            and self.ids[place] not in named
        ]
        if doubtful and (any(apart[:2]) or summaries):
            problem = (
                "{tasks} stood out like a heading, but was read as a task. If it sums up the rows below, indent "
                "them, or add an Outline Level column."
            )
            self.table.warn("outline-doubtful", problem, doubtful)

    def _warn_of_spanning(self, places: set[int]) -> None:
        if places:
            self.table.warn(
                "outline-doubtful",
                "The dates of {tasks} span the rows below, but it was read as a task like them. "
                "If it sums them up, indent them, or add an Outline Level column.",
                [self.ids[place] for place in sorted(places)],
            )

    @cached_property
    def _phases(self) -> Phases | None:
        if not any(self.evidence.spans) or (self.evidence.links and not self.evidence.dates["finish"]):
            return None

        def is_summary(place: int, below: list[int]) -> bool:
            return not self.evidence.is_refuted(
                place, below, check_size=bool(self.evidence.links), is_shown=False
            )

        def is_chained(below: list[int]) -> bool:
            return any(
                pair in self.evidence.linked_pairs for pair in pairwise(self.ids[other] for other in below)
            )

        starts, finishes = self.evidence.dates["start"], self.evidence.dates["finish"]
        return Phases(
            self.evidence.spans,
            set_apart(self.table, self.entries, self.evidence.spans),
            [contents.filled(self.table.cell(row, "resource")) for row in self.rows],
            [
                row in starts and row not in finishes and self.evidence.size(p) is None
                for p, row in enumerate(self.rows)
            ],
            is_summary,
            is_chained if self.evidence.links else None,
        )
