"""Risks in the simulation against closed forms, and advice against following it."""

from dataclasses import replace
from math import sqrt

import pytest
from pytest import approx

from pert_robust_plugin import OptionError, analyse, read
from pert_robust_plugin.model import Estimate
from pert_robust_plugin.model.intervals import planned_minutes
from pert_robust_plugin.report.terminal import summary
from pert_robust_plugin.solvers import gains
from tests.benchmarks.networks import layered_plan, with_random_risks
from tests.builders import codes, link, plan_of, ranged, task, value, warning
from tests.paths import FIXTURES
from tests.risks.registers import risk, with_risks
from tests.solvers.random_plans import SIX_DAYS

RUNS = 40_000
CHAIN = plan_of(task("a", 2), task("b", 2), link("a", "b"))


def close_to(share):
    return approx(share, abs=4 * sqrt(share * (1 - share) / RUNS))


def share_by(plan, by, **options):
    return analyse(plan, gamma="all", by=by, runs=RUNS, **options).by.confidence


def test_a_risk_happens_with_its_probability_and_on_all_its_tasks_at_once():
    plan = with_risks(CHAIN, risk("R", "ab", 3, 0.3))
    assert share_by(plan, 4) == share_by(plan, 9.9) == close_to(0.7)
    assert share_by(plan, 10) == 1


def test_risks_are_independent_even_with_one_name():
    plan = with_risks(CHAIN, *(replace(risk(name, "a", 1, 0.4), name="Rain") for name in "RS"))
    assert (share_by(plan, 4), share_by(plan, 5)) == (close_to(0.36), close_to(0.84))


def test_three_points_of_an_impact_and_one_draw_for_both_tasks():
    plan = with_risks(CHAIN, risk("R", "ab", (1, 2, 5), 0.5))
    # A quarter of the triangle lies below its mode.
    assert share_by(plan, 8, distribution="triangular") == close_to(0.5 + 0.5 / 4)


def test_an_opportunity_shortens_runs_but_no_task_below_nothing():
    plan = with_risks(CHAIN, risk("R", "a", -5, 0.25))
    assert (share_by(plan, 1.9), share_by(plan, 2)) == (0, close_to(0.25))


@pytest.mark.parametrize(("day", "share"), [(3, 1 / 30), (5, 0.3), (8, 1 - 16 / 70)])
def test_one_triangular_task(day, share):
    assert share_by(plan_of(ranged("a", 2, 12, 5)), day, distribution="triangular") == close_to(share)


@pytest.mark.parametrize(("distribution", "days"), [("triangular", (112.0, 123.9)), ("pert", (103.3, 113.2))])
def test_huletts_chain(distribution, days):
    tasks = ranged("a", 20, 60, 30), ranged("b", 30, 65, 40), ranged("c", 18, 50, 25)
    plan = plan_of(*tasks, link("a", "b"), link("b", "c"))
    found = analyse(
        plan, gamma=0, runs=RUNS, correlation=0, distribution=distribution
    ).distribution.percentiles
    assert (found["50"], found["80"]) == approx(days, abs=0.35)


def test_mitigation_has_its_own_curve_and_can_be_used():
    plan = with_risks(
        CHAIN, risk("R", "a", 6, 0.6, mitigated_probability=0.3, mitigated_impact=risk("", "", 2).impact)
    )
    for mitigated, deadline in ((False, 10), (True, 6)):
        result = analyse(plan, mitigated=mitigated)
        assert result.project.robust_duration == deadline
        assert {curve.name: (curve.durations[49], curve.durations[89]) for curve in result.s_curves} == {
            "without risks": (4, 4),
            "before mitigation": (10, 10),
            "after mitigation": (4, 6),
        }
    assert "no-mitigation" in codes(analyse(with_risks(CHAIN, risk("R", "a", 6)), mitigated=True, runs=500))


def test_a_rare_flood_does_not_set_the_date_and_is_named():
    plan = with_risks(plan_of(task("a", 10, 15)), risk("Flood", "a", 100, 0.02), risk("Rain", "a", 2, 0.05))
    result = analyse(plan)
    assert (result.project.robust_duration, result.gamma) == (15, 1)
    assert result.confidence == approx(0.98 * (1 - 0.05 * 0.4), abs=0.01)
    assert [(own.covered, own.deadline_days) for own in result.risks] == [(False, 100), (True, 0)]
    assert "Flood (2%, 100 working days)" in warning(result, "risks-not-covered").message
    assert analyse(plan, gamma=1).project.robust_duration == 110
    assert analyse(plan, confidence=0.99).project.robust_duration >= 110


def test_rare_risks_are_not_all_left_out_where_together_they_are_not_rare():
    risks = [risk(f"R{number}", "a", 20, 0.08) for number in range(3)]
    result = analyse(with_risks(plan_of(task("a", 10, 11)), *risks))
    assert result.project.robust_duration == 31
    assert result.confidence >= 0.9 and [own.covered for own in result.risks] == [False, False, True]


