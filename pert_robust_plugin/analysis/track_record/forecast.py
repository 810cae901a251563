"""The track record of one plan: its state, put through the rules."""

from collections.abc import Iterator
from datetime import datetime

from pert_robust_plugin.analysis.confidence import PERCENTILES
from pert_robust_plugin.analysis.headlines import spoken_date
from pert_robust_plugin.analysis.options import DEFAULT_CONFIDENCE, Options
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.status_date import latest_actual_date
from pert_robust_plugin.analysis.track_record.record import LEVELS, built_in_record
from pert_robust_plugin.analysis.track_record.result import (
    LONGEST_ON_RECORD,
    MilestoneRecord,
    Stage,
    TrackRecord,
)
from pert_robust_plugin.analysis.track_record.rules import days_done_by
from pert_robust_plugin.analysis.track_record.state import dates_of, state_of
from pert_robust_plugin.model import ConstraintType, Notice, Remedy, Task, count_of, list_some

_PINS_ON_FINISH = (
    {ConstraintType.MUST_FINISH_ON},
    {ConstraintType.FINISH_NO_EARLIER_THAN, ConstraintType.FINISH_NO_LATER_THAN},
)
_PINS_ON_START = (
    {ConstraintType.MUST_START_ON},
    {ConstraintType.START_NO_EARLIER_THAN, ConstraintType.START_NO_LATER_THAN},
)
_MOST_FILES_NAMED = 20


class Forecast:
    """Needs no estimates and no simulation. `problem` is the plan before any work is moved past a status date."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self._problem, self._record = problem, options.history or built_in_record()
        self.confidence = min(max(options.confidence or DEFAULT_CONFIDENCE, LEVELS[0]), LEVELS[-1])
        self._open = problem.plan.unfinished
        self._state = state_of(problem, problem.plan.open_milestones)
        self._days = days_done_by(self._state, self._record, self.confidence).round(6).tolist()
        self.day: float = self._days[0]
        """By which that share of the projects were done, even where the record does not apply."""
        self.not_applicable = self._why_not_applicable()

    def beside(self, deadline: int) -> TrackRecord:
        """`deadline` is the Buffered Deadline's clock tick."""
        problem, record, state = self._problem, self._record, self._state
        whose = (self.confidence, record.projects, record.own_projects, self._stage())
        status_day = round(state.now, 6)
        if self.not_applicable:
            return TrackRecord(*whose, self.not_applicable, status_day=status_day)
        length = state.baseline.length if state.baseline else float(state.finishes[0]) - state.now
        date, *dates = dates_of(problem, self._days)
        promised = problem.date_at(deadline)
        is_same_day = date is not None and promised is not None and date.date() == promised.date()
        percentiles = {
            str(rank): round(float(days_done_by(state, record, rank / 100)[0]), 6) for rank in PERCENTILES
        }
        tasks = (problem.plan.tasks[index] for index in state.tasks)
        return TrackRecord(
            *whose,
            date=date,
            day=self.day,
            percentiles=percentiles,
            percentile_dates=dict(
                zip(percentiles, dates_of(problem, list(percentiles.values())), strict=True)
            ),
            drift=None if state.baseline is None else round(state.baseline.drift, 6),
            shortfall=0.0 if is_same_day else round(max(self.day - problem.day(deadline), 0.0), 6),
            milestones=tuple(
                MilestoneRecord(task.id, task.name, moment, day)
                for task, moment, day in zip(tasks, dates, self._days[1:], strict=True)
            ),
            status_day=status_day,
            beyond_record=length > LONGEST_ON_RECORD,
        )

    def notices(self) -> Iterator[Notice]:
        yield from self._about_the_history()
        plan, state = self._problem.plan, self._state
        # A plan with a status date of its own has a warning of its own.
        if state.pushed >= 1 and not plan.status_date and (latest := latest_actual_date(plan)):
            finish = spoken_date(dates_of(self._problem, [float(state.finishes[0])])[0], state.finishes[0])
            yield Notice.of(
                "behind-latest-actual",
                f"Work that is not done is still planned before the latest actual date, {spoken_date(latest)}, so "
                f"the dates may be too early. Moved past it, the work ends on {finish}, and the track record counts "
                "from there.",
                Remedy(
                    "Record the progress, or move that work with {option}.", "status_date", f"{latest.date()}"
                ),
            )

    def _about_the_history(self) -> list[Notice]:
        record = self._record
        if not record.left_out:
            return []
        files = count_of(record.own_projects + len(record.left_out), "file")
        message = (
            f'The history "{record.folder}" has {files}, of which {record.own_projects or "none"} could be used. '
            f"Left out: {list_some(record.left_out, _MOST_FILES_NAMED)}. "
            "A plan counts once it is finished, with its baseline and actual dates."
        )
        return [Notice("history-left-out", message)]

    def _stage(self) -> Stage:
        plan = self._problem.plan
        if not self._open:
            return "finished"
        return "under way" if plan.progress.keys() & plan.working else "not started"

    def _why_not_applicable(self) -> str | None:
        problem, plan = self._problem, self._problem.plan
        if not self._open:
            return "all the work is done"
        if plan.finish:
            return "the plan is scheduled backwards from a fixed finish date"
        for index in self._open:
            task = plan.tasks[index]
            pinned = task.constraints and _pinned_finish(task, is_milestone=not problem.ranges.planned[index])
            if pinned and problem.day(problem.task_times.tick(pinned)) >= self._state.finishes[0]:
                return f"the finish is a fixed date, set on task {task.label}"
        return None


def _pinned_finish(task: Task, is_milestone: bool) -> datetime | None:
    """The date on which the task must end, neither sooner nor later."""
    pins = (*_PINS_ON_FINISH, *_PINS_ON_START) if is_milestone else _PINS_ON_FINISH
    for date in {constraint.date for constraint in task.constraints}:
        kinds = {constraint.type for constraint in task.constraints if constraint.date == date}
        if any(pin <= kinds for pin in pins):
            return date
    return None
