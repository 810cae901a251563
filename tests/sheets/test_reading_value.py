"""The reading as a value: it accounts for every sheet, column and row, and options change it."""

import json
from datetime import date

import pytest
from openpyxl.styles import Font
from typer.testing import CliRunner

from pert_robust_plugin import OptionError, PlanError, check, enrich, read
from pert_robust_plugin.cli import app
from tests.paths import FIXTURES
from tests.sheets.reading import codes, plan_of, sketch, workbook

GANTT = [
    ["Shed", "", "Start", "End"],
    ["", "", "2027-03-01", "2027-03-12"],
    [],
    ["Task", "Owner", "Start", "End", "Cost", *"MTWTFSSMTWTFSS"],
    ["Groundwork"],
    ["Dig", "Ann", "2027-03-01", "2027-03-03", 5, "x", "x", "x"],
    ["Check", "Bo", "2027-03-04", "2027-03-04", 7],
    ["Frame"],
    ["Check", "Bo", "2027-03-08", "2027-03-12", 9],
    ["[Task]", "", "date", "date"],
    ["Total", "", "2027-03-01", "2027-03-12", 21],
]
OLD = [["Task", "Start", "End"], ["Dig", "2026-03-02", "2026-03-03"]]


def fates(reading):
    return {row.number: row.task or str(row.fate) for row in reading.rows}


def test_everything_is_accounted_for():
    plan = plan_of(workbook(GANTT, Help=[["Read me"]], Old=OLD))
    reading = plan.reading
    assert (reading.sheet, reading.header_row, reading.cells[5][:2]) == ("Tasks", 4, ["Dig", "Ann"])
    assert [(sheet.name, sheet.has_tasks) for sheet in reading.sheets] == [
        ("Tasks", True),
        ("Help", False),
        ("Old", True),
    ]
    assert [column.role for column in reading.columns[:6]] == [
        "name",
        "resource",
        "start",
        "finish",
        None,
        None,
    ]
    assert fates(reading) == {
        5: "heading",
        6: "Dig",
        7: "Check",
        8: "heading",
        9: "Check (2)",
        10: "skipped",
        11: "skipped",
    }
    assert all(row.reason for row in reading.rows if not row.task)
    assert (reading.questions[0].option, reading.questions[0].choices) == ("sheet", ("Tasks", "Old"))
    assert codes(plan) == ["several-sheets", "no-links"]


def test_a_sheet_of_holidays_is_named_if_the_dates_contradict_it():
    content = workbook(OLD, Holidays=[["Date"], [date(2026, 3, 3)]])
    assert codes(plan_of(content)) == ["sheet-not-read"]
    assert "sheet-not-read" not in codes(plan_of(content, holidays="US"))


def test_options_change_rows_and_columns():
    content = workbook(GANTT)
    assert sketch(plan_of(content, row={"skip": "6:7", "task": "11"})) == "Check=5 Total=10"
    changed = plan_of(content).reading.column_option({"E": "duration", "D": None})
    assert sketch(plan_of(content, column=changed, unit="days")) == "Dig=5 Check=7 Check (2)=9"


def test_letters_go_to_the_sheet_and_row_whose_headers_agree():
    rows = [GANTT[3][:4], ["Prerequisites"], *GANTT[5:7]]
    content = workbook(rows, Other=[["ID", "Days", "Pred", "Note"], *([n, 2, n - 1] for n in range(1, 5))])
    assert sketch(plan_of(content, column=plan_of(content).reading.column_option({}))) == "Dig=3 Check=1"


def test_the_header_can_be_named():
    text = "ID;Days;Pred\n1;2;\n2;3;1\n\nID;Days;Pred\n1;7;\n2;8;1"
    assert sketch(plan_of(text, row={"header": "5"})) == "1=7 2=8<1"


@pytest.mark.parametrize("row", [{"skip": "x"}, {"skip": "9:3"}, {"first": "2"}, {"header": "0"}])
def test_rows_that_can_never_be_right(row):
    with pytest.raises(OptionError, match="--row"):
        plan_of("ID;Days\n1;2", row=row)


def test_a_letter_is_told_from_a_header():
    text = "Task;a;m;b;Pred\nX;1;2;4;\nY;2;3;7;X"
    changed = plan_of(text).reading.column_option({"B": "duration", "C": None})
    assert sketch(plan_of(text, column=changed)) == "X=1/4 Y=2/7<X"


@pytest.mark.parametrize("path", sorted((FIXTURES / "lists").glob("*-*.*")), ids=lambda path: path.name)
def test_naming_every_column_as_it_was_read_changes_nothing(path):
    plan = read(path)
    again = read(path, column=plan.reading.column_option({}))
    assert (again.tasks, again.links) == (plan.tasks, plan.links)


