"""When each task runs: the moments that its dates stand for, and the duration that goes with them."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from pert_robust_plugin.adapters.sheets.plan.calendars import EVERY_DAY, USUAL_WEEKS, WorkingTime, day_of
from pert_robust_plugin.adapters.sheets.plan.date_evidence import Counting
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.plan.task_dates import are_slips
from pert_robust_plugin.adapters.sheets.plan.task_durations import Lengths
from pert_robust_plugin.adapters.sheets.table.corrections import NO_COLUMN
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Calendar, Remedy

_DAY = timedelta(days=1)


class Span(NamedTuple):
    start: datetime | None
    finish: datetime | None
    derived: float | None = None
    """The duration, where the dates give it."""
    calendar: Calendar | None = None
    remark: str = ""
    """The key of a warning in `_REMARKS`."""


_OTHER_WEEK = Remedy(
    "If more days are worked, give them with {option}.", "workweek", choices=tuple(USUAL_WEEKS)
)
_REMARKS: dict[str, tuple[str, str, tuple[Remedy, ...]]] = {
    "later": (
        "work-on-days-off",
        "The dates of {tasks} show work at times that the calendar has off, so ours run later.",
        (_OTHER_WEEK, Remedy("For longer days, use {option}.", "hours_per_day")),
    ),
    "too long": (
        "work-on-days-off",
        "The dates of {tasks} leave less working time than the duration, so ours run later.",
        (_OTHER_WEEK, Remedy("To follow the dates, use {option}.", "column", f"duration={NO_COLUMN}")),
    ),
    "earlier": (
        "work-on-days-off",
        "The list ends with {tasks} on a day off, and ours on the working day before.",
        (_OTHER_WEEK,),
    ),
    "every day": (
        "work-on-days-off",
        "The dates of {tasks} fall on days off, so these tasks were taken to run on every day of the week.",
        (
            Remedy(
                "To keep to a working week, give it with {option}.", "workweek", choices=tuple(USUAL_WEEKS)
            ),
        ),
    ),
    "off hours": (
        "work-on-days-off",
        "The times of {tasks} lie outside the working hours, so no overrun of theirs is counted.",
        (Remedy("For work round the clock, use {option}.", "hours_per_day", "24"),),
    ),
    "overruled": (
        "durations-do-not-fit",
        "The duration of {tasks} does not fit the dates, and the dates were followed.",
        (Remedy("To follow the durations, use {option}.", "column", f"finish={NO_COLUMN}"),),
    ),
    "room": (
        "durations-do-not-fit",
        "The dates of {tasks} span at least twice the duration. The spare time swallows an overrun, so the buffer "
        "may be far too small.",
        (Remedy("If the work fills the dates, use {option}.", "column", f"duration={NO_COLUMN}"),),
    ),
    "backwards": (
        "dates-not-read",
        "The finish of {tasks} is before the start, and was not used, so the dates may be too early. Correct it.",
        (),
    ),
}


def _nominal_of(lengths: Lengths) -> float | None:
    estimate = lengths.estimate
    if lengths.duration is not None or estimate is None:
        return lengths.duration
    return estimate.likely if estimate.likely is not None else estimate.optimistic


class Timing:
    def __init__(
        self,
        table: Table,
        dates: Dates,
        counting: Counting,
        *,
        finish_worked: bool,
        is_linked: bool,
        keeps_week: bool,
    ) -> None:
        """`keeps_week`: the user gave the working week, so no task's dates may overrule it."""
        self._table, self.dates, self._counting, self.working = table, dates, counting, counting.working
        self._finish_worked, self._is_linked, self._keeps_week = finish_worked, is_linked, keeps_week
        self._every_day = self.working.every_day.calendar(EVERY_DAY)
        self._last: date | None = None
        self.has_part_days = self._runs_every_day = False

    def as_finish(self, day: date) -> datetime:
        is_whole = self._finish_worked or isinstance(day, datetime)
        return self.working.as_finish(day if is_whole else day - _DAY)

    def spans(self, rows: Sequence[int], lengths: Sequence[Lengths], leaves: dict[int, str]) -> list[Span]:
        """`leaves` has the ID of each row that is no summary."""
        starts, finishes = self.dates["start"], self.dates["finish"]
        # Where tasks end within days, a finish date may mean any time of that day.
        self.has_part_days = any(
            (_nominal_of(length) or 0) % self.working.minutes_per_day > 1e-6 or length.elapsed
            for length in set(lengths)
        )
        self._runs_every_day = self._counting.calendar_days and (
            not finishes or any(self._is_off(starts.get(row), finishes.get(row)) for row in leaves)
        )
        self._last = max((day_of(finishes[row]) for row in leaves if row in finishes), default=None)
        known: dict[tuple[date | None, date | None, Lengths], Span] = {}
        spans, remarked = [], dict[str, list[int]]()
        for row, length in zip(rows, lengths, strict=True):
            if (key := (starts.get(row), finishes.get(row), length)) not in known:
                known[key] = self._span(*key)
            spans.append(known[key] if row in leaves else self._of_summary(known[key], key[1]))
            if spans[-1].remark and row in leaves:
                remarked.setdefault(spans[-1].remark, []).append(row)
        if not are_slips(len(backwards := remarked.get("backwards", [])), len(leaves)):
            problem = "the task finishes before it starts. Correct its dates."
            raise self._table.grid.error(backwards[0], self._table.columns["finish"], problem)
        for remark, own in remarked.items():
            code, problem, remedies = _REMARKS[remark]
            self._table.warn(code, problem, [leaves[row] for row in own], *remedies)
        return spans

    def _of_summary(self, span: Span, finish: date | None) -> Span:
        """Where tasks end within days, its own say when on its last day it ends."""
        if self.has_part_days and span.start and span.finish and not isinstance(finish, datetime):
            return span._replace(finish=max(span.start, self.working.after(span.finish.date(), 0)))
        return span

    def _is_off(self, start: date | None, finish: date | None) -> bool:
        days = (start, finish) if self._finish_worked else (start,)
        return any(day and not self.working.works_on(day_of(day)) for day in days)

    def _span(self, start: date | None, finish: date | None, lengths: Lengths) -> Span:
        nominal, working = _nominal_of(lengths), self.working
        begin = working.as_start(start) if start else None
        end = self.as_finish(finish) if finish else None
        if (
            begin
            and end
            and finish
            and end < begin
            and (isinstance(finish, datetime) or end.date() < begin.date())
        ):
            # Spreadsheets work a milestone's finish out as start + 0 - 1.
            if nominal == 0 or (
                nominal is None and day_of(finish) == begin.date() and not self._finish_worked
            ):
                return Span(begin, begin, 0.0)
            return self._span(start, None, lengths)._replace(remark="backwards")
        is_off = self._is_off(start, finish) and not lengths.elapsed
        misfit = self._misfit(start, finish, lengths) if start and finish else ""
        if begin and end and self._goes_by_dates(lengths, misfit):
            return self._from_dates(begin, max(begin, end), is_off, "overruled" if misfit else "")
        if self._counting.calendar_days and not lengths.elapsed:
            clock, calendar, is_off = working.every_day, self._every_day, False
        else:
            clock, calendar = working, None
        if end and not isinstance(finish, datetime) and nominal is not None:
            last = (end - timedelta(minutes=1)).date()
            if is_off and begin and lengths.duration and not misfit:
                if last == self._last and not working.works_on(last):
                    # The plan must not end sooner than the planner has it.
                    if not self._keeps_week and lengths.estimate is None:
                        return self._from_dates(begin, end, is_off, "")
                    misfit = "earlier"
                # The duration leaves the days off out, so no work is done on them.
                while not working.works_on(last) and last > begin.date():
                    last -= _DAY
                is_off = False
            end = self._finish_within(clock, last, begin, nominal, lengths.elapsed)
        remark = "later" if is_off and nominal else misfit if misfit in _REMARKS else ""
        return Span(begin, max(begin, end) if begin and end else end, None, calendar, remark)

    def _misfit(self, start: date, finish: date, lengths: Lengths) -> str:
        """ "too long", "room" for a duration that is far too short, "misfit" for any other, or nothing."""
        counting, minutes = self._counting, lengths.duration
        if minutes is None or lengths.elapsed:
            return ""
        room = counting.room(start, finish)
        is_timed = isinstance(start, datetime) or isinstance(finish, datetime)
        if counting.fits(minutes, room, is_timed, self.has_part_days) or (not minutes and start == finish):
            return ""
        if minutes > room:
            return "too long"
        return "room" if minutes and room >= 2 * max(minutes, self.working.minutes_per_day) else "misfit"

    def _goes_by_dates(self, lengths: Lengths, misfit: str) -> bool:
        """Estimates stand as they are typed. A duration gives way where the dates say the same more exactly."""
        counting = self._counting
        if lengths.estimate is not None or lengths.elapsed:
            return False
        if lengths.duration is None or (misfit and not self._is_linked):
            return True
        is_one_short = self._finish_worked and not counting.finish_worked
        is_one_short = is_one_short and (bool(lengths.duration) or not self._is_linked)
        is_converted = counting.calendar_days and not self._runs_every_day
        return is_one_short or (
            bool(lengths.duration) and (is_converted or counting.unit in ("week", "month"))
        )

    def _from_dates(self, begin: datetime, end: datetime, is_off: bool, remark: str) -> Span:
        if self._runs_every_day or (is_off and not self._keeps_week):
            remark = remark or ("" if self._runs_every_day else "every day")
            return Span(begin, end, self.working.every_day.between(begin, end), self._every_day, remark)
        minutes = self.working.between(begin, end)
        own = "later" if is_off else "off hours" if begin < end and not minutes else ""
        return Span(begin, end, minutes, None, remark or own)

    def _finish_within(
        self, clock: WorkingTime, day: date, begin: datetime | None, nominal: float, elapsed: bool
    ) -> datetime:
        """The earliest moment of that day that the task allows: planned dates are floors, and a
        later one would delay every task that follows on the same day."""
        midnight = datetime.combine(day, time())
        if nominal == 0:
            return clock.after(day, 0)
        if not self.has_part_days:
            return clock.as_finish(day)
        if begin and elapsed:
            left = min(max(nominal - (midnight - begin) / timedelta(minutes=1), 0), 1439)
            return midnight + timedelta(minutes=int(left))
        return clock.after(day, max(nominal - (clock.between(begin, midnight) if begin else nominal), 1))
