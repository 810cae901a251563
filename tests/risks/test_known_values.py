"""The paper's network with three risks, by brute force; and small cases worked by hand."""

from dataclasses import replace

import pytest

from pert_robust_plugin import PlanError, analyse, read
from pert_robust_plugin.model import Impact, Progress, Risk
from tests.benchmarks.networks import layered_plan, with_random_risks
from tests.builders import MONDAY, codes, january, link, papers_plan, plan_of, task, value, warning
from tests.paths import FIXTURES
from tests.risks.registers import risk, with_risks
from tests.solvers.random_plans import SIX_DAYS


@pytest.fixture(scope="module")
def minoux():
    return read(FIXTURES / "minoux.csv", risks=FIXTURES / "risks" / "register.csv")


@pytest.mark.parametrize(
    ("gamma", "deadlines", "overruns", "risks"),
    [
        (1, [4, 10, 13, 17, 23, 24, 24], [], ["R2"]),
        (2, [4, 13, 16, 21, 28.5, 32, 32], ["6"], ["R2"]),
        (3, [4, 15, 19, 24.5, 32.5, 36, 36], ["2", "6"], ["R2"]),
        (4, [4, 15, 21, 27.5, 36.5, 39, 39], ["2", "6"], ["R2", "R3"]),
        (5, [4, 15, 22.5, 30.5, 40.5, 41, 41], ["1", "2", "6"], ["R2", "R3"]),
    ],
)
def test_the_papers_network_with_three_risks(minoux, gamma, deadlines, overruns, risks):
    result = analyse(minoux, gamma=gamma, runs=0).to_dict()
    assert [own["buffered_deadline_day"] for own in result["tasks"]] == deadlines
    assert (result["worst_case"]["overruns"], result["worst_case"]["risks"]) == (overruns, risks)
    assert [point["duration"] for point in result["curve"]][:6] == [17, 24, 32, 36, 39, 41]


@pytest.mark.parametrize("gamma", ["all", 50])
def test_everything_at_once(minoux, gamma):
    assert analyse(minoux, gamma=gamma, runs=0).project.robust_duration == 45.5


def test_a_date_survives_so_many_overruns_and_risks(minoux):
    assert [analyse(minoux, gamma=1, runs=0, by=day).by.gamma for day in (23, 35, 36, 46)] == [0, 2, 3, "all"]


@pytest.mark.parametrize(
    ("gamma", "by", "answers"),
    [
        (1, 22, [()]),
        (1, 21, [("6",)]),
        (1, 20, [("2", "4", "5", "6")]),
        (2, 24, [("2", "4"), ("2", "5")]),
        (1, 16, [None]),
    ],
)
def test_the_fewest_tasks_to_make_certain(gamma, by, answers):
    # Task 6 alone leaves 21: each of 2, 4 and 5 still adds 4 days to the 17.
    assert analyse(papers_plan(), gamma=gamma, runs=0, by=by).by.pin_down in answers


def test_three_overruns_by_day_25_need_three_tasks():
    pinned = analyse(papers_plan(), gamma=3, runs=0, by=25).by.pin_down
    rules = dict.fromkeys(pinned, 0)
    assert len(pinned) == 3
    assert analyse(papers_plan(), gamma=3, runs=0, by=25, overrun_for=rules).by.holds


def test_pin_down_works_through_a_committed_start():
    # c waits for a's overrun, and then has its own: 3 + 4 days, where one overrun alone gives 5.
    plan = plan_of(task("a", 1, 3), task("c", 1, 4), link("a", "c"))
    assert analyse(plan, gamma=1, runs=0, commit=["c"], by=5).by.pin_down in [("a",), ("c",)]
    assert analyse(plan, gamma=1, runs=0, commit=["c"], by=4).by.pin_down == ("c",)
    assert analyse(plan, gamma=1, runs=0, commit=["c"], by=3).by.pin_down == ("a", "c")


def test_pin_down_for_scenarios():
    plan = plan_of(task("a", 2), task("b", 2), link("a", "b"))
    scenarios = {"wet": {"a": 6}, "cold": {"b": 3}}
    assert analyse(plan, scenarios=scenarios, runs=0, by=5).by.pin_down == ("a",)


def test_pin_down_on_a_long_chain_takes_all_but_what_fits():
    names = [str(number) for number in range(60)]
    plan = plan_of(*(task(name, 1, 2) for name in names), *map(link, names, names[1:]))
    found = analyse(plan, gamma=10, runs=0, by=64).by
    assert (len(found.pin_down), found.pin_down_fewest) == (56, True)


