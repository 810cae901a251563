"""Single cells: their text, their numbers and their addresses."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from pert_robust_plugin.model import OptionError, PlanError, Remedy

Cell = str | float | bool | date | datetime | time | timedelta
"""A blank is the empty string."""

NUMBER = r"(?:\d+(?:[.,'’]\d+|[ ]\d{3}(?!\d))*\.?|[.,]\d+)(?:[eE][-+]?\d{1,3})?"
DECIMAL_REMEDY = Remedy(
    "Say which sign starts the decimals, point or comma, with {option}.",
    "decimal",
    choices=("point", "comma"),
)

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff\xad"))
_PLAIN = str.maketrans("‐‑‒–—―−、，・･،；؛：（）＋％～٫ıİłŁđĐøØیک", "-------,,,,,;;:()+%~.iIlLdDoOيك")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+")
_FRACTION = re.compile(r"(?<![\d.,])\d*([.,])(?:\d{1,2}|\d{4,})(?![\d.,])|(?<![\d.,])0([.,])\d")


class CellError(PlanError):
    """A cell that cannot be read. Whoever knows its address puts that before the message."""


class UnknownLink(CellError):
    """Never taken as a blank: only the user's option goes on without the link."""


class Uncalculated(str):
    """Stands in for a formula whose result the file does not hold."""

    __slots__ = ()


def wrong_option(option: str, given: object, advice: str) -> OptionError:
    return OptionError("", Remedy(f'{{option}} cannot be "{given}". {advice}', option))


def text_of(cell: Cell) -> str:
    """What a person would type for the cell, on one line."""
    if isinstance(cell, str):
        return " ".join((cell if cell.isascii() else cell.translate(_INVISIBLE)).split())
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell)


def plain(text: str) -> str:
    """With typographic and full-width punctuation as ASCII."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text.translate(_PLAIN))


def fold(text: str) -> str:
    """Without case or accents, for comparing words."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.translate(_PLAIN).casefold())
    for mark in [letter for letter in set(letters) if unicodedata.category(letter) == "Mn"]:
        letters = letters.replace(mark, "")
    return unicodedata.normalize("NFC", letters)


def quoted(cell: Cell) -> str:
    text = text_of(cell)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def parse_number(text: str, decimal: str | None) -> float:
    """`text` matches NUMBER. `decimal` is consulted only for the likes of 1,250."""
    digits = re.sub(r"[ '’]", "", text).rstrip(".")
    marks = [mark for mark in digits if mark in ".,"]
    if _THOUSANDS.fullmatch(digits):
        if decimal is None:
            raise CellError(
                f'"{text}" could be {digits.replace(",", ".")} or {digits.replace(marks[0], "")}.',
                DECIMAL_REMEDY,
            )
        point = decimal
    elif len(marks) > 1:
        point = marks[-1] if marks.count(marks[-1]) == 1 else ""
        if not _GROUPED.fullmatch(digits.rpartition(point)[0] if point else digits):
            raise CellError(f"{quoted(text)} is not a number. Correct the cell.")
    else:
        point = "".join(marks)
    for mark in set(marks) - {point}:
        digits = digits.replace(mark, "")
    return float(digits.replace(",", "."))


def decimal_shown_by(cells: Iterable[Cell]) -> str | None:
    """The decimal sign, where these cells leave no doubt about it."""
    found = (_FRACTION.search(cell) for cell in cells if isinstance(cell, str) and "(" not in cell)
    signs = {match[1] or match[2] for match in found if match}
    return signs.pop() if len(signs) == 1 else None


def decimal_option(given: str | None) -> str | None:
    signs = {".": ".", "point": ".", "dot": ".", "period": ".", ",": ",", "comma": ","}
    if given is None:
        return None
    if str(given).strip().lower() not in signs:
        raise wrong_option("decimal", given, "Give point or comma.")
    return signs[str(given).strip().lower()]