def followed(plan, gain):
    if gain.kind == "risk":
        return replace(plan, risks=tuple(own for own in plan.risks if own.id != gain.id))
    tasks = [
        replace(own, estimate=Estimate(*[planned_minutes(own)] * 3)) if own.id == gain.id else own
        for own in plan.tasks
    ]
    return replace(plan, tasks=tuple(tasks))


def on_two_calendars(plan):
    return replace(
        plan, tasks=tuple(replace(own, calendar=SIX_DAYS) if int(own.id) % 3 else own for own in plan.tasks)
    )


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize(
    "made",
    [
        lambda: read(FIXTURES / "house.xlsx"),
        lambda: read(FIXTURES / "minoux.csv", risks=FIXTURES / "risks" / "register.csv"),
        lambda: with_random_risks(layered_plan(40), count=3),
        lambda: on_two_calendars(layered_plan(30)),
        lambda: with_risks(layered_plan(20), risk("R", "", 9), risk("O", ["19", "20"], -1)),
    ],
)
def test_following_the_advice_gains_the_days_that_it_promised(made, is_large, monkeypatch):
    if is_large:
        monkeypatch.setattr(gains, "_SPARE_CELLS", 0)
    plan, options = made(), {"confidence": 0.8, "runs": 2000}
    result = analyse(plan, **options)
    assert [gain.days for gain in result.gains] == sorted((gain.days for gain in result.gains), reverse=True)
    for gain in (result.gains[0], result.gains[-1]):
        after = analyse(followed(plan, gain), **options).distribution.percentiles["80"]
        assert result.distribution.percentiles["80"] - after == approx(gain.days, abs=1e-5)


def test_the_shortlist_has_the_best_task_of_all():
    plan = read(FIXTURES / "house.xlsx")
    result = analyse(plan, runs=2000)
    dates = {
        own.id: analyse(plan, gamma=0, runs=2000, overrun_for={own.id: 0}).distribution.percentiles["90"]
        for own in plan.tasks
        if own.estimate and own.duration
    }
    assert result.gains[0].id == min(dates, key=dates.get)
    assert result.drivers[0].id == "15" != result.gains[0].id
    assert f"making {result.gains[0].id} " in next(
        own.text for own in summary(result) if "Most to gain" in own.text
    )


def test_with_a_given_gamma_the_advice_is_about_its_deadline():
    result = analyse(with_risks(plan_of(task("a", 10, 13)), risk("R", "a", 5)), gamma=2, runs=500)
    assert result.gains == ()
    assert (result.risks[0].deadline_days, result.drivers[0].days) == (5, 3)


def two_branches():
    """One overrun covers the long task that ends the project, but not the sum of five before a milestone."""
    names = "abcde"
    small = [ranged(name, 1, 3) for name in names]
    later = [ranged("x", 1, 4), ranged("y", 1, 4), ranged("z", 1, 4)]
    links = [*map(link, names, "bcdem"), link("m", "x"), link("x", "y"), link("y", "z")]
    return plan_of(task("long", 50, 60), *small, task("m", 0), *later, *links)


def test_the_confidence_can_be_asked_of_every_milestone_or_task():
    plan = two_branches()
    project, milestones, tasks = (
        analyse(plan, confidence_for=own, correlation=0) for own in ("project", "milestones", "tasks")
    )
    assert "--confidence-for tasks" in warning(project, "task-confidence-low").message
    # By Irwin and Hall, five uniform shares sum to at most 3 in 77.5% of runs, and to at most 4 in 99.2%.
    assert (project.gamma, milestones.gamma) == (1, 4)
    assert value(milestones, "m", "confidence") == approx(0.992, abs=0.005)
    assert min(tasks.values["confidence"]) >= 0.9 and "task-confidence-low" not in codes(tasks)
    assert min(analyse(plan, gamma=tasks.gamma - 1, correlation=0).values["confidence"]) < 0.9


def test_every_task_reaches_the_confidence_with_risks_too():
    plan = with_risks(two_branches(), risk("R", "ac", 4, 0.3), risk("Rare", ["long"], 30, 0.01))
    result = analyse(plan, confidence_for="tasks", runs=2000)
    assert min(result.values["confidence"]) >= 0.9
    assert [own.covered for own in result.risks] == [True, False]


def test_the_confidence_is_for_nothing_when_gamma_is_given():
    with pytest.raises(OptionError, match="--confidence-for"):
        analyse(CHAIN, gamma=1, confidence_for="tasks")


def test_a_milestone_has_its_percentiles():
    plan = plan_of(ranged("a", 10, 20), task("m", 0), ranged("b", 1, 50), link("a", "m"), link("m", "b"))
    (milestone,) = analyse(plan, runs=RUNS).to_dict()["milestones"]
    assert milestone["percentiles"] == approx({"10": 11, "50": 15, "80": 18, "90": 19, "95": 19.5}, abs=0.1)
    assert milestone["percentile_dates"]["95"].startswith("2027-01-29")