def test_pin_down_that_runs_out_of_time_still_holds():
    plan = layered_plan(100)
    by = analyse(plan, gamma=0, runs=0).project.robust_duration + 5
    found = analyse(plan, gamma=4, runs=0, by=by, time_limit=0.001).by
    assert not found.pin_down_fewest
    assert analyse(plan, gamma=4, runs=0, by=by, overrun_for=dict.fromkeys(found.pin_down, 0)).by.holds


def test_a_risk_with_no_task_delays_the_finish_alone():
    plan = with_risks(plan_of(task("a", 5, 6)), risk("R", "", 3))
    result = analyse(plan, gamma=1, runs=0)
    assert (value(result, "a", "buffered_deadline"), result.project.buffered_deadline) == (
        january(11, 17),
        january(13, 17),
    )
    assert (result.project.nominal_finish, result.worst_case.risks) == (january(8, 17), ("R",))
    tenth = Risk("R", "", 0.5, Impact(0.4, 0.4, is_share=True))
    assert analyse(with_risks(plan, tenth), gamma=2, runs=0).project.robust_duration == 8


def test_a_risk_falls_only_on_work_that_is_left():
    done, half = Progress(0, MONDAY, january(5, 17)), Progress(0.5, january(6))
    plan = plan_of(task("a", 2, progress=done), task("b", 4, progress=half), link("a", "b"))
    share = Risk("R", "", 0.5, Impact(0.5, 0.5, is_share=True), ("a", "b"))
    assert analyse(with_risks(plan, share), gamma=1, runs=0).project.buffer == 1
    assert analyse(with_risks(plan, risk("R", "ab", 3)), gamma=1, runs=0).project.buffer == 3
    over = analyse(with_risks(plan, risk("R", "a", 3)), gamma=1, runs=0)
    assert (over.project.buffer, "risk-without-effect" in codes(over)) == (0, True)


def test_a_risk_delays_a_milestone():
    plan = with_risks(plan_of(task("p", 0), task("b", 2), link("p", "b")), risk("R", "p", 4))
    result = analyse(plan, gamma=1, runs=0)
    assert (result.project.nominal_duration, result.project.robust_duration) == (2, 6)


def test_an_opportunity_is_no_part_of_the_worst_case():
    plan = with_risks(plan_of(task("a", 5, 7)), risk("R", "a", -3))
    assert analyse(plan, gamma="all", runs=0).project.robust_duration == 7


def test_a_deadline_that_only_a_risk_breaks_is_named():
    plan = plan_of(task("a", 1, 2), task("b", 1, 2, deadline=january(8, 17)), link("a", "b"))
    (missed,) = analyse(with_risks(plan, risk("R", "ab", 1.5)), gamma=3, runs=0).missed_dates
    assert (missed.gamma, missed.days_late) == (2, 2)


def test_a_search_that_is_stopped_says_so_and_states_its_gap():
    plan = with_random_risks(layered_plan(60), count=14)
    exact, stopped = (analyse(plan, gamma=3, runs=0, time_limit=limit) for limit in (1000, 0.001))
    assert exact.worst_case.gap == 0 and "risk-search-stopped" not in codes(exact)
    assert 0 <= stopped.project.robust_duration - exact.project.robust_duration <= stopped.worst_case.gap > 0
    assert "--time-limit" in warning(stopped, "risk-search-stopped").message
    assert max(stopped.values["buffered_deadline"]) <= stopped.project.buffered_deadline


def test_a_percent_lead_across_calendars_is_named():
    plan = plan_of(task("a", 2, calendar=SIX_DAYS), task("b", 1, 2), link("a", "b", lag_share=-0.5))
    assert "percent-lead-across-calendars" not in codes(analyse(plan, gamma=1, runs=0))
    result = analyse(with_risks(plan, risk("R", "a", 1)), gamma=1, runs=0)
    assert warning(result, "percent-lead-across-calendars").tasks == ("a",)


def test_scenarios_leave_the_risks_out_and_say_so(minoux):
    result = analyse(minoux, scenarios={"wet": {"4": 8}}, runs=0)
    assert (result.project.robust_duration, "risks-not-counted" in codes(result)) == (21, True)


def test_a_risk_built_by_hand_is_checked():
    with pytest.raises(PlanError, match='risk R strikes "z"'):
        with_risks(papers_plan(), risk("R", "z", 1))
    with pytest.raises(PlanError, match="probability"):
        with_risks(papers_plan(), replace(risk("R", "1", 1), probability=40))


def test_of_many_risks_in_the_worst_case_the_largest_are_tried_and_no_figure_is_made_up():
    risks = [risk(f"R{days}", "a", days) for days in range(1, 33)]
    result = analyse(with_risks(plan_of(task("a", 5)), *risks), gamma="all", runs=0)
    assert [own.deadline_days for own in result.risks] == [None, None, *range(3, 33)]
