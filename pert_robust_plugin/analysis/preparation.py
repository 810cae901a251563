"""From a plan and its options to the problem that is solved: compiled, moved past the status date, calibrated."""

from dataclasses import dataclass, replace

from pert_robust_plugin.analysis.booking import with_crews
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.plan_intervals import check_estimates, plan_intervals
from pert_robust_plugin.analysis.plan_warnings import about_percent_leads
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.risks.counted import counted_risks, register_notices
from pert_robust_plugin.analysis.status_date import past_status_date, with_status_date
from pert_robust_plugin.analysis.track_record.calibration import calibrated
from pert_robust_plugin.analysis.track_record.forecast import Forecast
from pert_robust_plugin.analysis.track_record.result import Calibration
from pert_robust_plugin.model import Notice, Plan, Progress, Rules, Task
from pert_robust_plugin.solvers.compiler import network_of
from pert_robust_plugin.solvers.network import Network
from pert_robust_plugin.solvers.time_limit import TimeLimit


@dataclass(frozen=True)
class Prepared:
    problem: Problem
    forecast: Forecast
    calibration: Calibration | None
    notices: list[Notice]
    """About the estimates, the risks, the history and the calibration."""
    crew_notices: list[Notice]
    as_planned: Network | None
    """The network, if it is that of the file as it stands."""


def prepare(plan: Plan, options: Options) -> Prepared:
    limit = TimeLimit(options.time_limit)
    plan = with_status_date(plan, options.status_date)
    if options.planned_dates == "ignore" and plan.rules is Rules.TASK_LIST:
        plan = replace(plan, tasks=tuple(map(_without_listed_actuals, plan.tasks)))
    ranges = plan_intervals(plan, options)
    network = network_of(plan, ranges.scheduling_inputs(keep_planned_dates=options.planned_dates == "floor"))
    keeps_durations = (ranges.nominal == ranges.planned)[list(plan.working)].all()
    as_planned = network if keeps_durations and not options.status_date else None
    # After compiling, so that a loop is reported before anyone is sent to collect estimates.
    notices = check_estimates(plan, options, ranges)
    network, crew_notices = with_crews(network, ranges, options)
    problem = Problem(network, ranges)
    forecast = Forecast(problem, options)
    if options.status_date:
        problem = past_status_date(problem)
    problem = problem.with_risks(counted_risks(plan, options), limit)
    notices += register_notices(problem, options)
    problem, calibration, calibration_notices = calibrated(problem, forecast, options)
    if calibration and calibration.overrun:
        # No task was taken as certain after all.
        notices = [notice for notice in notices if notice.code != "no-estimate"]
    return Prepared(
        problem,
        forecast,
        calibration,
        [*notices, *forecast.notices(), *calibration_notices, *about_percent_leads(problem)],
        crew_notices,
        as_planned,
    )


def _without_listed_actuals(task: Task) -> Task:
    """In a list, actual dates take the place of the planned ones, and are set aside with them."""
    progress = task.progress
    if not (progress and progress.actual_start and progress.actual_start == task.planned_start):
        return task
    return replace(
        task, progress=Progress(progress.remaining_share) if progress.remaining_share < 1 else None
    )
