"""One analysis, from a Plan and Options to an Analysis."""

from pert_robust_plugin.analysis import advice, confidence, explanation, plan_warnings
from pert_robust_plugin.analysis.booking import with_commitments
from pert_robust_plugin.analysis.differences import DateComparison
from pert_robust_plugin.analysis.gamma_choice import choose_gamma
from pert_robust_plugin.analysis.missed_dates import missed_date_notices, missed_dates
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.preparation import prepare
from pert_robust_plugin.analysis.problem import Problem
from pert_robust_plugin.analysis.result import Analysis, ProjectDates, ScenarioOutcome
from pert_robust_plugin.analysis.risks.outcomes import risk_outcomes, s_curves, uncovered_notices
from pert_robust_plugin.analysis.solution import simulate_at, solve
from pert_robust_plugin.analysis.status_date import status_date_notices
from pert_robust_plugin.analysis.task_values import task_values
from pert_robust_plugin.model import Plan


def analyse_plan(plan: Plan, options: Options) -> Analysis:
    prepared = prepare(plan, options)
    comparison = DateComparison(plan, options.planned_dates == "floor", prepared.as_planned)
    plan = prepared.problem.plan
    uncommitted, gamma, simulation = choose_gamma(prepared.problem, options)
    problem, commitments, commit_notices = with_commitments(uncommitted, gamma, options)
    committed = commitments.tasks if commitments else ()
    if simulation is None or problem is not uncommitted:
        simulation = simulate_at(problem, gamma, options)
    gains, risk_days = advice.gains(problem, simulation, options)
    curves = s_curves(problem, options, simulation)

    solution = solve(problem, gamma)
    nominal, deadline, path = uncommitted.robust.nominal_times, solution.deadline, solution.path
    values = task_values(problem, nominal, solution.times, solution.slack, committed, simulation)
    missed = missed_dates(problem, gamma, solution.times)
    met = simulation.share_finished_by(deadline) if simulation else None
    drivers = explanation.drivers(problem, gamma, path)
    risks = risk_outcomes(problem, gamma, path, risk_days)
    by = None
    if options.by is not None:
        by = confidence.check_date(problem, options.by, gamma, deadline, simulation)
        by = advice.with_pin_down(by, uncommitted, gamma, problem.instant_of(options.by), committed)
    return Analysis(
        plan=plan,
        options=options,
        gamma=int(gamma) if isinstance(gamma, float) and gamma.is_integer() else gamma,
        confidence=met,
        project=_project_dates(problem, int(nominal[problem.end]), deadline),
        curve=confidence.curve(problem, gamma, simulation),
        worst_case=explanation.worst_case(problem, path, solution.gap),
        drivers=drivers,
        missed_dates=missed,
        differing_tasks=tuple(plan.tasks[difference.task].id for difference in comparison.differences),
        values=values,
        warnings=(
            *plan.notices,
            *plan_warnings.about_the_earlier_run(plan, options),
            *prepared.notices,
            *plan_warnings.about_confidence(plan, met, values["confidence"], options),
            *plan_warnings.about_differences(comparison, values["buffer"]),
            *plan_warnings.about_no_buffer(
                comparison, problem.ranges, bool(gamma) and deadline == nominal[problem.end]
            ),
            *status_date_notices(plan, values, is_given=options.status_date is not None),
            *plan_warnings.about_the_plan(plan, values),
            *plan_warnings.about_links(plan, options),
            *plan_warnings.about_day_number(plan, options.by),
            *plan_warnings.about_scenarios(deadline < nominal[problem.end]),
            *explanation.bound_notices(problem, gamma, path),
            *solution.notices(problem.robust),
            *uncovered_notices(risks),
            *commit_notices,
            *missed_date_notices(plan, missed, problem is not uncommitted),
            *prepared.crew_notices,
        ),
        distribution=confidence.distribution(problem, simulation) if simulation else None,
        by=by,
        scenarios=_scenario_outcomes(problem, options),
        commitments=commitments,
        track_record=prepared.forecast.beside(deadline),
        calibration=prepared.calibration,
        risks=risks,
        gains=gains,
        milestones=confidence.milestones(problem, simulation) if simulation else (),
        s_curves=curves,
        overrun_rules=problem.ranges.rules,
    )


def _project_dates(problem: Problem, nominal: int, deadline: int) -> ProjectDates:
    nominal_days, robust_days = problem.days([nominal, deadline])
    start, nominal_finish, buffered_deadline = problem.dates([problem.start, nominal, deadline])
    planned = [task.planned_finish for task in problem.plan.tasks if task.planned_finish and task.active]
    return ProjectDates(
        nominal_duration=nominal_days,
        robust_duration=robust_days,
        buffer=round(robust_days - nominal_days, 6),
        start=start,
        planned_finish=max(planned, default=None),
        nominal_finish=nominal_finish,
        buffered_deadline=buffered_deadline,
    )


def _scenario_outcomes(problem: Problem, options: Options) -> tuple[ScenarioOutcome, ...]:
    if options.scenarios is None:
        return ()
    ends = problem.robust.forward(None)[problem.end, :, 0, 0]
    outcomes = zip(
        options.scenarios, problem.days(ends), problem.dates(ends), (ends == ends.max()).tolist(), strict=True
    )
    return tuple(ScenarioOutcome(*outcome) for outcome in outcomes)
