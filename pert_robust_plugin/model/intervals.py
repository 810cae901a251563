"""From what a planner typed to the range of durations that a task can take."""

from typing import NamedTuple

from pert_robust_plugin.model.task import Estimate, Task

NOMINALS = ("planned", "likely", "mean", "optimistic")
_NO_ESTIMATE = Estimate()


class Interval(NamedTuple):
    """Minutes. The simulation draws from `drawn_from` to `worst`: beta-PERT about `mode`, else uniform."""

    nominal: float
    worst: float
    drawn_from: float
    mode: float | None = None

    @classmethod
    def certain(cls, minutes: float) -> "Interval":
        return cls(minutes, minutes, minutes)

    @property
    def low(self) -> float:
        return min(self.nominal, self.drawn_from)


def planned_minutes(task: Task) -> float:
    """The plan's own duration; without one, the estimate that stands in for it."""
    if task.duration is not None:
        return task.duration
    estimate = task.estimate or _NO_ESTIMATE
    for minutes in (estimate.likely, estimate.optimistic, estimate.pessimistic):
        if minutes is not None:
            return minutes
    return 0.0


def has_estimate(task: Task) -> bool:
    """Without a pessimistic figure there is nothing to say how far the task can overrun."""
    return task.estimate is not None and task.estimate.pessimistic is not None


def interval_of(task: Task, nominal: str = "planned", overrun: float | None = None) -> Interval:
    planned = planned_minutes(task)
    if task.finished:
        return Interval.certain(planned)
    estimate = task.estimate or _NO_ESTIMATE
    low, mode, worst = estimate.optimistic, estimate.likely, estimate.pessimistic
    if low is None or worst is None:
        mode = None
    elif mode is None and low < planned < worst:
        mode = planned

    chosen = None
    if nominal == "likely":
        chosen = estimate.likely
    elif nominal == "optimistic":
        chosen = low
    elif nominal == "mean" and low is not None and worst is not None:
        chosen = (low + worst) / 2 if mode is None else (low + 4 * mode + worst) / 6
    minutes = planned if chosen is None else chosen

    if worst is None:
        return Interval(minutes, max(minutes, planned * (1 + (overrun or 0))), minutes)
    if minutes > worst:
        return Interval.certain(minutes)
    return Interval(minutes, worst, minutes if low is None else low, mode)
