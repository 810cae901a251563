"""The list's dates as the judge of how its durations are counted.

Each way of counting (a column, a unit, a working week, the day's hours, whether the finish date is worked)
is tried on the rows that have a duration and both dates. What the headers say holds unless another way
reproduces more of the rows, and most of them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import pairwise, product

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.sheets.files.cells import CellError
from pert_robust_plugin.adapters.sheets.grammar.durations import Units, parse_points
from pert_robust_plugin.adapters.sheets.plan.calendars import USUAL_WEEKS, WorkingTime, day_of, shifts
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.task_durations import column_units, header_unit, row_units
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table

_ROWS_TRIED = 200
_UNITS_TRIED = ("day", "week", "hour", "month", "minute")
_MOST_COLUMNS = 4
_FEW_DEADLINES = 3
_MANY_DATES = 20
_WEEKEND_STARTS = 0.15


@dataclass(frozen=True)
class Counting:
    """One way to get from a start and a duration to a finish."""

    column: int | None
    unit: str
    """Of the column's bare numbers."""
    working: WorkingTime
    calendar_days: bool = False
    finish_worked: bool = True

    @property
    def clock(self) -> WorkingTime:
        """The time in which the durations run."""
        return self.working.every_day if self.calendar_days else self.working

    def units(self, units: Units) -> Units:
        day, week = self.working.minutes_per_day, self.working.minutes_per_week
        return replace(
            units, default=self.unit, minutes_per_day=day, minutes_per_week=week, minutes_per_month=4 * week
        )

    def room(self, start: date, finish: date) -> float:
        clock = self.clock
        end = clock.as_finish(finish) if self.finish_worked else clock.as_start(finish)
        return clock.between(clock.as_start(start), end)

    def fits(self, minutes: float, room: float, is_timed: bool, has_part_days: bool) -> bool:
        """Dates alone do not say when in the day a task starts, and weeks and months are rounded."""
        day = self.working.minutes_per_day
        if self.unit in ("week", "month"):
            return abs(room - minutes) <= (2 * day if self.unit == "week" else 0.15 * minutes + 2 * day)
        if is_timed:
            return abs(room - minutes) <= day / 100
        return -1 < room - minutes < day * (1 + has_part_days) - 1


@dataclass(frozen=True)
class Verdict:
    stated: Counting
    """What the options, the headers and the layout say, or else the default."""
    best: Counting
    """What reproduces the most rows."""
    tried: int = 0
    fitted: int = 0
    by_succession: bool = False
    """The list has no finish dates, so the next task's start stood in for them."""
    near: int = 0
    """The rows whose dates span between half and twice their duration, as stated."""

    @property
    def is_borne_out(self) -> bool:
        return self.tried > 0 and 2 * self.fitted >= self.tried + (self.best != self.stated)

    @property
    def is_near(self) -> bool:
        return self.is_borne_out or 2 * self.near > self.tried

    @property
    def taken(self) -> Counting:
        return self.best if self.is_borne_out else self.stated


