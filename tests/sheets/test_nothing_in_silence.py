"""What a reading leaves out or guesses is named in a warning, and a clean list gets none."""

import pytest

from tests.sheets.reading import codes, plan_of, refusal, sketch, workbook

HEADER = "ID;Task;Days;Start;Finish;Pred;Active\n"
TASKS = (
    "1;Dig;2;2027-03-01;2027-03-02;;yes\n2;Pour;3;2027-03-03;2027-03-05;1;yes\n"
    "3;Cure;2;2027-03-08;2027-03-09;2;yes\n"
)
READ = "1=2 2=3<1 3=2<2"


def messages(plan):
    return " ".join(notice.message for notice in plan.notices)


@pytest.mark.parametrize(
    ("cells", "last", "named"),
    [
        ("soon;2027-03-10;2027-03-11;3;yes", "4=2<3", "cell C5"),
        ("2;2027-03-10;2027-03-11;#REF!;yes", "4=2", "cell F5"),
        ("2;2027-03-10;2027-03-11;4;yes", "4=2", "linked to itself"),
        ("2;2027-03-10;2027-03-11;3;maybe", "4=2<3", "cell G5"),
    ],
)
def test_a_task_with_dates_does_without_a_faulty_cell(cells, last, named):
    plan = plan_of(f"{HEADER}{TASKS}4;Strip;{cells}")
    assert (sketch(plan), len(plan.notices)) == (f"{READ} {last}", 1)
    assert named in messages(plan)


@pytest.mark.parametrize("cells", ["soon;;;3", "2;;;41", "soon;2027-03-10;;3"])
def test_a_task_without_them_does_not(cells):
    assert "5: " in refusal(f"{HEADER}{TASKS}4;Strip;{cells}")


def test_nothing_stands_in_for_an_estimate():
    assert "cell D2" in refusal("Task;Start;Finish;Pessimistic\nDig;2027-03-01;2027-03-02;long")


def test_other_cells_show_that_m_is_minutes():
    assert sketch(plan_of("Task;Duration;Pred\nA;240m;\nB;6m;A\nC;0m;B")) == "A=0.5 B=0.0125<A C=0<B"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (f"{HEADER}{TASKS}\nTEMPLATE ROWS\n9;Roof;2;2027-03-10;2027-03-11", "Row 7 was not read"),
        (f"{HEADER}{TASKS};Paint;;;;;yes", "Row 5 was not read"),
        (HEADER + TASKS.replace("\n2;", "\n;Pump\n;Shore\n2;"), "Rows 3 and 4 were not read"),
        (f"Survey;2027-02-01;2027-02-02\nPermit;2027-02-03;2027-02-26\n{HEADER}{TASKS}", "Rows 1 and 2 were"),
    ],
)
def test_a_row_that_might_be_a_task_is_named(text, named):
    plan = plan_of(text)
    assert (sketch(plan), codes(plan)) == (READ, ["rows-passed-over"])
    assert named in messages(plan)


@pytest.mark.parametrize(
    "text",
    [
        f"Shed;2027-03-01;2027-03-09\n{HEADER};Groundwork\n{TASKS}",
        f"{HEADER}{TASKS};Task 4;;date;date\n;[Task];;;;;yes",
        f"{HEADER}{TASKS}\nTEMPLATE ROWS\n9;Level 2 task;2;2020-03-10;2020-03-11",
        f"{HEADER}{TASKS}\n;Prepared by:\n;Site office;;Signed;;;Client",
    ],
)
def test_what_is_plainly_no_task_is_not(text):
    plan = plan_of(text)
    assert (sketch(plan), codes(plan)) == (READ, [])


@pytest.mark.parametrize(("revised", "warnings"), [("2027-03-19", ["column-not-read"]), ("2027-03-04", [])])
def test_an_unread_finish_after_every_task_is_named(revised, warnings):
    plan = plan_of(
        f"Task;Start;Finish;Revised finish;Pred\nA;2027-03-01;2027-03-02;{revised};\nB;2027-03-03;2027-03-05;;A"
    )
    assert codes(plan) == warnings


@pytest.mark.parametrize("name", ["Dig", ""])
def test_a_row_for_a_second_person_is_named(name):
    plan = plan_of(
        f"Task;Start;End;Owner\nDig;2027-03-01;2027-03-02;Crew\n{name};2027-03-01;2027-03-02;Crane"
    )
    assert codes(plan) == ["no-links", "rows-doubled"]
    assert "--row skip=3" in messages(plan)


def test_work_outside_the_working_hours_is_named():
    plan = plan_of("Task;Start;End\nCut over;2027-03-01 19:00;2027-03-01 23:00")
    assert "--hours-per-day 24" in messages(plan)


@pytest.mark.parametrize(
    ("due", "expected", "said"),
    [
        ((12, 19, 26), "A=10 B=15 C=20", "the dates were followed"),
        ((26, 26, 26), "A=2 B=2 C=2", "as deadlines"),
    ],
)
def test_due_dates_long_after_the_durations(due, expected, said):
    rows = "".join(f"{task};2;2027-03-01;2027-03-{day}\n" for task, day in zip("ABC", due, strict=True))
    plan = plan_of(f"Task;Duration;Start;Due\n{rows}")
    assert sketch(plan) == expected
    assert said in messages(plan)


@pytest.mark.parametrize("header", ["Completed date", "Actual date"])
def test_the_day_on_which_a_task_was_done_is_its_actual_finish(header):
    (task,) = plan_of(f"Task;Start;Due;{header}\nDig;2027-03-01;2027-03-05;2027-03-09").tasks
    assert task.progress.actual_finish.day == 9


@pytest.mark.parametrize(("actual", "warnings"), [(6, ["column-not-read"]), (4, [])])
def test_an_actual_duration_above_the_planned_one_is_named(actual, warnings):
    plan = plan_of(f"Task;Start week;Duration;Actual duration\nDig;1;5;{actual}")
    assert codes(plan) == warnings


def test_a_heading_whose_dates_fit_nothing_is_named():
    plan = plan_of(
        "Task;Start;End\nGROUNDWORK;2027-02-01;2027-02-05\nDig;2027-03-01;2027-03-02\nPour;2027-03-03;2027-03-05"
    )
    assert (plan.children, plan.notices[0].code, plan.notices[0].tasks) == (
        {},
        "outline-doubtful",
        ("GROUNDWORK",),
    )


def test_a_row_of_time_off_is_named():
    assert codes(plan_of(f"{HEADER}{TASKS}4;Easter holidays;2;2027-03-10;2027-03-11;;yes")) == [
        "time-off-as-task"
    ]


@pytest.mark.parametrize(("name", "warnings"), [("Dig", ["several-sheets"]), ("Sample", [])])
def test_a_hidden_sheet_is_named_if_the_list_is_an_extract_of_it(name, warnings):
    def listed(*names):
        return [["Task", "Start", "End"], *([own, "2027-03-01", "2027-03-02"] for own in names)]

    def hide(sheet):
        sheet.parent.active, sheet.sheet_state = 1, "hidden"

    assert codes(plan_of(workbook(listed(name, "Pour"), hide, Extract=listed("Dig")))) == warnings
