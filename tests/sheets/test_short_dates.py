"""Dates that are jotted down in short, or mistyped. 4 January 2027 is a Monday."""

from datetime import date, datetime

import pytest

from tests.sheets.reading import codes, plan_of, refusal, workbook


def days(plan):
    return " ".join(
        "..".join(f"{day:%y%m%d}" if day else "" for day in (task.planned_start, task.planned_finish))
        for task in plan.tasks
    )


@pytest.mark.parametrize(
    "text",
    [
        "Task;Start;End\nA;28 Dec;8 Jan\nB;Jan 11th;15-Jan",
        "Task;Start;End\nA;28/12;8/1\nB;11/1;15/1",
        "Task;Start;End\nA;12-28;01-08\nB;01-11;01-15",
        "Aufgabe;Beginn;Ende\nA;28.12.;8.1.\nB;11.1.;15.1.",
        "任务;开始时间;结束时间\nA;12月28日;1月8日\nB;1月11日;1月15日",
        "Task;Dates\nA;Dec 28 - Jan 8\nB;Jan 11-15",
        "Task;Dates\nA;Dec 28-8\nB;Jan 11-15",
        "Task;Period\nA;28/12-8/1\nB;11 to 15 January",
    ],
)
def test_dates_without_a_year_run_on_into_the_next(text):
    plan = plan_of(text, start="2026-12-28")
    assert (days(plan), codes(plan)) == ("261228..270108 270111..270115", ["no-links"])


@pytest.mark.parametrize(
    ("text", "evidence"),
    [
        ("Plan for 2027\nTask;Start;End\nA;4 Jan;8 Jan", '"2027"'),
        ("Agreed;2026-11-30\nTask;Start;End\nA;4 Jan;8 Jan", "other dates"),
        ("Plan for 2026\nTask;Start;End\nA;Mon 4 Jan;Fri 8 Jan", "weekdays"),
    ],
)
def test_what_shows_the_year_is_named(text, evidence):
    plan = plan_of(text)
    assert (days(plan), codes(plan)) == ("270104..270108", ["year-guessed"])
    assert evidence in plan.notices[0].message


def test_with_no_other_clue_the_plan_is_near_the_day_on_which_it_was_saved():
    today = date.today()
    plan = plan_of(workbook([["Task", "Start", "End"], ["A", f"15 {today:%b}", f"16 {today:%b}"]]))
    assert plan.start.date() == today.replace(day=15)
    assert "saved" in plan.notices[0].message


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Task;Timeline\nA;Dec 28 – Jan 8, 2027\nB;11.-15.1.2027", "261228..270108 270111..270115"),
        ("Task;Start;End\nA;February 2027;2027-03", "270201..270331"),
        ("Task;Month;Start month;End month\nA;1;Feb 2027;Mar 2027", "270201..270331"),
        ("Opgave;Start;Slut\nA;4/1-27;8/1-27\nB;11/1-27;15/1-27", "270104..270108 270111..270115"),
        ("Task;Start;End\nA;Feb-27;Mar-27\nB;Apr-27;Feb-28", "270201..270331 270401..280229"),
        ("Task;Start;End\nA;40127;150127\nB;180127;10227", "270104..270115 270118..270201"),
        ("Task;Time\nA;Front: 2027.1.5~2027.1.8, back: 2027.1.4~2027.1.6", "270104..270108"),
        ("Task;Start;End\nA;Mon 27-01-04;Fri 27-01-08", "270104..270108"),
        (
            "Task;Start;End\nA;27-01-04;27-01-08\nB;27-01-11;27-01-15\nC;27-01-18;27-01-22",
            "270104..270108 270111..270115 270118..270122",
        ),
    ],
)
def test_short_dates_that_have_their_year(text, expected):
    plan = plan_of(text)
    assert (days(plan), set(codes(plan)) - {"no-links"}) == (expected, set())


