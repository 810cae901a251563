"""One check, from a Plan to a PlanCheck."""

from pert_robust_plugin.analysis.checks.baseline import execution_of
from pert_robust_plugin.analysis.checks.dates import date_findings
from pert_robust_plugin.analysis.checks.dcma import assessment
from pert_robust_plugin.analysis.checks.logic import logic_of
from pert_robust_plugin.analysis.checks.result import Contents, PlanCheck
from pert_robust_plugin.analysis.checks.slack import critical_path_findings, links_first, slack_of
from pert_robust_plugin.analysis.checks.tasks import estimate_findings, task_findings
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.plan_intervals import PlanIntervals, check_estimates, plan_intervals
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.model import Plan
from pert_robust_plugin.model.intervals import has_estimate, planned_minutes
from pert_robust_plugin.solvers.compiler import network_of


def check_plan(plan: Plan) -> PlanCheck:
    options = Options(gamma=0, runs=0)
    ranges = plan_intervals(plan, options)
    contents = _contents(plan, ranges)
    about_dates, differences = date_findings(plan)
    schedule = links_first(plan, ranges.planned)
    logic, slack, execution = logic_of(schedule), slack_of(plan, schedule), execution_of(plan)
    findings = (
        *about_dates,
        *estimate_findings(plan),
        *logic.findings,
        *slack.findings,
        *(critical_path_findings(plan, schedule) if plan.stated_links else ()),
        *task_findings(plan),
        *execution.findings,
    )
    points = tuple(assessment(plan, schedule, logic, slack, execution, findings))
    warnings = (*plan.notices, *check_estimates(plan, options, ranges))
    return PlanCheck(plan, contents, findings, tuple(differences), points, warnings)


def _contents(plan: Plan, ranges: PlanIntervals) -> Contents:
    """The finish is the one that `enrich` gives with no overrun."""
    problem = Problem(network_of(plan, ranges.scheduling_inputs(keep_planned_dates=True)), ranges)
    end = int(problem.robust.nominal_times[problem.end])
    leaves = [task for index, task in enumerate(plan.tasks) if index not in plan.children]
    working = [plan.tasks[index] for index in plan.working]
    progress = [task.progress for task in working if task.progress]
    return Contents(
        tasks=len(leaves),
        summaries=len(plan.children),
        links=len(plan.stated_links),
        milestones=sum(not planned_minutes(task) for task in working),
        finished=sum(own.finished for own in progress),
        in_progress=sum(not own.finished for own in progress),
        manual=sum(task.manual for task in working),
        inactive=sum(not task.active for task in leaves),
        estimated=sum(map(has_estimate, working)),
        resources=len({assignment.resource for task in leaves for assignment in task.assignments}),
        calendar=plan.calendar.name,
        hours_per_day=plan.minutes_per_day / 60,
        start=problem.date_at(problem.start),
        status_date=plan.status_date,
        nominal_finish=problem.date_at(end),
        nominal_duration=problem.day(end),
        dates_compared=sum(bool(task.planned_start or task.planned_finish) for task in working),
    )
