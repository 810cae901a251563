"""The grammar of lengths: 5, 2,5, "5 days?", "1d 2h", "3ed", and estimates such as "(6, 12, 18)"."""

import math
import re
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from typing import NamedTuple

from pert_robust_plugin.adapters.sheets.files.cells import (
    NUMBER,
    Cell,
    CellError,
    parse_number,
    plain,
    quoted,
    text_of,
    wrong_option,
)
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing, meanings, means
from pert_robust_plugin.model import Remedy

_ELAPSED = "elapsed_"
_CLOCK_MINUTES = {
    "second": 1 / 60,
    "minute": 1,
    "hour": 60,
    "day": 1440,
    "week": 7 * 1440,
    "month": 30 * 1440,
}
_TERM = re.compile(rf"({NUMBER})\s*((?:[^\W\d_]+(?:\(\w+\))?\.?\s*){{0,3}}),?\s*")
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
_ISO = re.compile(r"P(?:(\d+)D)?T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?")
_BETWEEN_POINTS = (r"\s*[;/|]\s*", r",\s+", r"\s*(?:(?<![eE])-|~|\.\.+)\s*", ",", r"\s+(?=\d)")
_LONGEST = 200


class Length(NamedTuple):
    minutes: float
    elapsed: bool = False


@dataclass(frozen=True)
class Units:
    """How one column's lengths are to be read."""

    default: str = "day"
    """The unit of a bare number, as `unit_named` gives it."""
    minutes_per_day: float = 480.0
    minutes_per_week: float = 2400.0
    minutes_per_month: float = 9600.0
    languages: frozenset[str] = frozenset({"en"})
    decimal: str | None = None
    fixed: bool = False
    """`default` holds whatever a header says."""
    m_is_minute: bool = False
    """Other cells show that, with the likes of "30m"."""

    def length(self, amount: float, unit: str) -> Length:
        if unit.startswith(_ELAPSED):
            return Length(amount * _CLOCK_MINUTES[unit.removeprefix(_ELAPSED)], elapsed=True)
        working = {
            "day": self.minutes_per_day,
            "week": self.minutes_per_week,
            "month": self.minutes_per_month,
            "year": 52 * self.minutes_per_week,
        }
        return Length(amount * (working.get(unit) or _CLOCK_MINUTES[unit]))

    def on_the_clock(self) -> "Units":
        """For a task of elapsed time, whose days have 24 hours."""
        day, week, month = (_CLOCK_MINUTES[unit] for unit in ("day", "week", "month"))
        return replace(self, minutes_per_day=day, minutes_per_week=week, minutes_per_month=month)

    def unit_of(self, word: str, amount: float, after_hours: bool = False) -> str | None:
        """None for a word that is no unit."""
        found = meanings("units", re.sub(r"\(\w+\)", "", word), self.languages)
        if len(found) <= 1:
            return found[0] if found else None
        if self.default in found and self.default != "day":
            return self.default
        if sorted(found) == ["minute", "month"] and (self.m_is_minute or after_hours or amount > 12):
            return "minute"
        choices = tuple(f"{unit}s" for unit in found)
        remedy = Remedy("Write the unit out, or use {option}.", "unit", choices=choices)
        raise CellError(f'"{word.strip()}" could mean {" or ".join(choices)}.', remedy)


def unit_named(given: str) -> str:
    """The `unit` option as "minute", "hour", "day", "week", "month" or "elapsed_day" and the like."""
    found = meanings("units", str(given), ("en",))
    if len(found) != 1:
        raise wrong_option("unit", given, "Give minutes, hours, days, weeks or months.")
    return found[0]


def parse_length(cell: Cell, units: Units) -> Length | None:
    """None for a blank or a dash. Raises CellError, a PlanError that does not yet name the cell."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        if not 0 <= cell < math.inf:
            raise CellError(f"{quoted(cell)} is not a duration, which is zero or more. Correct the cell.")
        return units.length(cell, units.default)
    if isinstance(cell, timedelta):
        return Length(cell.total_seconds() / 60)
    if isinstance(cell, time):
        return Length(cell.hour * 60 + cell.minute + cell.second / 60)
    if isinstance(cell, date):
        raise CellError(
            f"{quoted(cell)} is a date, not a duration. Format the cell as a number and retype it."
        )
    text = text_of(cell)
    if is_nothing(text):
        return None
    if (length := _parse_text(text, units)) is None:
        raise CellError(f'{quoted(cell)} is not a duration. Write it like 5, "2.5 days" or "1w 2d".')
    return length


def _parse_text(text: str, units: Units) -> Length | None:
    if len(text) > _LONGEST:
        return None
    for sign, decimals in (("½", ".5"), ("¼", ".25"), ("¾", ".75")):
        text = text.replace(f" {sign}", decimals).replace(sign, decimals)
    text = plain(text).strip("?*~≈+' ")
    if match := _CLOCK.fullmatch(text):
        return Length(int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60)
    if match := _ISO.fullmatch(text):
        days, hours, minutes, seconds = (int(part or 0) for part in match.groups())
        return Length(days * units.minutes_per_day + hours * 60 + minutes + seconds / 60)
    if means(text, "milestone"):
        return Length(0.0)
    return _add_terms(text, units)


def _add_terms(text: str, units: Units) -> Length | None:
    terms: list[Length] = []
    position, unit = 0, None
    while match := _TERM.match(text, position):
        amount, after_hours = parse_number(match[1], units.decimal), unit == "hour"
        word = " ".join(
            part for part in match[2].split() if not means(part, "and") or part == match[2].strip()
        )
        if word:
            # No time at all is the same in minutes and in months.
            unit = units.unit_of(word, amount, after_hours or not amount)
        else:
            # A bare number stands alone, but for the minutes of "1h30".
            unit = "minute" if after_hours and amount < 60 else None if terms else units.default
        if unit is None or not math.isfinite(amount) or (not word and match.end() < len(text)):
            return None
        terms.append(units.length(amount, unit))
        position = match.end()
    if position < len(text) or len({term.elapsed for term in terms}) != 1:
        return None
    return Length(sum(term.minutes for term in terms), terms[0].elapsed)


def parse_points(cell: Cell, units: Units) -> tuple[Length, ...]:
    """One length; a range such as "2-4 days"; or three points. Empty for a blank."""
    try:
        length = parse_length(cell, units)
    except CellError:
        if isinstance(cell, str) and len(cell) <= _LONGEST and (points := _split_points(cell, units)):
            return points
        raise
    return () if length is None else (length,)


def _split_points(cell: str, units: Units) -> tuple[Length, ...]:
    text = re.sub(r"[()\[\]{}]", " ", plain(text_of(cell)))
    text = " ".join("-" if means(word, "until") else word for word in text.split())
    for between in _BETWEEN_POINTS:
        parts = re.split(between, text)
        # Two numbers are a range only with a dash between them: "1/2" is not from one to two.
        if len(parts) == 3 or (len(parts) == 2 and "~" in between):
            last = _TERM.fullmatch(parts[-1])
            unit = last[2] if last else ""
            points = [_parse_text(p + unit if re.fullmatch(NUMBER, p) else p, units) for p in parts]
            if all(points):
                return tuple(point for point in points if point)
    return ()
