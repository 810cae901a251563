"""Widening the overruns until the simulation gives the track record's date."""

from collections.abc import Callable
from dataclasses import replace

from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.plan_intervals import PlanIntervals, in_ticks
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.track_record.forecast import Forecast
from pert_robust_plugin.analysis.track_record.result import Calibration
from pert_robust_plugin.model import Notice, limits
from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.solvers.simulation import rank_of

_ROUGH_RUNS = 500
"""Enough to come close, so that the full number is run only two or three times."""
_TOLERANCE = 0.0005
"""By how much the simulated date may be the later one, as a share of the working time up to it."""
_MOST_FACTOR = 1000.0
_MOST_TRIES = 30


def calibrated(
    problem: Problem, forecast: Forecast, options: Options
) -> tuple[Problem, Calibration | None, list[Notice]]:
    ranges = problem.ranges
    if not (options.calibrate and (remaining := problem.plan.unfinished)):
        return problem, None, []
    overruns = {index: ranges.intervals[index].worst - ranges.intervals[index].nominal for index in remaining}
    has_overruns = any(overruns.values())
    if not has_overruns:
        # A rule can only have said 0% here, and its tasks stay certain.
        overruns = {
            index: ranges.intervals[index].nominal for index in remaining if index not in ranges.ruled
        }
    planned = problem.day(int(problem.robust.nominal_times[problem.end]))
    if not any(overruns.values()):
        return problem, None, _notices(forecast, is_reached=planned >= forecast.day)
    least = 1.0 if has_overruns else 0.0
    most = max(least, min(_MOST_FACTOR, limits.DURATION_MINUTES / 10 / max(overruns.values())))

    def widened(factor: float) -> Problem:
        return problem.with_ranges(_widened(ranges, overruns, factor))

    def simulated_day(factor: float) -> float:
        source = widened(factor).runs(replace(options, runs=runs))
        return problem.day(int(source.ends()[rank_of(forecast.confidence, runs)])) if source else planned

    factor = 1.0
    for runs in sorted({min(_ROUGH_RUNS, options.runs), options.runs}):
        report_progress("Calibrating to the track record", runs / options.runs / 2)
        factor = _factor_reaching(forecast.day, simulated_day, planned, factor, least, most)
    shown = round(factor, 4)
    calibration = Calibration(shown, None) if has_overruns else Calibration(None, shown)
    return widened(factor), calibration, _notices(forecast, is_reached=factor < most)


def _widened(ranges: PlanIntervals, overruns: dict[int, float], factor: float) -> PlanIntervals:
    intervals = list(ranges.intervals)
    for index, overrun in overruns.items():
        intervals[index] = intervals[index]._replace(worst=intervals[index].nominal + factor * overrun)
    return replace(ranges, intervals=intervals, worst=in_ticks([interval.worst for interval in intervals]))


def _factor_reaching(
    target: float, day_for: Callable[[float], float], planned: float, factor: float, least: float, most: float
) -> float:
    """The secant method, kept within a bracket. With the same draws the day grows with the factor, nearly in line.

    A root finder would stop on either side of the target, and the date must not fall short of it.
    """
    tolerance = max(abs(target) * _TOLERANCE, 0.002)
    too_small, too_large = 0.0, most
    before = (0.0, planned)
    for _ in range(_MOST_TRIES):
        day = day_for(factor)
        if day >= target and (day <= target + tolerance or factor <= least):
            return factor
        too_small, too_large = (factor, too_large) if day < target else (too_small, factor)
        if too_large - too_small < 1e-6:
            break
        slope = (day - before[1]) / (factor - before[0]) if factor != before[0] else 0.0
        before = (factor, day)
        guess = factor + (target + tolerance / 2 - day) / slope if slope > 0 else most
        if guess <= least and too_small < least + 1e-9 and day >= target:
            factor = least
        elif too_small < guess < too_large:
            factor = guess
        else:
            factor = min((too_small + too_large) / 2, 4 * factor + 1)
    return too_large


def _notices(forecast: Forecast, is_reached: bool) -> list[Notice]:
    notices = []
    if forecast.not_applicable:
        message = (
            f"The track record does not apply, because {forecast.not_applicable}. The overruns were calibrated as "
            "if the finish could move, so the buffer is the time that the work may have to make up."
        )
        notices.append(Notice("calibrated-to-fixed-finish", message))
    if not is_reached:
        message = (
            "The simulation cannot reach the track record's date, because the tasks that may overrun have too "
            "little work left. Add estimates for the others."
        )
        notices.append(Notice("calibration-not-reached", message))
    return notices
