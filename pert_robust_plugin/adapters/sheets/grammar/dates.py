"""The grammar of dates: 2027-01-04, "Mon 1/4/27", "4. Januar 2027 08:00", "04-Jan-27 A", serial numbers."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from pert_robust_plugin.adapters.sheets.files.cells import (
    Cell,
    CellError,
    fold,
    quoted,
    text_of,
    wrong_option,
)
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing, meanings, means
from pert_robust_plugin.model import Remedy, limits

ORDERS = ("dmy", "mdy", "ymd")
EXCEL_EPOCH = datetime(1899, 12, 30)
ZERO_YEAR = 1900
"""A formula that adds days to a blank cell gives a date in this year."""

_TIME = re.compile(
    r"(?:t|\b)(\d{1,2})(?:[:h](\d\d)(?::\d\d(?:[.,]\d+)?)?|(?= ?[ap]\.? ?m\b))"
    r" ?(?:([ap])\.? ?m\b\.?|(sa|ch)$)? ?(?:z|utc|gmt)?(?: ?[+-]\d\d?(?::?\d\d)?$)?"
)
_MIDNIGHT = re.compile(r"0?0:00(?::00)?|12:00(?::00)? ?a\.?m\.?", re.IGNORECASE)
_DAY_NUMBER = re.compile(r"([^\W\d_]*)\.? ?#?(\d{1,4}(?:[.,]\d\d?)?)")
_ORDINAL = re.compile(r"第?(\d{1,3})(?:(?<=第\d)|(?<=第\d\d)|st|nd|rd|th|[.ºª°]) ?([^\W\d_]+)")
_NUMBER_RANGE = re.compile(r"([^\W\d_]* ?\d{1,3}) ?[-–~] ?([^\W\d_]* ?\d{1,3})")
_BETWEEN_DATES = re.compile(r" ?[–—~～→] ?| - | to ")
_DIGIT = re.compile(r"\d")
_SERIALS = (20_000, 110_000)
"""From 1954 to 2201: a smaller number in a date column is a day number."""


def order_option(given: str | None) -> str | None:
    order = re.sub(r"[^a-z]|(?<=(.))\1+", "", str(given).lower())
    order = {"dayfirst": "dmy", "monthfirst": "mdy"}.get(order, order)
    if given is not None and order not in ORDERS:
        raise wrong_option("date_order", given, "Give dmy, mdy or ymd.")
    return None if given is None else order


def is_midnight(cell: Cell) -> bool:
    """Midnight with no day is how a macro or a database writes an empty date."""
    return bool(_MIDNIGHT.fullmatch(text_of(cell)))


@lru_cache(maxsize=16384, typed=True)
def looks_like_date(cell: Cell) -> bool:
    try:
        return bool(_DIGIT.search(str(cell)) and readings(cell))
    except CellError:
        return False


@lru_cache(maxsize=16384, typed=True)
def readings(cell: Cell, epoch: datetime = EXCEL_EPOCH) -> dict[str, date]:
    """The date that the cell is under each order that makes sense of it. Empty for a blank.

    A `date` has no time of day; a `datetime` has one.
    """
    text = text_of(cell)
    if is_nothing(text) or is_midnight(cell) or (text[0].isalpha() and means(text, "open")):
        return {}
    found: dict[str, date] = {}
    if isinstance(cell, date):
        found = dict.fromkeys(ORDERS, cell)
    elif re.fullmatch(r"\d{5,6}(?:[.,]\d+)?", text):
        serial = float(text.replace(",", "."))
        if _SERIALS[0] <= serial <= _SERIALS[1]:
            found = dict.fromkeys(ORDERS, epoch + timedelta(minutes=round(serial * 1440)))
    elif len(text) < 80:
        found = _from_text(fold(text))
    if not found or any(moment.year == ZERO_YEAR for moment in found.values()):
        raise CellError(f"{quoted(cell)} is not a date. Write it like 2027-01-04.")
    if not all(limits.FIRST_YEAR <= moment.year <= limits.LAST_YEAR for moment in found.values()):
        raise CellError(
            f"{quoted(cell)} is beyond the limit of the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}. Correct it."
        )
    return {order: _to_the_minute(moment) for order, moment in found.items()}


def _to_the_minute(moment: date) -> date:
    if not isinstance(moment, datetime):
        return moment
    moment = (moment + timedelta(milliseconds=999)).replace(second=0, microsecond=0, tzinfo=None)
    return moment.date() if moment.time() == time() else moment


def _from_text(text: str) -> dict[str, date]:
    minutes = 0
    if clock := _TIME.search(text):
        hour, half = int(clock[1]), clock[3] or {"sa": "a", "ch": "p"}.get(clock[4])
        if hour > 24 or int(clock[2] or 0) > 59:
            return {}
        half = half or ("p" if re.search("下午|午後|오후", text) else None)
        minutes = 60 * (hour % 12 + 12 * (half == "p") if half else hour) + int(clock[2] or 0)
        text = f"{text[: clock.start()]} {text[clock.end() :]}"
    found: dict[str, date] = {}
    for order, (year, month, day) in _parts(text).items():
        with suppress(ValueError, OverflowError):
            century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
            found[order] = datetime(century + int(year), int(month), int(day)) + timedelta(minutes=minutes)
    weekdays = {int(day) for word in re.findall(r"[^\W\d_]+", text) for day in meanings("weekdays", word)}
    return (
        {order: day for order, day in found.items() if day.weekday() in weekdays} or found
        if (len(set(found.values())) > 1)
        else found
    )


def _parts(text: str) -> dict[str, tuple[str, str, str]]:
    """Year, month and day under each order."""
    numbers = re.findall(r"[0-9]+", text)
    if len(numbers) == 1 and len(digits := numbers[0]) == 8:
        numbers = [digits[:4], digits[4:6], digits[6:]]
    # The last word that is a month: "mar 5 ene 2027" is a Tuesday in January.
    months = [found[0] for word in re.findall(r"[^\W\d_]+", text) if (found := meanings("months", word))]
    if len(numbers) == 2 and months:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return dict.fromkeys(ORDERS, (year, months[-1], day)) if len(year) in (2, 4) else {}
    if len(numbers) != 3:
        return {}
    first, second, third = numbers
    if len(first) == 4 or re.search("[年년]", text):
        return dict.fromkeys(ORDERS, (first, second, third))
    if len(third) not in (2, 4):
        return {}
    parts = {"dmy": (third, second, first), "mdy": (third, first, second)}
    return parts | ({"ymd": (first, second, third)} if len(first) == len(third) == 2 else {})


def parse_date(cell: Cell, order: str | None, epoch: datetime = EXCEL_EPOCH) -> date | None:
    """Without an order, only a date that can be read in one way."""
    found = readings(cell, epoch)
    if not found:
        return None
    if order is None:
        usual = {found[order] for order in ORDERS[:2] if order in found} or set(found.values())
        if len(usual) > 1 and not is_dotted(cell):
            raise ambiguity(cell)
        return next(iter(found.values()))
    if order not in found:
        raise wrong_order(cell, order)
    return found[order]


def wrong_order(cell: Cell, order: str) -> CellError:
    return CellError(
        f"{quoted(cell)} is not a date in the order {order}, as the others are.",
        Remedy("Correct it, or choose another {option}.", "date_order", choices=tuple(readings(cell))),
    )


def day_number(cell: Cell) -> tuple[float, str] | None:
    """The number and the word for its unit, in the likes of 3, "Day 3", "W3" and "3rd week"."""
    text = text_of(cell)
    match = _DAY_NUMBER.fullmatch(f"{nth[2]} {nth[1]}" if (nth := _ORDINAL.fullmatch(text)) else text)
    if not match or (match[1] and not meanings("units", match[1])):
        return None
    return float(match[2].replace(",", ".")), match[1]


@lru_cache(maxsize=16384, typed=True)
def split_range(cell: Cell) -> tuple[Cell, Cell]:
    """The ends of "4.1.2027 - 8.1.2027" or "Weeks 3-4". Any other cell is both of its ends."""
    text = text_of(cell) if isinstance(cell, str) else ""
    if numbers := _NUMBER_RANGE.fullmatch(text):
        return numbers[1], numbers[2]
    ends = _BETWEEN_DATES.split(text)
    return (ends[0], ends[1]) if len(ends) == 2 and all(map(_DIGIT.search, ends)) else (cell, cell)


def is_dotted(cell: Cell) -> bool:
    """Those who write 04.01.2027 put the day first."""
    return bool(re.search(r"\d\. ?\d\d?\. ?\d", text_of(cell)))


def ambiguity(cell: Cell) -> CellError:
    day_first, month_first = (f"{day.day} {day:%B %Y}" for day in list(readings(cell).values())[:2])
    remedy = Remedy("Say which with {option}: dmy or mdy.", "date_order", choices=ORDERS[:2])
    return CellError(f"{quoted(cell)} could be {day_first} or {month_first}.", remedy)
