"""The list's dates judge how it is read. 1 March 2027 is a Monday; the answers are counted on a calendar."""

import pytest

from pert_robust_plugin import analyse
from tests.sheets.reading import codes, plan_of, refusal, sketch


def march(rows, header="Task;Duration;Start;End;Pred", **options):
    """Each row is (duration, first day, last day), and follows the one above if there is a column for that."""
    lines = [
        f"T{n};{length};2027-03-{first:02};2027-03-{last:02}"
        + (f";T{n - 1}" if n and "Pred" in header else "")
        for n, (length, first, last) in enumerate(rows)
    ]
    return plan_of("\n".join([header, *lines]), **options)


def finish_of(plan):
    return f"{analyse(plan, gamma=0, runs=0).project.nominal_finish:%d %H:%M}"


def answers(plan):
    return {question.option: question.taken for question in plan.reading.questions}


@pytest.mark.parametrize(
    ("rows", "option", "taken", "days"),
    [
        ([(5, 1, 5), (7, 8, 16)], "unit", "days", "T0=5 T1=7<T0"),
        ([(5, 1, 5), (9, 8, 16)], "unit", "calendar days", "T0=5 T1=7<T0"),
        ([(7, 1, 7), (9, 8, 16)], "unit", "calendar days", "T0=7 T1=9<T0"),
        ([(2, 1, 12), (2, 15, 26)], "unit", "weeks", "T0=10 T1=10<T0"),
        ([(40, 1, 5), (16, 8, 9)], "unit", "hours", "T0=5 T1=2<T0"),
        ([(6, 1, 6), (8, 8, 16)], "workweek", "Mon-Sat", "T0=6 T1=8<T0"),
        ([(6, 7, 14), (5, 15, 21)], "workweek", "Sun-Thu", "T0=6 T1=5<T0"),
    ],
)
def test_the_reading_that_gives_the_dates_is_taken(rows, option, taken, days):
    plan = march(rows)
    assert (answers(plan)[option], sketch(plan), finish_of(plan)) == (taken, days, f"{rows[-1][2]:02} 17:00")
    assert codes(plan) == ["read-by-dates"] * (taken != "days")
    settled = march(rows, **{option: taken})
    assert (settled.tasks, codes(settled)) == (plan.tasks, [])


def test_an_option_overrules_the_dates():
    plan = march([(2, 1, 12), (2, 15, 26)], unit="days")
    assert sketch(plan) == "T0=2 T1=2<T0"
    assert "swallows an overrun" in plan.notices[-1].message


def test_estimates_count_as_the_durations_do():
    plan = plan_of(
        "Task;Duration;Max;Start;End;Pred\nA;2;3;2027-03-01;2027-03-12;\nB;1;2;2027-03-15;2027-03-19;A"
    )
    assert sketch(plan) == "A=10/15 B=5/10<A"


@pytest.mark.parametrize("header", ["Task;Duration;Start;End;Pred", "Task;Cost;Start;End;Pred"])
def test_a_finish_date_on_which_the_next_task_starts_is_not_worked(header):
    rows = [(2, 1, 3), (3, 3, 8), (4, 8, 12)]
    plan = march(rows, header)
    assert (sketch(plan), finish_of(plan)) == ("T0=2 T1=3<T0 T2=4<T1", "11 17:00")
    assert answers(plan)["finish_day"] == "free"


def test_a_duration_of_finish_minus_start_alone_leaves_the_finish_worked():
    rows = [(2, 1, 3), (4, 4, 10)]
    assert (sketch(march(rows)), finish_of(march(rows))) == ("T0=3 T1=5<T0", "10 17:00")
    assert sketch(march(rows, finish_day="free")) == "T0=2 T1=4<T0"


def test_where_nothing_fits_the_nearest_reading_is_named():
    plan = march([(1, 1, 9), (30, 10, 11), (3, 12, 16), (17, 17, 18), (11, 19, 22)])
    assert "in days comes nearest, with 1 of 5 tasks" in plan.notices[0].message
    assert sketch(plan).startswith("T0=1 T1=30")


def test_a_vague_column_that_does_not_fit_is_not_the_duration():
    plan = march([(3, 1, 12), (19, 15, 16)], "Task;Estimate;Start;End;Pred")
    assert (sketch(plan), codes(plan)) == ("T0=10 T1=2<T0", ["durations-do-not-fit"])
    assert (
        sketch(march([(3, 1, 12), (19, 15, 16)], "Task;Estimate;Start;End;Pred", column={"duration": "B"}))
        == "T0=3 T1=19<T0"
    )


