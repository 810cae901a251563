"""Summaries that no outline states, told by their looks and by how their dates cover the rows below."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby
from unicodedata import category

from pert_robust_plugin.adapters.sheets.files.cells import text_of
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import means, words_of
from pert_robust_plugin.adapters.sheets.plan.entries import Entry
from pert_robust_plugin.adapters.sheets.table.table import Table

Days = tuple[date, date]

_MOST_SUMMED_UP = 100
_COLUMNS_TRIED, _LONGEST_CODE = 20, 8
HAND_MADE = 1000
"""A longer list is an export, which has no such hand-made signs."""
_IN_PHASES = 0.8
_LEEWAY = timedelta(days=7)


def set_apart(table: Table, entries: Sequence[Entry], spans: Sequence[Days | None]) -> list[bool]:
    """The rows that look like headings: by the first sign that a minority has, and that their dates bear out."""
    plain = [marks for marks in _plain_signs(table, entries) if 0 < 3 * sum(marks) <= 2 * len(marks)]
    for marks in plain:
        is_minority = 2 * sum(marks) <= len(marks)
        if 2 * len(_heading(spans, marks)) >= sum(marks) and (is_minority or marks[0]):
            return marks
    for marks in _faint_signs(table, entries) if len(entries) <= HAND_MADE and any(spans) else ():
        if _are_phases(spans, marks):
            return marks
    return next((marks for marks in plain if 2 * sum(marks) <= len(marks)), [False] * len(entries))


def _plain_signs(table: Table, entries: Sequence[Entry]) -> Iterator[list[bool]]:
    own = [table.columns[role] for role in ("name", "id") if role in table.columns]
    for column in dict.fromkeys([*own, *table.name_columns]):
        yield [(entry.row, column) in table.grid.bold for entry in entries]
    yield [_names_a_phase(entry.name) for entry in entries]
    yield [entry.name.isupper() and len(entry.name) > 5 for entry in entries]
    if "id" in table.columns:
        yield [bool(entry.name) and not entry.key for entry in entries]
        yield [bool(entry.key) and not entry.name for entry in entries]
        if all(entry.key or entry.name for entry in entries):
            yield [bool(entry.key) and not entry.key[0].isdigit() for entry in entries]


def _faint_signs(table: Table, entries: Sequence[Entry]) -> Iterator[list[bool]]:
    """Whatever the first row has that others lack, or the second, below a title. Any of it may be chance."""
    grid, column = table.grid, table.columns.get("name", table.columns.get("id", 0))
    fills = [None, *(grid.fills.get((entry.row, column)) for entry in entries), None]
    # Each phase may have a hue of its own.
    yield [bool(own) and own not in (a, b) for a, own, b in zip(fills, fills[1:], fills[2:], strict=False)]
    yield [not place or entry.row > entries[place - 1].row + 1 for place, entry in enumerate(entries)]
    shapes: list[Sequence[object]] = [fills[1:-1], [_form_of(entry.name[:1].upper()) for entry in entries]]
    for other in range(min(len(table.titles), _COLUMNS_TRIED)):
        if other not in table.ignored:
            cells = [text_of(grid.rows[entry.row][other]) for entry in entries]
            shapes += [cells, [bool(cell) for cell in cells], [_form_of(cell) for cell in cells]]
    for shape in shapes:
        for first in dict.fromkeys(shape[:2]):
            yield [own == first for own in shape]


def _form_of(code: str) -> str:
    """ "A" and "IV" are alike, and so are "a2" and "b11"."""
    return "".join(kind for kind, _ in groupby(map(category, code[:_LONGEST_CODE])))


def _are_phases(spans: Sequence[Days | None], marks: Sequence[bool]) -> bool:
    """Most begin and end about when the rows below them do, and not just because all share their dates."""
    if not any(marks[:2]) or not 2 <= sum(marks) <= len(marks) / 2:
        return False
    fitting, differ = 0, list[bool]()
    for place in _heading(spans, marks):
        below = [spans[other] for other in _plain_below(place, marks)]
        if (span := spans[place]) and (whole := _whole(below)):
            fitting += _is_within(span, whole) and _is_within(whole, span)
            differ += [inner != span for inner in below if inner]
    return 4 * fitting >= 3 * sum(marks) and 2 * sum(differ) >= len(differ)


def _names_a_phase(name: str) -> bool:
    """ "Phase 2", "Sprint 3: Search" or "Design phase"."""
    words = words_of(name)
    is_numbered = len(words) > 1 and len(words[1]) <= 3 and means(words[0], "phase")
    return is_numbered or (bool(words) and means(words[-1], "phase") and means(words[-1], "summary"))


def _plain_below(place: int, apart: Sequence[bool]) -> range:
    return range(
        place + 1, next((other for other in range(place + 1, len(apart)) if apart[other]), len(apart))
    )


def _heading(spans: Sequence[Days | None], apart: Sequence[bool]) -> list[int]:
    """The rows set apart that head the plain ones below: they cover most of them, or have no dates."""
    groups = ((place, _plain_below(place, apart)) for place, mark in enumerate(apart) if mark)
    return [
        place
        for place, below in groups
        if below and (not (span := spans[place]) or covers(span, [spans[other] for other in below]))
    ]


def by_sizes(sizes: Sequence[float | None], apart: Sequence[bool]) -> dict[int, int]:
    """Without dates: each task's place → its heading's, if most headings are blank or as long as their tasks can be."""
    fitting = {}
    for place in (place for place, mark in enumerate(apart) if mark):
        below = _plain_below(place, apart)
        inner, own = [sizes[other] or 0 for other in below], sizes[place]
        if any(inner) and (own is None or (len(inner) > 1 and max(inner) <= own <= sum(inner))):
            fitting[place] = below
    is_set = len(fitting) > 1 and min(fitting) < 2 and 4 * len(fitting) >= 3 * sum(apart)
    return {other: place for place, below in fitting.items() for other in below} if is_set else {}


def _leeway(span: Days) -> timedelta:
    return min(_LEEWAY, (span[1] - span[0]) / 2)


def _is_within(inner: Days, span: Days) -> bool:
    return span[0] - inner[0] <= _leeway(span) >= inner[1] - span[1] and inner[0] <= span[1]


def covers(span: Days, others: Sequence[Days | None]) -> bool:
    dated = [inner for inner in others if inner]
    return span[0] < span[1] and 2 * sum(_is_within(inner, span) for inner in dated) > len(dated)


def _whole(spans: Sequence[Days | None]) -> Days | None:
    dated = [span for span in spans if span]
    return (min(first for first, _ in dated), max(last for _, last in dated)) if dated else None


@dataclass
class Phases:
    """A row that is set apart sums up the plain rows below it if it covers most of them. Any other row must span
    exactly the rows after it, and those must follow one another: by links, if the list has any."""

    spans: Sequence[Days | None]
    apart: Sequence[bool]
    owned: Sequence[bool]
    only_begun: Sequence[bool]
    """It has a start, but no finish or duration."""
    is_summary: Callable[[int, list[int]], bool]
    is_chained: Callable[[list[int]], bool] | None
    parents: dict[int, int] = field(default_factory=dict)
    """Each task's place → its summary's."""
    suspects: set[int] = field(default_factory=set)
    """Rows that span the next ones as a summary would, but do not look like the list's headings."""

    def __post_init__(self) -> None:
        self._ends = list(range(len(self.spans)))
        self._by_span_alone: set[int] = set()
        self._first_heading = self.apart.index(True) if any(self.apart) else len(self.spans)
        self._are_a_set = 2 * len(_heading(self.spans, self.apart)) >= max(4, sum(self.apart))
        for place in reversed(range(len(self.spans))):
            below = (self._headed(place) if self.apart[place] else []) or self._spanned(place)
            if below and self.is_summary(place, below):
                below = [other for other in below if other not in self.parents]
                self.parents |= dict.fromkeys(below, place)
                self._ends[place] = max((self._ends[other] for other in below), default=place)

    @property
    def has_title(self) -> bool:
        """The first row sums up all the others."""
        return self._ends[0] == len(self.spans) - 1 > 2

    @property
    def is_sure(self) -> bool:
        """Among many dates, some long task spans its neighbours by chance. Phases come in sets, and are seldom
        given to someone as tasks are."""
        summaries = set(self.parents.values())
        is_pattern = len(summaries) > 1 and len(summaries | self.parents.keys()) >= _IN_PHASES * len(
            self.spans
        )
        is_pattern = is_pattern and not all(self.owned[place] for place in summaries)
        return bool(self.is_chained or is_pattern or self.has_title or not summaries <= self._by_span_alone)

    def _headed(self, place: int) -> list[int]:
        below, span = list(_plain_below(place, self.apart)), self.spans[place]
        if span is None:
            return below if self.only_begun[place] and self._are_a_set else []
        if not below:
            return [] if self.owned[place] else self._phases_within(place, span)
        inner = [self.spans[other] for other in below]
        # Among other phases, it is one even if its dates were not kept up.
        overlaps = span[0] < span[1] and any(own[0] < span[1] and span[0] < own[1] for own in inner if own)
        is_one = self._are_a_set and (overlaps or _whole(inner) == span)
        return below if is_one or covers(span, inner) else []

    def _phases_within(self, place: int, span: Days) -> list[int]:
        """A heading above further headings sums up those that fill its dates."""
        end = place + 1
        if end == len(self.spans) or (self.spans[end] and self._ends[end] == end):
            return []
        while end < len(self.spans):
            after = max(self._ends[end] + 1, _plain_below(end, self.apart).stop)
            if (inner := _whole(self.spans[end:after])) and not _is_within(inner, span):
                break
            end = after
        whole = _whole(self.spans[place + 1 : end])
        return list(range(place + 1, end)) if whole and span[0] < span[1] and _is_within(span, whole) else []

    def _spanned(self, place: int) -> list[int]:
        spans, ends, span = self.spans, self._ends, self.spans[place]
        below: list[int] = []
        after = place + 1
        while span and after < len(spans) and len(below) < _MOST_SUMMED_UP and (inner := spans[after]):
            if inner[0] < span[0] or span[1] < inner[1] or (inner == span and ends[after] == after):
                break
            below.append(after)
            after = ends[after] + 1
        inside = [inner for other in below if (inner := spans[other])]
        if len(below) < 2 or span != _whole(inside):
            return []
        if self.is_chained:
            follow = self.is_chained(below)
        else:
            follow = max(first for first, _ in inside) >= min(last for _, last in inside)
            if follow and not self.apart[place] and self._first_heading < place:
                self.suspects.add(place)
                follow = False
        if not follow and all(ends[other] == other for other in below):
            return []
        self._by_span_alone.add(place)
        return below
