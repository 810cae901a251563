"""The grammar of probabilities and impacts: figures, and the words and scores that a scale turns into them."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Generic, TypeVar

from pert_robust_plugin.adapters.risks.words import meaning_of
from pert_robust_plugin.adapters.sheets.files.cells import CellError, fold, plain, quoted
from pert_robust_plugin.adapters.sheets.grammar.durations import Length, Units, parse_points
from pert_robust_plugin.model import Impact, OptionError, Remedy
from pert_robust_plugin.model.calendar import MINUTES_PER_DAY

T = TypeVar("T")

_NUMBER = r"(\d{1,9}(?:[.,]\d+)?|[.,]\d+)"
PLAIN_NUMBER = re.compile(rf"{_NUMBER}(?:[eE][-+]?\d\d?)?")
_PERCENT = re.compile(rf"([<>≤≥]?)=?\s*{_NUMBER}\s*%?(?:\s*(?:-|to|bis|a|à)\s*{_NUMBER})?\s*%")
_ODDS = re.compile(rf"{_NUMBER} in {_NUMBER}")
_SCORE = re.compile(rf"{_NUMBER}\s*/\s*(\d{{1,2}})")
_WORD_LEVELS = 5
_LONGEST_DAYS = 3650
_LARGEST_SHARE = 100


class UnscaledError(CellError):
    """A word or a score for which there is no figure."""


def number_in(text: str) -> float:
    return float(text.replace(",", "."))


def level_of(text: str) -> tuple[float, int] | None:
    """A word or a score, as so much out of so many. In "4 - Likely" the number counts."""
    if score := _SCORE.fullmatch(text):
        return (number_in(score[1]), int(score[2])) if 1 <= number_in(score[1]) <= int(score[2]) else None
    words = [
        meaning_of("levels", part)
        for part in re.split(r"\s*(?:[-/]|\bto\b)\s*", re.sub(r"\(.*\)|\d", "", text).strip(" -.:="))
    ]
    if whole := meaning_of("levels", re.sub(r"\d", "", text)):
        words = [whole]
    if not all(words) or re.search(r"\d\s*[hm]\b", text.lower()):
        return None
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1 and 1 <= int(numbers[0]) <= _WORD_LEVELS:
        return int(numbers[0]), _WORD_LEVELS
    return sum(int(word or 0) for word in words) / len(words), _WORD_LEVELS


class Scale(Generic[T]):
    """The user's figures from the lowest level to the highest, or for words of their own, as in "remote=2%"."""

    def __init__(self, option: str, given: str | None, parse: Callable[[str], T]) -> None:
        self.levels: list[T] = []
        self._named: dict[str, T] = {}
        for part in filter(str.strip, re.split(";" if ";" in (given or "") else ",", given or "")):
            word, _, figure = (own.strip() for own in part.rpartition("="))
            try:
                value = parse(figure)
            except CellError as error:
                raise OptionError("", Remedy(f'{{option}} cannot be "{given}": {error}', option)) from None
            if word:
                self._named[fold(word)] = value
            else:
                self.levels.append(value)

    def figure(self, text: str) -> T | None:
        level = level_of(text)
        for name in (text, f"{level[0]:g}") if level else (text,):
            if fold(name) in self._named:
                return self._named[fold(name)]
        if not (level and self.levels):
            return None
        score, top = level
        if not re.search(r"\d", text):
            # Low, medium and high are the whole of a scale of three.
            place = score - 2 if len(self.levels) == 3 else (score - 1) / (top - 1) * (len(self.levels) - 1)
            return self.levels[min(max(int(place + 0.5), 0), len(self.levels) - 1)]
        return self.levels[int(score + 0.5) - 1] if score <= len(self.levels) else None


def parse_percentage(text: str) -> float:
    """A range such as "50% to 75%" or "<10%" stands for its middle."""
    text = plain(text)
    if odds := _ODDS.fullmatch(text):
        share = number_in(odds[1]) / (number_in(odds[2]) or 0.5)
    elif match := _PERCENT.search(text):
        low, high = number_in(match[2]), number_in(match[3] or match[2])
        low, high = (0, high) if match[1] in ("<", "≤") else (low, 100) if match[1] else (low, high)
        share = -1 if text.startswith("-") or high > 100 else (low + high) / 200
    elif meaning_of("values", text) == "certain":
        share = 1
    elif PLAIN_NUMBER.fullmatch(text):
        raise CellError(f'{quoted(text)} could be a share, a percentage or a score. Write it like "40%".')
    else:
        raise CellError(f'{quoted(text)} is not a probability. Write it like "40%", "Medium" or "3/5".')
    if not 0 <= share <= 1:
        raise CellError(f"{quoted(text)} is not a probability, which is from 0% to 100%. Correct it.")
    return float(share)


