"""One worked example for each rule that the random plans do not reach. 4 January 2027 is a Monday."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pert_robust_plugin import PlanError, analyse
from pert_robust_plugin.model import Calendar, Constraint, ConstraintType, Estimate, Progress, Rules, Stint
from pert_robust_plugin.solvers.timeline import Timeline
from tests.builders import DAY, MONDAY, codes, january, link, plan_of, task, value, warning
from tests.solvers import reference
from tests.solvers.random_plans import NIGHTS, SIX_DAYS, STANDARD

AS_LATE = (Constraint(ConstraintType.AS_LATE_AS_POSSIBLE),)
MORNINGS = Calendar("mornings", (((480, 720),),) * 5 + ((), ()))


def solved(plan, gamma=0, **options):
    return analyse(plan, gamma=gamma, runs=0, **options)


def span(result, name):
    return value(result, name, "robust_start"), value(result, name, "buffered_deadline")


@given(st.sampled_from([STANDARD, SIX_DAYS, NIGHTS]), st.integers(0, 300 * 1440), st.integers(1, 30_000))
def test_a_timeline_agrees_with_counting_minutes_far_from_its_table(calendar, at, minutes):
    origin = datetime(2027, 1, 4)
    timeline, shift = Timeline(calendar, origin), reference.minute(origin)
    work = timeline.work(np.array([(at - shift) * 10])) + minutes * 10
    assert timeline.instant(work, True) / 10 + shift == reference.start_after(calendar, at, minutes)
    assert timeline.instant(work, False) / 10 + shift == reference.finish_after(calendar, at, minutes)


def test_a_late_as_possible_task_sits_at_its_late_dates_and_its_overrun_moves_the_end():
    plan = plan_of(
        task("long", 5, 5),
        task("late", 2, 3, constraints=AS_LATE),
        task("end", 0),
        link("long", "end"),
        link("late", "end"),
    )
    assert span(solved(plan), "late") == (january(7), january(8, 17))
    assert solved(plan, 1).project.robust_duration == 6


def test_a_deadline_holds_back_a_late_as_possible_task():
    plan = plan_of(task("long", 5), task("late", 2, constraints=AS_LATE, deadline=january(6, 17)))
    assert span(solved(plan), "late") == (january(5), january(6, 17))


def test_in_p6_late_as_possible_moves_no_other_task():
    parts = (
        task("long", 10),
        task("a", 3),
        task("late", 1, constraints=AS_LATE),
        task("b", 1),
        link("a", "b"),
        link("late", "b"),
    )
    assert span(solved(plan_of(*parts, rules=Rules.P6)), "late") == (january(6), january(6, 17))


def test_a_plan_scheduled_from_its_finish():
    parts = (
        task("a", 2, 4, constraints=AS_LATE),
        task("b", 3, 3, constraints=AS_LATE),
        task("soon", 1, 1),
        link("a", "b"),
    )
    plan = plan_of(*parts, finish=january(22, 17))
    result = solved(plan)
    assert [span(result, name)[0] for name in ("a", "b", "soon")] == [january(18), january(20), january(18)]
    assert (result.project.start, result.project.nominal_duration) == (january(18), 5)
    assert solved(plan, 1).project.buffered_deadline == january(26, 17)


def test_links_pass_across_an_inactive_task():
    result = solved(
        plan_of(
            task("a", 2, 3),
            task("off", 9, 20, active=False),
            task("b", 1, 1),
            link("a", "off"),
            link("off", "b"),
        ),
        1,
    )
    assert result.values["buffered_deadline_day"] == [3, None, 4]
    assert result.worst_case.path == ("a", "b")


def test_the_slowest_resource_finishes_the_task_and_gaps_do_not_overrun():
    stints = (Stint(Calendar(), 2 * DAY, idle=DAY), Stint(MORNINGS, DAY))
    plan = plan_of(task("a", 2, 4, stints=stints))
    assert span(solved(plan), "a") == (MONDAY, january(6, 17))
    assert span(solved(plan, 1), "a") == (MONDAY, january(8, 17))
    assert span(solved(plan_of(task("a", 2, 4, stints=stints[1:])), 1), "a") == (MONDAY, january(7, 12))


def test_a_span_that_project_shows_does_not_swallow_the_overrun():
    slow = task("a", 2, 3, planned_start=MONDAY, planned_finish=january(8, 17))
    assert solved(plan_of(slow, rules=Rules.PROJECT), 1).project.robust_duration == 6
    assert solved(plan_of(slow), 1).project.robust_duration == 5


def test_a_summarys_start_does_not_add_to_the_levelling_delay_that_caused_it():
    dates = {"planned_start": january(6), "planned_finish": january(6, 17)}
    parts = task("s", **dates), task("a", 1, parent="s", levelling_delay=2 * 1440, **dates)
    assert span(solved(plan_of(*parts, rules=Rules.PROJECT)), "a") == (january(6), january(6, 17))


def test_a_hard_constraint_keeps_its_overlap_but_hides_no_longer_nominal_duration():
    must = (Constraint(ConstraintType.MUST_START_ON, january(6)),)
    first = task("a", 3, estimate=Estimate(3 * DAY, 4 * DAY, 6 * DAY))
    plan = plan_of(first, task("b", 1, 1, constraints=must), link("a", "b"))
    assert span(solved(plan), "b")[0] == january(6)
    assert span(solved(plan, nominal="likely"), "b")[0] == january(7)
    assert span(solved(plan, 1), "b")[0] == january(11)


def test_in_p6_remaining_work_waits_for_the_data_date_and_its_predecessors():
    begun = task("b", 4, progress=Progress(0.5, MONDAY))
    result = solved(plan_of(task("a", 1), begun, link("a", "b"), rules=Rules.P6, status_date=january(11)))
    assert span(result, "a") == (january(11), january(11, 17))
    assert span(result, "b") == (MONDAY, january(13, 17))


def test_a_level_of_effort_spans_its_tasks_and_drives_none():
    parts = task("a", 2, 3), task("b", 1, 1), task("guard", 50, level_of_effort=True), link("a", "b")
    result = solved(plan_of(*parts, link("a", "guard", "SS"), link("guard", "b", "FF")), 1)
    assert span(result, "guard") == (MONDAY, january(7, 17))
    assert result.project.robust_duration == 4


def test_a_percentage_without_dates_shrinks_only_the_overrun():
    plan = plan_of(
        task("a", 4, 8, progress=Progress(0.25)),
        task("b", 2, 9, progress=Progress(0)),
        link("a", "b"),
        start=None,
    )
    assert solved(plan, "all").values["buffered_deadline_day"] == [5, 7]


def test_a_percent_lag_from_a_summary_uses_its_nominal_span_and_says_so():
    result = solved(
        plan_of(task("s"), task("a", 4, 8, parent="s"), task("b", 1, 1), link("s", "b", lag_share=0.5)), 1
    )
    assert value(result, "b", "robust_start_day") == 10
    assert warning(result, "percent-lag-on-summary").tasks == ("s",)


def test_a_milestone_with_an_estimate_can_overrun():
    plan = plan_of(task("a", 1, 1), task("m", 0, 2), task("b", 1, 1), link("a", "m"), link("m", "b"))
    assert span(solved(plan), "m") == (january(4, 17), january(4, 17))
    assert solved(plan, 1).project.robust_duration == 4


def test_a_loop_is_named_task_by_task_even_through_a_summary():
    parts = (
        task("ok", 1),
        task("s", name="Shell"),
        task("a", 1, name="Walls", parent="s"),
        task("b", 1, name="Roof"),
    )
    with pytest.raises(
        PlanError, match=r's "Shell" -> a "Walls" -> b "Roof" -> s "Shell". A link on a summary'
    ):
        solved(plan_of(*parts, link("a", "b"), link("b", "s"), link("b", "ok")))
    with pytest.raises(PlanError, match="a -> a"):
        solved(plan_of(task("a", 1), link("a", "a")))


def test_a_chain_too_deep_to_recurse_and_too_long_for_32_bit_ticks():
    size = 5000
    tasks = [task(str(number), 25, 26) for number in range(size)]
    result = solved(plan_of(*tasks, *(link(str(number), str(number + 1)) for number in range(size - 1))), 1)
    assert result.project.robust_duration == 25 * size + 1
    assert result.project.buffered_deadline.date() == date(2027, 1, 4) + timedelta(weeks=5 * size)
    assert len(result.worst_case.path) == size
    assert not codes(result)
