"""Links, holidays and numbered starts, as the list's own dates judge them. 4 January 2027 is a Monday."""

from datetime import date, datetime

import pytest

from pert_robust_plugin import analyse, check
from tests.sheets.reading import codes, plan_of, refusal, sketch, workbook


def january(header, *rows):
    """The last two cells of each row are its days."""
    lines = (";".join([*map(str, cells), f"2027-01-{a:02}", f"2027-01-{b:02}"]) for *cells, a, b in rows)
    return "\n".join([f"{header};Start;End", *lines])


def project(plan, **options):
    return analyse(plan, **{"gamma": 0, "runs": 0} | options).project


def test_a_summary_of_half_days_holds_up_nothing():
    text = january(
        "ID;Outline Level;Duration;Pred",
        *((1, 1, 1.5, "", 4, 5), (2, 2, 1, "", 4, 4), (3, 2, 0.5, 2, 5, 5), (4, 1, 0.5, 1, 5, 5)),
    )
    assert project(plan_of(text)).nominal_finish == datetime(2027, 1, 5, 17)


def test_tasks_with_only_dates_share_the_day_on_which_they_hand_over():
    text = january("ID;Pred", (1, "", 4, 4), (2, 1, 4, 4), (3, 2, 5, 5))
    plan = plan_of(text)
    assert (project(plan).nominal_duration, codes(plan)) == (2, ["read-by-dates"])
    assert project(plan, gamma=1, overrun="100%").buffer == 1
    assert project(plan_of(text, finish_day="worked")).nominal_duration == 3


def test_overlaps_are_kept_only_where_they_are_the_habit():
    overlapping = [(1, "", 4, 8), (2, 1, 6, 12), (3, 2, 11, 15), (4, 3, 14, 19)]
    assert sketch(plan_of(january("ID;Pred", *overlapping))) == "1=5 2=5<1:FS-3 3=5<2:FS-2 4=4<3:FS-2"
    assert sketch(plan_of(january("ID;Pred", *overlapping[:2], (3, 2, 13, 15)))) == "1=5 2=5<1 3=3<2"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([(1, 3, 4, 5), (2, 1, 6, 7), (3, 2, 8, 8)], "1=2 2=2<1 3=1<2"),
        ([(1, "", 4, 7), (1.1, 1, 4, 5), (1.2, 1.1, 6, 7)], "1=[1.1,1.2] 1.1=2 1.2=2<1.1"),
    ],
)
def test_the_link_that_closes_a_loop(rows, expected):
    plan = plan_of(january("ID;Pred", *rows))
    assert (sketch(plan), codes(plan)) == (expected, ["links-not-read"])


def test_the_dates_show_that_rows_count_from_nought():
    rows = [
        ("Permit", "", 4, 29),
        ("Pump", "", 6, 8),
        ("Pour", 1, 11, 12),
        ("Cure", 2, 13, 14),
        ("Strip", 3, 15, 15),
    ]
    assert sketch(plan_of(january("Task;Pred", *rows))) == "0=20 1=3 2=2<1 3=2<2 4=1<3"


def test_an_old_plan_is_no_sheet_of_links():
    old = [
        ["ID", "Task", "Start", "Depends on"],
        [7, "Dig", date(2026, 1, 5)],
        [8, "Pour", date(2026, 1, 6), 7],
    ]
    rows = [["ID", "Task", "Start", "End"], [1, "Dig", date(2027, 1, 4), date(2027, 1, 5)]]
    assert sketch(plan_of(workbook(rows, Old=old))) == "1=2"


def test_the_holidays_of_the_workbook_count_if_its_dates_allow():
    rows = [["Task", "Days", "Start", "End"], ["Dig", 4, date(2027, 1, 4), date(2027, 1, 8)]]
    holidays = [["Days off in 2027"], ["Date", "Name"], [date(2027, 1, 6), "Epiphany"], [date(2027, 1, 11)]]
    plan = plan_of(workbook(rows, Holidays=holidays))
    assert (dict(plan.readings)["days off"], codes(plan)) == ('sheet "Holidays"', [])
    assert project(plan, gamma=1, overrun="25%").buffered_deadline == datetime(2027, 1, 12, 17)
    rows[1][1] = 5
    assert codes(plan_of(workbook(rows, Holidays=holidays))) == ["sheet-not-read"]


def test_the_plan_ends_no_sooner_than_the_list():
    text = january("Task;Days", ("Dig", 5, 4, 8), ("Pour", 5, 11, 16))
    assert project(plan_of(text)).nominal_finish == datetime(2027, 1, 16, 17)
    assert "on the working day before" in plan_of(text, workweek="Mon-Fri").notices[0].message


@pytest.mark.parametrize(("days", "late"), [(3, [("C",)]), (2, [])])
def test_a_task_that_ends_after_the_list_is_named(days, late):
    text = january("Task;Days", ("A", 5, 4, 8), ("B", 5, 11, 15)) + f"\nC;{days};2027-01-14;"
    warnings = analyse(plan_of(text), gamma=0, runs=0).warnings
    assert [notice.tasks for notice in warnings if notice.code == "ends-after-list"] == late


@pytest.mark.parametrize(
    "text",
    [
        "Task;Start (week);End (week);Weeks\nA;1;4;\nB;2;5;",
        "Task;Start;End\nA;1st week;4th week\nB;2nd week;5th week",
        "Task;Start;Duration;Jan;;;;Feb\nA;1;4\nB;2;4",
        "Task;Start;Duration;W1;W2;W3\nA;1;4\nB;2;4",
    ],
)
def test_numbered_weeks_are_no_links(text):
    plan = plan_of(text)
    assert (project(plan).nominal_duration, check(plan).contents.links) == (25, 0)


def test_numbers_of_no_known_unit_are_announced():
    assert codes(plan_of("Task;Start;Duration\nA;1;4\nB;2;4")) == ["unit-guessed", "no-links"]


def test_a_second_set_of_dates_and_durations_stops_nothing():
    text = "Task;Start;Days;Start;Days\nA;2027-01-04;2;2027-01-04;3\nB;2027-01-06;3;2027-01-07;4"
    assert sketch(plan_of(text)) == "A=2 B=3"
    assert "could be the duration" in refusal("Task;Pred;Days;Days\nA;;2;3\nB;A;3;4")


@pytest.mark.parametrize(
    "text",
    [
        "Task;Start;Days;Last\nA;2027-01-04;2;2027-01-05\nB;2027-01-06;3;2027-01-08",
        "Task;Start;Done\nA;2027-01-04;2027-01-05\nB;2027-01-06;2027-01-08",
        "Task;Start;Need\nA;2027-01-04;2 days\nB;2027-01-06;3 days",
    ],
)
def test_beside_the_starts_the_cells_tell_how_long_tasks_take(text):
    plan = plan_of(text)
    assert (sketch(plan), codes(plan)[0]) == ("A=2 B=3", "column-guessed")
