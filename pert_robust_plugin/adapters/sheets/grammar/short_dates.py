"""Dates as jotted down: "4 Jan", "25/8-27/8", "8.25-27", "Jan 4-8, 2027", "March 2027", or several in a sentence."""

import re
from functools import lru_cache
from typing import NamedTuple

from pert_robust_plugin.adapters.sheets.files.cells import fold
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings, means

_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?")
_EASTERN = re.compile(r"(?:(\d{4}) ?[年년] ?)?(\d\d?) ?[月월] ?(?:(\d\d?) ?[日号일]?)?")
_WORD = re.compile(r"[^\W\d_]+")
_FROM = r"(?:(?P<from>\d\d?)\.? ?[-~] ?)?"
_YEAR = r"(?:[ ,./-]*(?P<year>\d{4}))?"
_FORMS = [
    re.compile(rf"(?<![\d§]){form}(?!\d)")
    for form in (
        r"(?P<year>\d{4})(?P<sign>[./-])(?P<month>\d\d?)(?P=sign)(?P<day>\d\d?)",
        _FROM + r"(?P<a>\d\d?)(?P<sign>[./-])(?P<b>\d\d?)(?P=sign)(?P<year>\d{4}|\d\d)",
        _FROM + r"(?P<day>\d\d?)[ ./-]*§(?P<month>\d+)§" + _YEAR,
        r"§(?P<month>\d+)§[ ,./-]*(?P<year>\d{4})",
        r"§(?P<month>\d+)§[ ./-]*(?P<day>\d\d?)(?: ?[-~] ?(?P<to>\d\d?)(?![\d§]))?" + _YEAR,
        r"(?P<year>\d{4})[./-](?P<month>\d\d?)",
        r"(?P<month>0?[1-9]|1[0-2])[./](?P<day>\d\d?) ?[-~] ?(?P<to>\d\d?)(?![./]\d|[ ./-]*§)",
        _FROM + r"(?P<a>\d\d?)(?P<sign>[./])(?P<b>\d\d?)",
        r"^(?P<a>\d\d)(?P<sign>-)(?P<b>\d\d)$",
    )
]


class ShortDate(NamedTuple):
    day: int | None
    """None for a whole month."""
    month: int
    year: int | None = None
    sign: str = ""
    """What stood between day and month, where they may be the other way round."""


@lru_cache(maxsize=4096)
def dates_in(text: str) -> tuple[ShortDate, ...]:
    text = _EASTERN.sub(lambda at: f" §{at[2]}§{at[3] or ''} {at[1] or ''}", _CLOCK.sub(" ", fold(text)))
    has_words = any(not _as_sign(word) and not meanings("weekdays", word[0]) for word in _WORD.finditer(text))
    text = " ".join(_WORD.sub(_as_sign, text).split())
    found: list[ShortDate] = []
    position = 0
    while matches := [match for form in _FORMS if (match := form.search(text, position))]:
        first = min(matches, key=lambda match: match.start())
        found += _dates_of(first.groupdict())
        position = first.end()
    # In "1.2 Dig", that is the task's number.
    return tuple(own for own in found if own.year or own.sign != "." or not has_words)


def _as_sign(word: re.Match[str]) -> str:
    if months := meanings("months", word[0]):
        return f"§{months[0]}§"
    return "-" if means(word[0], "until") else ""


def _dates_of(parts: dict[str, str | None]) -> list[ShortDate]:
    numbers = {name: int(text) for name, text in parts.items() if text and name != "sign"}
    year = numbers.get("year")
    year = year + 2000 if year is not None and year < 100 else year
    if "a" in numbers:
        own = ShortDate(numbers["a"], numbers["b"], year, parts["sign"] or "")
    else:
        own = ShortDate(numbers.get("day"), numbers["month"], year)
    if "from" in numbers:
        return [own._replace(day=numbers["from"], sign=""), own._replace(sign="")]
    if "to" not in numbers:
        return [own]
    runs_on = numbers["to"] < numbers["day"] and not year
    return [own, ShortDate(numbers["to"], own.month % 12 + 1 if runs_on else own.month, year)]


def weekdays_in(text: str) -> set[int]:
    words = (word for word in _WORD.findall(text) if len(word) > 2 and not meanings("months", word))
    return {int(day) for word in words for day in meanings("weekdays", word)}