def parse_probability(text: str, scale: Scale[float]) -> tuple[float, bool]:
    """And whether it came from a scale. Without the user's, each level is the middle of an equal band."""
    text = plain(text)
    if "%" not in text and (figure := scale.figure(text)) is not None:
        return figure, True
    if "%" in text or (level := level_of(text)) is None:
        return parse_percentage(text), False
    if scale.levels:
        raise CellError(
            f"{quoted(text)} is beyond the scale of {len(scale.levels)} probabilities. Give more."
        )
    return round((level[0] - 0.5) / level[1], 4), True


def parse_impact(text: str, units: Units, scale: Scale[Impact] | None = None) -> Impact:
    """One figure, a range or three points, in time or in percent."""
    text = plain(text)
    bracketed = re.fullmatch(r"[^()]*\((.*\d\s*(?:%|[^\W\d]+).*)\)", text)
    if bracketed and level_of(text.partition("(")[0].strip()):
        text = bracketed[1]
    elif scale and (figure := scale.figure(text)):
        return figure
    elif scale and text.startswith("-") and level_of(text[1:]):
        return as_saving(parse_impact(text[1:], units, scale))
    elif level_of(text):
        raise UnscaledError(f"{quoted(text)} is a rating, and says nothing of how long the delay is.")
    parts = re.split(
        r"\s*[/;|]\s*|\s+to\s+", re.sub(r"^(?:up to|max\.?|[<≤])\s*", "", text, flags=re.IGNORECASE)
    )
    signs = [-1 if part.startswith("-") else 1 for part in parts]
    unsigned = (" - " if len(parts) == 2 and "/" not in text else " / ").join(
        part.lstrip("+- ") for part in parts
    )
    is_share = "%" in text
    try:
        points = _points(unsigned, units, is_share)
    except CellError as error:
        if "could" in str(error):
            raise
        points = ()
    if not points or (is_share and re.search(r"[^\W\d]", re.sub(r"\bto\b", "", unsigned))):
        raise CellError(
            f'{quoted(text)} is not an impact. Write it like "10 days", "20%" or "5 / 10 / 20 days".'
        )
    signs = signs if len(signs) == len(points) else signs[:1] * len(points)
    figures = [
        sign * (point.minutes / 100 if is_share else _working(point, units))
        for sign, point in zip(signs, points, strict=True)
    ]
    if figures[0] <= 0 and figures == sorted(figures, reverse=True):
        figures.reverse()
    if figures != sorted(figures):
        raise CellError(f"the figures of {quoted(text)} are out of order. Give the least first.")
    largest = max(map(abs, figures))
    if largest > (_LARGEST_SHARE if is_share else _LONGEST_DAYS * units.minutes_per_day):
        raise CellError(
            f"{quoted(text)} is too large for a delay. Give the impact in time, and not in money."
        )
    impact = Impact(figures[0], figures[-1], figures[1] if len(figures) == 3 else None, is_share)
    if is_share or not largest:
        return impact
    on_the_clock = max(point.minutes for point in parse_points(unsigned, units.on_the_clock()))
    return replace(impact, elapsed_ratio=on_the_clock / largest)


def as_saving(impact: Impact) -> Impact:
    """An opportunity's figures are usually written without their sign."""
    if impact.least < 0:
        return impact
    return replace(impact, least=-impact.most, most=-impact.least, likely=impact.likely and -impact.likely)


def _points(text: str, units: Units, is_share: bool) -> tuple[Length, ...]:
    return parse_points(text.replace("%", ""), replace(units, default="minute") if is_share else units)


def _working(length: Length, units: Units) -> float:
    """The most working time that so much elapsed time can hold."""
    if not length.elapsed:
        return length.minutes
    weeks, rest = divmod(length.minutes, 7 * MINUTES_PER_DAY)
    days, minutes = divmod(rest, MINUTES_PER_DAY)
    in_last_week = days * units.minutes_per_day + min(minutes, units.minutes_per_day)
    return weeks * units.minutes_per_week + min(in_last_week, units.minutes_per_week)
