"""Time as whole ticks, and the conversions between the clock and a calendar's working time."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.model import ROUND_THE_CLOCK, Calendar, Hours
from pert_robust_plugin.solvers.lookup import Lookup

Ticks = NDArray[np.signedinteger[Any]]

# Project's own resolution. Four centuries of it fit in 32 bits, which halves a simulation's memory.
TICKS_PER_MINUTE = 10
TICK = timedelta(minutes=1) / TICKS_PER_MINUTE
DAY = 24 * 60 * TICKS_PER_MINUTE
WEEK = 7 * DAY


def narrowest_type(largest: float) -> type[np.signedinteger[Any]]:
    """The type for ticks up to `largest`, leaving room to add to them."""
    return np.int32 if largest < 2**30 else np.int64


def ticks_of(minutes: float) -> int:
    """The one rounding rule: to the nearest tick, halves to even."""
    return round(minutes * TICKS_PER_MINUTE)


class Timeline:
    """One calendar's working time, counted from clock tick 0, which is a Monday's midnight.

    A table covers the weeks with exceptions and one plain week on either side; any instant outside
    is folded into those plain weeks, so there is no horizon to outgrow.
    """

    def __init__(self, calendar: Calendar, origin: datetime) -> None:
        self.is_clock = calendar.week == ROUND_THE_CLOCK.week and not calendar.exceptions
        special = {(day - origin.date()).days: hours for day, hours in calendar.exceptions}
        first_week = min(special, default=0) // 7 - 1
        self._weeks = max(special, default=0) // 7 + 2 - first_week
        self._first_tick = first_week * WEEK
        self._begins, self._lengths = _periods(calendar, special, first_week, self._weeks)
        self._weekly = TICKS_PER_MINUTE * sum(end - begin for day in calendar.week for begin, end in day)
        self._work_before = np.cumsum(self._lengths) - self._lengths
        self._work_before -= self._work(np.zeros(1, np.int64))
        self._work_at_end = self._work_before[-1] + self._lengths[-1]
        # Work begins and ends only on multiples of this, on the clock and in working time: usually an hour.
        grain = int(np.gcd.reduce(np.concatenate([self._begins, self._lengths, [DAY]])))
        self._works, self._starts = Lookup(grain), Lookup(grain)

    def work(self, instants: Ticks) -> Ticks:
        """The working time that has passed at each clock instant."""
        return instants if self.is_clock else self._works.apply(self._work, instants)

    def instant(self, work: Ticks, as_start: bool) -> Ticks:
        """The clock instant at which so much work has passed.

        Friday evening and Monday morning are the same working time: a start is the later of the two.
        """
        if self.is_clock:
            return work
        if not as_start:
            return self.instant(work - 1, as_start=True) + 1
        return self._starts.apply(self._start, work)

    def _work(self, instants: Ticks) -> Ticks:
        week = (instants - np.int64(self._first_tick)) // WEEK
        outside = week - np.minimum(np.maximum(week, 0), self._weeks - 1)
        folded = instants - outside * WEEK
        period = self._begins.searchsorted(folded, "right") - 1
        inside = np.minimum(folded - self._begins[period], self._lengths[period])
        work: Ticks = self._work_before[period] + inside + outside * self._weekly
        return work

    def _start(self, work: Ticks) -> Ticks:
        outside = np.minimum((work - self._work_before[0]) // self._weekly, 0)
        outside += np.maximum((work - self._work_at_end) // self._weekly + 1, 0)
        folded = work - outside * self._weekly
        period = self._work_before.searchsorted(folded, "right") - 1
        instants: Ticks = self._begins[period] + (folded - self._work_before[period]) + outside * WEEK
        return instants


def _periods(calendar: Calendar, special: Mapping[int, Hours], first_week: int, weeks: int) -> Ticks:
    """The clock tick at which each working period begins, and its length: two rows. Days count from tick 0."""

    def listed(days: Iterable[tuple[int, Hours]]) -> Ticks:
        rows = [(day, begin, end - begin) for day, hours in days for begin, end in hours]
        return np.array(rows, np.int64).reshape(-1, 3)

    mondays = np.arange(first_week, first_week + weeks)[:, None, None] * [7, 0, 0]
    usual = (mondays + listed(enumerate(calendar.week))).reshape(-1, 3)
    # An empty first period gives instants before the first working one a row to land on.
    empty = listed([(first_week * 7, ((0, 0),))])
    rows = [empty, usual[~np.isin(usual[:, 0], list(special))], listed(special.items())]
    day, begin, length = np.concatenate(rows).T
    periods: Ticks = np.stack([day * DAY + begin * TICKS_PER_MINUTE, length * TICKS_PER_MINUTE])
    return periods.take(np.argsort(periods[0], kind="stable"), axis=1)


CLOCK = 0
"""The number of the timeline on which all time is working time."""


class Timelines:
    """A plan's calendars as numbered timelines with one origin. Equal hours share a number."""

    def __init__(self, around: datetime) -> None:
        self.origin = datetime.combine(around.date() - timedelta(days=around.weekday()), time())
        self._timelines: list[Timeline] = []
        self._by_calendar: dict[Calendar, int] = {}
        self._by_hours: dict[object, int] = {}
        self._work: dict[tuple[int, int], int] = {}
        self._instants: dict[tuple[int, int, bool], int] = {}
        self._unions: dict[frozenset[Calendar], int] = {}
        self.number(ROUND_THE_CLOCK)

    def __getitem__(self, number: int) -> Timeline:
        return self._timelines[number]

    def number(self, calendar: Calendar) -> int:
        found = self._by_calendar.get(calendar)
        if found is None:
            hours = (calendar.week, frozenset(calendar.exceptions))
            found = self._by_calendar[calendar] = self._by_hours.setdefault(hours, len(self._timelines))
            if found == len(self._timelines):
                self._timelines.append(Timeline(calendar, self.origin))
        return found

    def union(self, calendars: Iterable[Calendar]) -> int:
        """The timeline that works whenever any of the calendars does."""
        distinct = frozenset(calendars)
        if distinct not in self._unions:
            self._unions[distinct] = self.number(_union(list(distinct)))
        return self._unions[distinct]

    def tick(self, moment: datetime) -> int:
        return round((moment - self.origin) / TICK)

    def work_at(self, timeline: int, instant: int) -> int:
        """`Timeline.work` for one instant; remembered, since a plan repeats few dates often."""
        work = self._work.get((timeline, instant))
        if work is None:
            work = self._work[timeline, instant] = int(self[timeline].work(np.array([instant], np.int64))[0])
        return work

    def instant_at(self, timeline: int, work: int, as_start: bool) -> int:
        key = (timeline, work, as_start)
        if key not in self._instants:
            self._instants[key] = int(self[timeline].instant(np.array([work], np.int64), as_start)[0])
        return self._instants[key]

    def shifted(self, timeline: int, instant: int, work: int, as_start: bool) -> int:
        """The instant that lies so much working time after another (before, if negative)."""
        return self.instant_at(timeline, self.work_at(timeline, instant) + work, as_start)

    def moments(self, instants: Ticks) -> list[datetime]:
        """Dates to the minute, as planning tools show them."""
        minutes = (instants // TICKS_PER_MINUTE).astype("timedelta64[m]")
        dates: list[datetime] = (np.datetime64(self.origin, "m") + minutes).tolist()
        return dates


def _union(calendars: Sequence[Calendar]) -> Calendar:
    if len(calendars) == 1:
        return calendars[0]
    special = [dict(calendar.exceptions) for calendar in calendars]
    week = tuple(_merged(calendar.week[day] for calendar in calendars) for day in range(7))
    exceptions = tuple(
        (
            day,
            _merged(own.get(day, of.week[day.weekday()]) for own, of in zip(special, calendars, strict=True)),
        )
        for day in sorted(set().union(*special))
    )
    return Calendar("any of several", week, exceptions)


def _merged(days: Iterable[Hours]) -> Hours:
    merged: list[tuple[int, int]] = []
    for begin, end in sorted(period for hours in days for period in hours):
        if merged and begin <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((begin, end))
    return tuple(merged)