def test_earlier_results_are_no_part_of_a_header(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "No.,Name,Duration,Pred\nA,Dig,3 days,\nB,Pour,9 days,\nC,End,1 day,B\n", encoding="utf-8"
    )
    enrich(path, tmp_path / "b.csv", gamma=1, overrun="50%", runs=0)
    again = read(tmp_path / "b.csv")
    assert (again.tasks, again.reading.columns[4].reason) == (read(path).tasks, "results of an earlier run")
    assert again.reading.cells[0][4] == "Robust Start"


def test_a_refusal_shows_how_far_the_reading_got():
    text = "ID;Duration;Duration;Pred\n1;2;4;\n2;3;5;1"
    with pytest.raises(PlanError) as refused:
        plan_of(text)
    (question,) = refused.value.reading.questions
    assert (question.taken, question.choices) == (None, ("duration=B", "duration=C"))
    assert sketch(plan_of(text, column=dict([question.choices[1].split("=")]))) == "1=4 2=5<1"


def test_a_sheet_with_no_table_can_still_be_drawn():
    with pytest.raises(PlanError) as refused:
        plan_of("Foo;Bar\nx;y")
    reading = refused.value.reading
    assert ([column.letter for column in reading.columns], list(reading.cells)) == (
        ["A", "B"],
        [["Foo", "Bar"], ["x", "y"]],
    )


def test_check_prints_the_reading(tmp_path):
    (path := tmp_path / "shed.xlsx").write_bytes(workbook(GANTT, Old=OLD))
    printed = CliRunner().invoke(app, ["check", str(path)]).stdout
    assert all(
        part in printed
        for part in ('"Old" (another task list)', "Cost (E)", "row 11: a total", "--sheet Tasks")
    )
    shown = json.loads(CliRunner().invoke(app, ["check", str(path), "--json"]).stdout)["read"]["reading"]
    assert shown == check(path).reading.to_dict() and shown["header_row"] == 4


PHASES = [
    ("Shell", 1, 12),
    ("Dig", 1, 3),
    ("Pour", 4, 11),
    ("Inside", 15, 26),
    ("Wire", 16, 19),
    ("Paint", 22, 26),
]


def dated(rows):
    return [["Task", "Start", "End"], *([name, f"2027-03-{a:02}", f"2027-03-{b:02}"] for name, a, b in rows)]


def test_phases_are_told_by_bold_names_that_cover_their_tasks():
    def embolden(sheet):
        sheet["A2"].font = sheet["A5"].font = Font(bold=True)

    assert not plan_of(workbook(dated(PHASES))).children
    assert plan_of(workbook(dated(PHASES), embolden)).children == {0: [1, 2], 3: [4, 5]}


def test_one_task_that_spans_its_neighbours_is_no_phase():
    rows = [("Shell", 1, 11), *PHASES[1:3]]
    alone = plan_of(workbook(dated([*rows, ("Wire", 16, 19)])))
    assert (alone.children, codes(alone)[0]) == ({}, "outline-doubtful")
    assert len(plan_of(workbook(dated([*rows, ("Inside", 16, 26), *PHASES[4:]]))).children) == 2


def test_the_spare_rows_of_a_template_are_no_tasks():
    rows = dated([("Dig", 1, 3), ("Pour", 4, 5), ("Sample", 8, 26)])
    assert sketch(plan_of(workbook([*rows[:3], ["TEMPLATE ROWS: copy these"], rows[3]]))) == "Dig=3 Pour=2"


def test_baselines_codes_and_other_cells_reach_the_tasks():
    plan = plan_of(
        "ID;WBS;Phase;BL Start;BL Finish;Start;Finish\nA;2.1;Civil;2027-03-01;2027-03-02;2027-03-08;2027-03-09"
    )
    (task,) = plan.tasks
    assert (task.baseline_finish.day, task.planned_finish.day, task.wbs, task.fields["Phase"]) == (
        2,
        9,
        "2.1",
        "Civil",
    )


@pytest.mark.parametrize(
    ("header", "cells", "left"),
    [
        ("Remaining Duration", ["0", "1", "6"], [0, 0.25, None]),
        ("Status", ["Closed", "In progress", ""], [0, None, None]),
        ("Status;% Done", ["Done;0%", "Done;75%", "New;0%"], [0, 0.25, None]),
    ],
)
def test_what_is_left_to_do(header, cells, left):
    rows = "".join(f"{n};4;;{cell}\n" for n, cell in enumerate(cells, 1))
    tasks = plan_of(f"ID;Duration;Pred;{header}\n{rows}").tasks
    assert [task.progress and task.progress.remaining_share for task in tasks] == left
    assert tasks[2].duration == 480 * (6 if "Remaining" in header else 4)