@pytest.mark.parametrize(
    "text",
    [
        "Task;Dates\nA;1.4-1.8\nB;1.11—15\nC;1.18-1.22",
        "Task;Start;End\nA;4/1;8/1\nB;11/1-27;15/1-27\nC;18/1;22/1",
    ],
)
def test_the_other_dates_tell_a_last_day_from_a_year(text):
    assert days(plan_of(text, start="2027-01-04")) == "270104..270108 270111..270115 270118..270122"


def test_a_start_that_is_no_date_is_named():
    plan = plan_of("Task;Days;Pred;Start month\nA;2;;Spring\nB;3;A;Summer")
    assert codes(plan) == ["column-not-read"]


def test_tasks_with_dates_in_words_are_kept_and_named():
    rows = ["需求文档;2天;2027-01-04", "跟进1阶段制作;3天;一月中旬", ";;", "关卡配置;5天;一月底"]
    plan = plan_of("\n".join(["任务;工期;开始时间", *rows]))
    assert (len(plan.tasks), codes(plan)[0]) == (3, "dates-not-read")
    assert "C3" in plan.notices[0].message and "C5" in plan.notices[0].message


def test_figures_that_look_like_dates_stay_figures():
    plan = plan_of("Final plan\nWBS;Time;Pred\n1.1;2.5;\n1.2;1.5;1.1")
    assert ([task.id for task in plan.tasks], plan.start) == (["1.1", "1.2"], None)


SOUND = "Task;Start;End\nA;13/01/2027;14/01/2027\nB;18/01/2027;22/01/2027\n"


@pytest.mark.parametrize(
    ("row", "last", "code"),
    [
        ("C;01/25/2027;01/26/2027", "270125..270126", "date-order-guessed"),
        ("C;21/12/2027;26/01/2027", "..270126", "dates-not-read"),
    ],
)
def test_the_other_rows_show_a_slip(row, last, code):
    plan = plan_of(SOUND + row)
    assert (days(plan).split()[-1], codes(plan)[0]) == (last, code)
    assert "row 4" in plan.notices[0].message


def test_what_excel_swapped_is_swapped_back_if_tasks_would_run_backwards():
    rows = [
        ["Task", "Start", "End"],
        ["A", date(2027, 4, 1), "15/01/2027"],
        ["B", "18/01/2027", date(2027, 1, 2)],
    ]
    plan = plan_of(workbook(rows))
    assert (days(plan), codes(plan)[0]) == ("270104..270115 270118..270201", "dates-partly-text")


def test_buddhist_years():
    plan = plan_of("งาน;เริ่ม;สิ้นสุด\nA;18/01/2570;22/01/2570")
    assert (days(plan), plan.start.year, codes(plan)) == ("270118..270122", 2027, ["year-guessed"])


def test_times_that_have_lost_their_pm():
    plan = plan_of("Task;Start;End\nA;January 4, 2027 8:00;January 4, 2027 5:00")
    assert (plan.tasks[0].planned_finish, codes(plan)) == (datetime(2027, 1, 4, 17), ["read-by-dates"])


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Task;Owner;Due date\nA;Crew;2027-01-04\nB;Crew;2027-01-08", "Add a column Start or Duration"),
        ("Task;Start date\nA;2027-01-04\nB;2027-01-08", "Add a column Finish or Duration"),
        (
            "Task ID;Name;Start Date;Due Date;Parent task\n11;A;;2027-01-08;",
            "Due Date (column D), but no start",
        ),
        ("Task;Start;End\nA;Q1 2027;Q2 2027", 'has "Q1 2027": write whole dates'),
        ("Issue key;Summary;Created\nAB-1;Dig;2027-01-04", "in an export, include those fields"),
    ],
)
def test_a_list_that_lacks_dates_is_told_which(text, advice):
    assert advice in refusal(text)


def test_links_that_look_like_dates_stay_links():
    rows = "1.1;2;\n1.2;2;1.1\n1.3;2;1.1, 1.2\n1.4;2;after 1 day\n1.5;2;1.2, 1.3\n1.6;2;1.3\n1.7;2;1.5\n1.8;2;1.6"
    assert len(plan_of(f"WBS;Days;Predecessors\n{rows}", drop_unknown_links=True).links) == 8