def weigh(
    table: Table, rows: Sequence[int], dates: Dates, units: Units, working: WorkingTime, options: ReadOptions
) -> Verdict:
    stated = _stated(table, dates, units, working, options)
    starts, finishes = dates["start"], dates["finish"] or dates["deadline"]
    by_succession = not dates["finish"] and 2 * len(finishes) < len(starts)
    if by_succession:
        dated = [row for row in rows if row in starts]
        finishes = {
            row: starts[after]
            for row, after in pairwise(dated)
            if day_of(starts[after]) > day_of(starts[row])
        }
    spans = {row: (starts[row], finishes[row]) for row in rows if row in starts and row in finishes}
    spans = dict(list(spans.items())[:: len(spans) // _ROWS_TRIED + 1])
    trial = _Trial(table, spans, units, options, by_succession)
    if stated.column is None:
        return Verdict(stated, stated)
    best, (fitted, tried) = stated, trial.score(stated)
    for other in trial.ways(stated) if fitted < tried or not tried else ():
        score = trial.score(other)
        if score[0] > fitted:
            best, (fitted, tried) = other, score
    if not dates["finish"] and not by_succession and best != stated and fitted < _FEW_DEADLINES:
        best, (fitted, tried) = stated, trial.score(stated)
    if by_succession:
        return _without_finishes(Verdict(stated, best, tried, fitted, True), list(starts.values()), trial)
    return Verdict(stated, best, tried, fitted, near=trial.near(stated))


def _stated(table: Table, dates: Dates, units: Units, working: WorkingTime, options: ReadOptions) -> Counting:
    column = next((table.columns[role] for role in ("duration", "likely") if role in table.columns), None)
    unit = units.default if column is None else column_units(table, column, units).default
    in_days = bool(dates["start"]) and not any(isinstance(day, datetime) for day in dates["start"].values())
    finish_worked = options.finish_day != "free"
    if options.workweek is None and _rests_on_friday({*dates["start"].values(), *dates["finish"].values()}):
        working = replace(working, weekdays=USUAL_WEEKS["Sun-Thu"])
    if unit == "elapsed_day" and in_days:
        return Counting(column, "day", working, True, finish_worked)
    if column is None and options.hours_per_day is None:
        # With no durations to try them on, the hours are those of the dates if they make a usual day.
        days = [replace(working, hours=hours) for hours in _hours_shown(dates["start"], dates["finish"])]
        working = next((day for day in days if day.minutes_per_day == working.minutes_per_day), working)
    return Counting(column, unit, working, False, finish_worked)


def _rests_on_friday(days: set[date]) -> bool:
    """Of many dates, hardly any is a Friday or a Saturday, but Sundays are as common as other days."""
    weekdays = Counter(day.weekday() for day in days)
    is_spread = all(weekdays[weekday] for weekday in USUAL_WEEKS["Sun-Thu"])
    return (
        len(days) >= _MANY_DATES
        and is_spread
        and 20 * (weekdays[4] + weekdays[5]) < len(days) < 10 * weekdays[6]
    )


def _without_finishes(verdict: Verdict, starts: Sequence[date], trial: "_Trial") -> Verdict:
    """Tasks need not follow one another, so a misfit proves nothing. Starts on days off do."""
    stated = verdict.stated
    if verdict.is_borne_out and verdict.fitted > 1:
        return replace(verdict, best=replace(verdict.best, finish_worked=stated.finish_worked))
    off = sum(not stated.working.works_on(day_of(start)) for start in starts)
    is_open = stated.unit == "day" and not trial.units.fixed and trial.options.workweek is None
    if is_open and off > max(1, _WEEKEND_STARTS * len(starts)):
        return Verdict(stated, replace(stated, calendar_days=True), off, off, True)
    return Verdict(stated, stated)


def _hours_shown(*columns: dict[int, date]) -> list[tuple[tuple[int, int], ...]]:
    """Most tasks start when the day does, and end with it."""
    usual = [Counter(day.time() for day in own.values() if isinstance(day, datetime)) for own in columns]
    begins, ends = ([moment for moment, _ in counts.most_common(2)] for counts in usual)
    return [hours for begin, end in product(begins[:1], ends) for hours in shifts(begin, end)]


@dataclass
class _Trial:
    table: Table
    spans: dict[int, tuple[date, date]]
    units: Units
    options: ReadOptions
    by_succession: bool

    def __post_init__(self) -> None:
        self._lengths: dict[tuple[int | None, Units], dict[int, float]] = {}
        self._rooms: dict[tuple[WorkingTime, bool], dict[int, float]] = {}
        self._timed = {
            row for row, ends in self.spans.items() if any(isinstance(end, datetime) for end in ends)
        }

    def score(self, way: Counting) -> tuple[int, int]:
        """How many rows it reproduces, and of how many."""
        if self.by_succession:
            way = replace(way, finish_worked=False)
        if (key := (way.column, way.units(self.units))) not in self._lengths:
            self._lengths[key] = dict(self._read(*key))
        if (clock := (way.clock, way.finish_worked)) not in self._rooms:
            self._rooms[clock] = {row: way.room(*span) for row, span in self.spans.items()}
        lengths, rooms, day = self._lengths[key], self._rooms[clock], way.working.minutes_per_day
        has_part_days = way.finish_worked and any(minutes % day > 1 for minutes in lengths.values())
        # Any small number is a few minutes within one day, and 1 is as well a day as an hour.
        least = {"minute": day / 16, "hour": 61}.get(way.unit, 0) if way.unit != self.units.default else 0
        rows = [row for row in lengths if row in self._timed or lengths[row] >= least]
        fitted = sum(way.fits(lengths[row], rooms[row], row in self._timed, has_part_days) for row in rows)
        return fitted, len(lengths)

    def near(self, way: Counting) -> int:
        lengths = self._read(way.column, way.units(self.units))
        return sum(minutes / 2 <= way.room(*self.spans[row]) <= 2 * minutes for row, minutes in lengths)

    def _read(self, column: int | None, units: Units) -> Iterator[tuple[int, float]]:
        """Milestones and elapsed durations fit every way of counting, or none."""
        for row in self.spans if column is not None else ():
            try:
                points = parse_points(
                    self.table.grid.rows[row][column or 0], row_units(self.table, row, units)
                )
            except CellError:
                continue
            if len(points) == 1 and points[0].minutes and not points[0].elapsed:
                yield row, points[0].minutes

    def ways(self, stated: Counting) -> Iterator[Counting]:
        """The likeliest first."""
        worked = [stated.finish_worked] if self.options.finish_day or self.by_succession else [True, False]
        columns = self._columns(stated)
        for working in self._working_times(stated.working):
            for unit, is_worked, in_calendar_days, column in product(
                _UNITS_TRIED, worked, (False, True), columns
            ):
                is_usual_week = working.weekdays == stated.working.weekdays
                if unit in self._units_of(column, stated) and (
                    not in_calendar_days or (unit == "day" and is_usual_week and not self.units.fixed)
                ):
                    yield Counting(column, unit, working, in_calendar_days, is_worked)

    def _columns(self, stated: Counting) -> list[int]:
        table = self.table
        own = [] if stated.column is None else [stated.column]
        if "duration" in table.named or "duration" not in table.columns:
            return own
        others = [column for column in table.unread_columns if "duration" in table.headers[column].scores]
        return [*own, *others][:_MOST_COLUMNS]

    def _units_of(self, column: int, stated: Counting) -> Sequence[str]:
        if self.units.fixed:
            return [stated.unit]
        if named := header_unit(self.table, column, self.units):
            return [named.removeprefix("elapsed_")]
        is_bare = "unit" not in self.table.columns and contents.mostly(
            self.table.sample(column), contents.is_number
        )
        return _UNITS_TRIED if is_bare else ["day"]

    def _working_times(self, stated: WorkingTime) -> Iterator[WorkingTime]:
        starts, finishes = ({row: span[side] for row, span in self.spans.items()} for side in (0, 1))
        days = [replace(stated, hours=hours) for hours in _hours_shown(starts, finishes)]
        days.sort(key=lambda day: abs(day.minutes_per_day - stated.minutes_per_day))
        if self.options.hours_per_day is not None:
            days = [day for day in days if day.minutes_per_day == stated.minutes_per_day]
        elif self._timed:
            days.append(replace(stated, hours=((0, 24 * 60),)))
        weeks = [stated.weekdays] if self.options.workweek is not None else USUAL_WEEKS.values()
        seen = Counter(day.weekday() for span in self.spans.values() for day in span)
        for week, day in product(weeks, (stated, *days)):
            # Another week has to be seen: tasks start or end on a day that only it has, and hardly any outside it.
            is_seen = any(seen[own] for own in week - stated.weekdays)
            is_kept = 10 * sum(count for own, count in seen.items() if own not in week) <= seen.total()
            if week == stated.weekdays or (is_seen and is_kept):
                yield replace(day, weekdays=week)