@pytest.mark.parametrize(
    ("layout", "text", "expected"),
    [
        (
            "Agile",
            "Milestone description;Category;Progress;Start;No. Days\nDig;Goal;;2027-03-05;4",
            "Dig=4",
        ),
        (
            "Jira",
            "Summary;Issue key;Issue id;Parent;Original estimate;Σ Original Estimate;Inward issue link (Blocks);"
            "Inward issue link (Blocks);Inward issue link (Relates)\n"
            "Shed;S-1;10;;;86400;;;\nDig;S-2;11;10;28800;28800;;;S-4\n"
            "Order;S-3;12;10;28800;28800;;;\nPour;S-4;13;10;57600;57600;S-2;S-3;",
            "S-1=[S-2,S-3,S-4] S-2=1 S-3=1 S-4=2<S-2,S-3",
        ),
        (
            "Redmine",
            "#;Tracker;Subject;Parent task;Estimated time;Related issues\n"
            "1;Task;Shed;;;\n2;Task;Dig;Task #1: Shed;8;Related to #3\n"
            "3;Task;Pour;1;16;Blocked by #2, Related to #2",
            "1=[2,3] 2=1 3=2<2",
        ),
        (
            "Wrike",
            "Key;Title;Status;Start Date;Duration;Duration (Hours);End Date;Depends On\n"
            "1;Dig;Active;2027-03-01;2 days;16;2027-03-02;\n2;Pour;Active;2027-03-03;3 days;24;2027-03-05;1FS",
            "1=2 2=3<1",
        ),
        (
            "Planner",
            "Task ID;Task Name;Bucket Name;Progress;Start Date;Due Date;Completed Checklist Items\n"
            "x1;Dig;Site;Not started;03/15/2027;03/16/2027;1/2",
            "x1=2",
        ),
        (
            "monday",
            "To do\nName;Subitems;Timeline - Start;Timeline - End\n"
            "Dig;;2027-03-01;2027-03-02\n;;2027-03-01;2027-03-02\n\n"
            "Later\nName;Subitems;Timeline - Start;Timeline - End\nDig;;2027-03-03;2027-03-05",
            "Dig=2 Dig (2)=3",
        ),
        (
            "Smartsheet",
            "Primary Column;Duration;Start;Finish;Predecessors\n"
            "Dig;2d;03/15/27;03/16/27;\nPour;3d;03/18/27;03/22/27;1FS +1d",
            "1=2 2=3<1:FS+1",
        ),
    ],
)
def test_known_layouts(layout, text, expected):
    plan = plan_of(text)
    assert (layout in plan.reading.layout, sketch(plan)) == (True, expected)


TWO_DAYS = "2027-03-01;2027-03-02"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # A stray space makes no summary of a row that is over before the next begins.
        (f"Task;Start;End\nA;{TWO_DAYS}\n B;2027-03-03;2027-03-04", "A=2 B=2"),
        # Nothing says when the phase would run.
        (f"Task;Start;End;Days\nPhase;;;7\nA;{TWO_DAYS};2\nB;{TWO_DAYS};2", "A=2 B=2"),
        (f"Task;Start;End;Status\nA;{TWO_DAYS};#VALUE!", "A=2"),
        ("Task;Start;End\n" + "Idea;1900-12-30;1900-12-30\n" * 40 + f"A;{TWO_DAYS}", "A=2"),
        (f"Task;Start;End\nA;{TWO_DAYS}\nB;{TWO_DAYS}\nC;{TWO_DAYS}\nCost;29000;", "A=2 B=2 C=2"),
        ("Task;Start;Due;Duration\nA;2027-03-01;2027-03-05;4\nB;2027-03-08;2027-03-19;13", "A=5 B=10"),
        (
            f"No;Task;Start;End\n1;Site;;\n1-1;A;{TWO_DAYS}\n1-2;B;{TWO_DAYS}\n2-1;C;{TWO_DAYS}",
            "1=[1-1,1-2] 1-1=2 1-2=2 2-1=2",
        ),
        (
            "Step;Task;Start;End\n" + "".join(f"Build;{name};{TWO_DAYS}\n" for name in "ABCDEF"),
            "A=2 B=2 C=2 D=2 E=2 F=2",
        ),
    ],
)
def test_what_is_odd_in_a_dated_list_costs_and_adds_no_task(text, expected):
    assert sketch(plan_of(text)) == expected


def test_between_dates_alone_and_links_alone_the_sheet_in_front_is_read():
    linked = [["ID", "Days", "Pred"], [1, 2], [2, 3, 1]]
    assert sketch(plan_of(workbook(dated([("Dig", 1, 3)]), Other=linked))) == "Dig=3"
    assert sketch(plan_of(workbook(linked, Other=dated([("Dig", 1, 3)])))) == "1=2 2=3<1"
