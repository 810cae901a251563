"""A register's rows under our own headers, each cell as text that needs no header to be understood."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pert_robust_plugin.adapters.risks.figures import PLAIN_NUMBER, level_of, number_in
from pert_robust_plugin.adapters.risks.table import POINTS, Column, RegisterTable
from pert_robust_plugin.adapters.risks.words import meaning_of, unit_in
from pert_robust_plugin.adapters.sheets.files.cells import plain, text_of
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing, means

_STATED_RANGE = re.compile(r"\b[01]\s*(?:-|to|\.\.)\s*(\d{1,3})\b")
_USUAL_TOP_SCORE = 5
_HIGHEST_TOP_SCORE = 10
_IN_TIME = frozenset({"time", "delay", "unit", "share"})


class Text(NamedTuple):
    text: str
    column: int


@dataclass(frozen=True)
class Entry:
    """`cells` are by the keys of `COLUMNS`. A role for which the register has no column is absent."""

    row: int
    cells: dict[str, Text]

    def __getitem__(self, role: str) -> str:
        return self.cells[role].text if role in self.cells else ""


class Entries:
    """`impact_levels` is the length of the user's scale for impacts, if they gave one."""

    def __init__(self, table: RegisterTable, impact_levels: int = 0) -> None:
        self.table, self._impact_levels = table, impact_levels
        self.probability = self._by_phase(table.probabilities, self._likeliest_probability)
        self._probability_numbers = self._numbers([own for phase in self.probability for own in phase])
        self._top_score = self._top_probability_score()
        self.impacts = self._by_phase(table.impacts, self._impact_choices)
        self._readers: dict[str, Callable[[int], Text | None]] = {
            "id": lambda row: self._first(row, table.ids),
            "name": lambda row: self._first(row, self._names),
            "probability": lambda row: self._probability(row, self.probability[0]),
            "tasks": self._tasks,
            "impact": lambda row: self._impact(row, self.impacts[0]),
            "type": self._type,
            "status": self._status,
            "mitigated_probability": lambda row: self._probability(row, self.probability[1]),
            "mitigated_impact": lambda row: self._impact(row, self.impacts[1]),
            "owner": lambda row: self._first(row, table.having("owner", without=["response"])),
            "response": lambda row: self._first(row, self._responses),
        }
        # A column that says "Risk" in every row names nothing.
        self._names = sorted(
            table.names, key=lambda own: len(set(self._filled(own))) * 2 < len(self._filled(own))
        )
        self._responses = [
            own for own in table.having("response") if own.senses <= {"response", "risk", "description"}
        ]
        self._impact_tops = {own: self._top_impact_score(own) for phase in self.impacts for own in phase}

    def __iter__(self) -> Iterator[Entry]:
        for row in self.table.rows:
            if any(cell != "" for cell in self.table.grid.rows[row]):
                entry = Entry(
                    row, {role: cell for role, read in self._readers.items() if (cell := read(row))}
                )
                if any(entry[role] for role in ("name", "probability", "impact", "tasks")):
                    yield entry

    def _by_phase(
        self, columns: list[Column], choose: Callable[[list[Column]], list[Column]]
    ) -> tuple[list[Column], list[Column]]:
        """Those to read before mitigation, and after it."""
        before = choose([own for own in columns if "after" not in own.senses])
        after = choose([own for own in columns if "after" in own.senses])
        return (before, after) if before else (after, [])

    def _filled(self, column: Column) -> list[str]:
        return [
            text for row in self.table.rows if not is_nothing(text := plain(self.table.text(row, column)))
        ]

    def _numbers(self, columns: Sequence[Column]) -> list[float]:
        return [
            number_in(text) for own in columns for text in self._filled(own) if PLAIN_NUMBER.fullmatch(text)
        ]

    def _likeliest_probability(self, columns: list[Column]) -> list[Column]:
        """A figure is better than a word or a score for it."""

        def merit(column: Column) -> tuple[int, int]:
            figures = sum("%" in text or text.startswith(("0.", "0,")) for text in self._filled(column))
            return figures, sum(len(text) < 30 for text in self._filled(column))

        return [max(columns, key=merit)] if columns else []

    def _impact_choices(self, columns: list[Column]) -> list[Column]:
        """Those that say that they are in time or percent, which a row may choose between; else the likeliest."""

        def usable(column: Column) -> int:
            return sum(
                bool(re.match(r"[-+~<>( ]*\d", text) or level_of(text)) for text in self._filled(column)
            )

        def merit(column: Column) -> tuple[bool, ...]:
            senses, count = column.senses, usable(column)
            in_time = not senses.isdisjoint(_IN_TIME)
            is_figure = "score" not in senses and not _STATED_RANGE.search(plain(column.title))
            has_figures = any(re.search(r"\d", text) for text in self._filled(column))
            is_point = not senses.isdisjoint(POINTS)
            return (
                count * 2 > len(self._filled(column)),
                "derived" not in senses,
                in_time or is_point,
                is_figure,
                has_figures,
            )

        best = max(map(merit, columns), default=())
        chosen = [own for own in columns if merit(own) == best]
        if any(own.senses & _IN_TIME for own in chosen if own.senses & set(POINTS)):
            # Unmarked points beside marked ones are those of the cost.
            chosen = [own for own in chosen if own.senses & _IN_TIME]
        return chosen if best and best[2] else chosen[:1]

    def _first(self, row: int, columns: Sequence[Column]) -> Text | None:
        cells = [Text(self.table.text(row, column), column.number) for column in columns]
        return next((cell for cell in cells if cell.text), cells[0] if cells else None)

    def _top_probability_score(self) -> int:
        """The highest score that the probabilities' bare numbers are out of; 0 if they are figures."""
        (column,), numbers = self.probability[0], self._probability_numbers
        stated = _STATED_RANGE.search(plain(column.title))
        top = int(stated[1]) if stated else max(numbers, default=0)
        if "share" in column.senses or top > _HIGHEST_TOP_SCORE or any(0 < number < 1 for number in numbers):
            return 0
        if stated or top <= 1:
            return int(top) if top > 1 else _USUAL_TOP_SCORE * ("score" in column.senses)
        if any("%" in text for text in self._filled(column)):
            return 0
        return _USUAL_TOP_SCORE if top <= _USUAL_TOP_SCORE else _HIGHEST_TOP_SCORE

    def _probability(self, row: int, columns: list[Column]) -> Text | None:
        if (cell := self._first(row, columns)) is None or not PLAIN_NUMBER.fullmatch(
            text := plain(cell.text)
        ):
            return cell
        number, numbers = number_in(text), self._probability_numbers
        if self._top_score and number:
            return cell._replace(text=f"{number:g}/{self._top_score}")
        if max(numbers) <= 1 or not number:
            return cell._replace(text=f"{number * 100:g}%")
        is_clear = "share" in columns[0].senses or (number >= 1 and max(numbers) > _USUAL_TOP_SCORE)
        return cell._replace(text=f"{number:g}%") if is_clear else cell

    def _top_impact_score(self, column: Column) -> int:
        """Beside a probability that is a word or a score, a bare 1 to 5 is a score too, and not days."""
        numbers, stated = self._numbers([column]), _STATED_RANGE.search(plain(column.title))
        if not column.senses.isdisjoint(("unit", "share")):
            return 0
        if stated and int(stated[1]) <= _HIGHEST_TOP_SCORE:
            return int(stated[1])
        top = max(self._top_score, self._impact_levels, _USUAL_TOP_SCORE)
        if "score" in column.senses:
            return max(top, round(max(numbers, default=0)))
        is_rated = (
            self._top_score or self._impact_levels or any(map(level_of, self._filled(self.probability[0][0])))
        )
        is_bare = len(numbers) == len(self._filled(column)) and column.senses.isdisjoint(("delay", *POINTS))
        return top if is_rated and is_bare and max(numbers, default=0) <= top else 0

    def _impact(self, row: int, columns: list[Column]) -> Text | None:
        """Three points are better than one figure. A share and a time together are left for the reader to refuse."""
        filled = [own for own in columns if not is_nothing(self.table.text(row, own))]
        ways = []
        for is_share in (False, True):
            own = [
                column
                for column in filled
                if ("share" in column.senses and "unit" not in column.senses) == is_share
            ]
            points = [
                next(iter(found)) for point in POINTS if (found := [c for c in own if point in c.senses])
            ]
            if chosen := points or own[:1]:
                parts = [self._figure(row, column) for column in chosen]
                if len(chosen) == 2 and any("likely" in column.senses for column in chosen):
                    parts.insert(1, parts["likely" in chosen[1].senses])
                ways.append(Text((" to " if len(parts) == 2 else " / ").join(parts), chosen[0].number))
        ways = [way for way in ways if re.search(r"[1-9]", way.text)] or ways[:1]
        if len(ways) > 1:
            return Text(" or ".join(way.text for way in ways), ways[0].column)
        return ways[0] if ways else Text("", columns[0].number) if columns else None

    def _figure(self, row: int, column: Column) -> str:
        cell = self.table.grid.rows[row][column.number]
        text = plain(text_of(cell))
        if isinstance(cell, float) and re.fullmatch(r"-?\d+\.\d{3}", text):
            # In text, 1.250 could be over a thousand.
            text += "0"
        if re.search(r"[^\W\d]|%", re.sub(r"\bto\b", "", text)) or not re.search(r"\d", text):
            return text
        is_number = PLAIN_NUMBER.fullmatch(text.removeprefix("-"))
        if is_number and self._impact_tops[column] and number_in(text):
            return f"{number_in(text):g}/{self._impact_tops[column]}"
        if unit := unit_in(column.title):
            return f"{text} {unit}"
        if "share" not in column.senses:
            return text
        return f"{number_in(text) * 100:g}%" if is_number and self._shares_are_fractions else f"{text}%"

    @cached_property
    def _shares_are_fractions(self) -> bool:
        return max(self._numbers(self.impacts[0] + self.impacts[1]), default=0) <= 1

    def _tasks(self, row: int) -> Text | None:
        for column in self.table.targets:
            cell = self.table.grid.rows[row][column.number]
            # A line break parts tasks, and `text_of` would make it a space.
            text = (
                "; ".join(filter(None, map(text_of, cell.splitlines())))
                if isinstance(cell, str)
                else text_of(cell)
            )
            if text:
                return Text(text if is_nothing(text) else _prefix_for(column) + text, column.number)
        return self._first(row, self.table.targets)

    def _type(self, row: int) -> Text | None:
        for column in self.table.having("type", "opportunity"):
            text = self.table.text(row, column)
            is_marked = "opportunity" in column.senses and (text.upper() == "O" or means(text, "yes"))
            if is_marked or meaning_of("values", text) == "opportunity":
                return Text("Opportunity", column.number)
        return None

    def _status(self, row: int) -> Text | None:
        table = self.table
        for sense, closing in (("is_open", "no"), ("is_closed", "yes")):
            for column in table.having(sense, without=["date"]):
                if means(table.text(row, column), closing):
                    return Text("Closed", column.number)
        columns = table.having("status", "is_open", without=("response", "tasks", "date", "description"))
        closed = [own for own in columns if status_of(table.text(row, own)) == "closed"]
        return self._first(row, closed or columns)


def _prefix_for(column: Column) -> str:
    """What a column's header says of how its cells name tasks."""
    if "wbs" in column.senses:
        return "" if "tasks" in column.senses else "WBS: "
    return "UID: " if "uid" in column.senses else ""


def status_of(text: str) -> str | None:
    """By its first word, as in "Closed - did not happen"."""
    first = re.match(r"[\W\d]*([^\W\d]+)", text)
    return meaning_of("values", first[1]) if first else None