def test_without_links_the_dates_overrule_a_stale_duration():
    rows, header = [(5, 1, 5), (2, 8, 9), (9, 10, 12)], "Task;Duration;Start;End"
    plan = march(rows, header)
    assert (sketch(plan), plan.notices[0].tasks) == ("T0=5 T1=2 T2=3", ("T2",))
    assert sketch(march(rows, header, column={"finish": "none"})) == "T0=5 T1=2 T2=9"


def test_a_due_date_that_the_durations_reach_is_the_finish():
    fitting, loose = [(5, 1, 5), (2, 8, 9)], [(3, 1, 26), (3, 4, 26)]
    assert [task.deadline for task in march(fitting, "Task;Duration;Start;Due").tasks] == [None, None]
    assert [task.deadline.day for task in march(loose, "Task;Duration;Start;Due").tasks] == [26, 26]


def test_without_finishes_the_next_start_shows_calendar_days():
    plan = plan_of("Task;Start;Days\nA;2027-03-01;9\nB;2027-03-10;7\nC;2027-03-17;10")
    assert (answers(plan)["unit"], finish_of(plan)) == ("calendar days", "26 17:00")


def test_a_weekend_between_dates_alone():
    text = "Task;Start;End\nA;2027-03-01;2027-03-05\nB;2027-03-06;2027-03-07"
    assert (sketch(plan_of(text)), finish_of(plan_of(text))) == ("A=5 B=2", "07 17:00")
    assert sketch(plan_of(text, workweek="Mon-Fri")) == "A=5 B=0"


def test_the_dates_tell_which_way_links_run():
    text = "ID;Days;Start;Dependents\nB;2;2027-03-04;{}\nA;3;2027-03-01;{}"
    assert sketch(plan_of(text.format("A", ""))) == sketch(plan_of(text.format("", "B"))) == "B=2<A A=3"


def test_a_buffer_that_the_dates_swallow_is_named():
    plan = plan_of("Task;Days;Pred;Start\nBuild;4;;2027-03-01\nOpen;0;Build;2027-03-29")
    result = analyse(plan, gamma=2, overrun="50%", runs=0)
    assert result.project.buffer == 0
    assert "dates-swallow-overruns" in [notice.code for notice in result.warnings]
    without = analyse(plan, gamma=2, overrun="50%", runs=0, planned_dates="ignore")
    assert "dates-swallow-overruns" not in [notice.code for notice in without.warnings]


@pytest.mark.parametrize(
    ("slip", "code"),
    [
        ("2027-03-01;2027-02-30", "dates-not-read"),
        ("2027-03-05;2027-03-01", "dates-not-read"),
        ("2027-03-01;soon", "dates-not-read"),
        ("2072-03-01;2072-03-02", "dates-far-apart"),
    ],
)
def test_one_slip_among_many_dates_is_a_warning(slip, code):
    good = "".join(f"T{n};2027-03-01;2027-03-02\n" for n in range(10))
    plan = plan_of(f"Task;Start;End\n{good}Odd;{slip}")
    assert (len(plan.tasks), codes(plan)[0]) == (11, code)


def test_remarks_under_dependencies_do_not_stop_a_dated_list():
    rows = "".join(
        f"T{n};2027-03-01;2027-03-02;{remark}\n" for n, remark in enumerate(["Budget", "The client", "Rain"])
    )
    text = f"Task;Start;End;Dependencies\n{rows}"
    assert (sketch(plan_of(text)), codes(plan_of(text))) == (
        "T0=2 T1=2 T2=2",
        ["column-not-read", "no-links"],
    )
    assert "no task has that ID" in refusal(text, column={"predecessors": "D"})


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Activity;Plan start;Plan duration;Actual start;Actual duration\nA;1;5;1;4\nB;4;6;4;7", 9),
        ("Task;Start;End\nA;Day 1;Day 5\nB;Day 4;Day 9", 9),
        ("Task;Start;End;Duration\nA;0;5;5\nB;3;9;6", 9),
        ("Task;Start week;Duration\nA;1;2\nB;2;3", 20),
        ("Task;Window start day;Window end day\nA;1;5\nB;4;9", 9),
        ("Attività;Inizio del piano;Durata del piano;Giorni\nA;1;5;1\nB;4;6", 9),
        ("Weeks;Goal\n1 to 2;Dig out\n3 to 4;Pour slab\n5 to 7;Frame up\n8 to 9;Lay roof", 45),
        ("Task;When\nA;Weeks 1-2\nB;Week 4", 20),
        ("Week;Task\n1;Dig\n2;Pour\n2;Order\n3;Frame\n4;Roof", 20),
        ("Task;Timeline\nA;1.3.2027 - 5.3.2027\nB;4.3.2027 - 11.3.2027", 9),
    ],
)
def test_other_ways_to_say_when(text, days):
    assert analyse(plan_of(text), gamma=0, runs=0).project.nominal_duration == days
