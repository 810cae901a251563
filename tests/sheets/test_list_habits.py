"""Habits of dated lists that cost tasks, or were refused, when real ones were first read."""

from datetime import date

import pytest

from tests.sheets.reading import codes, plan_of, refusal, sketch, workbook


def day(number):
    """In January 2027, whose 4th is a Monday."""
    return date(2027, 1, number)


@pytest.mark.parametrize("empty", ["12:00:00 AM", "00:00:00", "0:00"])
def test_midnight_with_no_day_is_an_empty_date(empty):
    plan = plan_of(f"""
        Task,Start,Finish,Actual Start,Actual Finish
        Dig,2027-01-04,2027-01-05,2027-01-04,2027-01-05
        Pour,2027-01-06,2027-01-08,{empty},{empty}
        Cure,2027-01-11,2027-01-11,{empty},{empty}
    """)
    assert sketch(plan) == "Dig=2 Pour=3 Cure=1"
    assert codes(plan) == ["no-links"]


def test_the_row_above_tells_planned_from_actual_columns():
    rows = [
        ["", "PLANO", "PLANO", "REAL", "REAL"],
        ["ATIVIDADE", "INÍCIO", "DURAÇÃO", "INÍCIO", "DURAÇÃO"],
        ["Cavar", 1, 2, 1, 4],
        ["Betonar", 3, 3, 5, 6],
        ["Curar", 6, 1, 11, 2],
    ]
    assert [task.duration for task in plan_of(workbook(rows)).tasks] == [2 * 480, 3 * 480, 480]


def test_a_task_whose_cells_sound_like_headers_is_no_header():
    plan = plan_of("""
        Task,Aim,Start,Duration
        Survey,Meet the client,2027-01-04,1 day
        Design task,Prerequisites,2027-01-05,1 week
        Build,Walls,2027-01-12,2 days
        Hand over,Keys,2027-01-14,1 day
    """)
    assert sketch(plan) == "Survey=1 Design task=5 Build=2 Hand over=1"


def test_the_days_on_which_issues_were_filed_are_no_schedule():
    message = refusal("""
        Issue Type,Issue key,Summary,Priority,Created,Updated
        Task,AB-1,Dig,Medium,2027-01-04,2027-01-05
        Task,AB-2,Pour,Medium,2027-01-04,2027-01-06
        Task,AB-3,Cure,High,2027-01-05,2027-01-08
        Task,AB-4,Strip,Medium,2027-01-06,2027-01-08
    """)
    assert "Medium" not in message


def test_an_overview_and_a_table_for_each_phase_are_one_list():
    header = [["No.", "Task", "Period", ""], ["", "", "Start", "End"]]
    ground, shell = ["1", "Ground", day(4), day(8)], ["2", "Shell", day(11), day(15)]
    rows = [
        *(*header, ground, shell, []),
        *(*header, ground, ["1.1", "Dig", day(4), day(5)], ["1.2", "Pour", day(6), day(8)], []),
        *(*header, shell, ["2.1", "Walls", day(11), day(14)], ["2.2", "Roof", day(15), day(15)]),
    ]
    plan = plan_of(workbook(rows))
    assert sketch(plan) == "1=[1.1,1.2] 1.1=2 1.2=3 2=[2.1,2.2] 2.1=4 2.2=1"
    assert codes(plan) == ["no-links"]


def test_a_task_that_ends_before_it_starts_does_not_cost_its_phase():
    others = "\n".join(f"2.{number} Coat,2027-01-11,2027-01-12" for number in range(1, 10))
    plan = plan_of(
        "Task,Start,Finish\n1. Test,2027-01-04,2027-01-05\n1.1 Mend,2027-01-07,2027-01-05\n"
        f"2. Paint,2027-01-11,2027-01-12\n{others}"
    )
    assert sorted(plan.children) == [0, 2]
    assert "dates-not-read" in codes(plan)


def test_a_summary_column_beats_an_indent_and_nests_to_any_depth():
    plan = plan_of("""
        Task,Start,Finish,Summary
        Site,2027-01-04,2027-01-15,Yes
        House,2027-01-04,2027-01-15,Yes
        Ground,2027-01-04,2027-01-08,Yes
        Dig,2027-01-04,2027-01-08,No
        "  Pump",2027-01-04,2027-01-08,No
        Shell,2027-01-11,2027-01-15,Yes
        Walls,2027-01-11,2027-01-15,No
    """)
    assert (
        sketch(plan)
        == "Site=[House] House=[Ground,Shell] Ground=[Dig,Pump] Dig=5 Pump=5 Shell=[Walls] Walls=5"
    )


def test_one_stray_space_makes_no_summary():
    rows = [[f"{' ' * (room == 4)}Room {room}", day(4), day(8)] for room in range(12)]
    assert not plan_of(workbook([["Task", "Start", "Finish"], *rows])).children


def test_dates_merged_over_several_tasks_belong_to_each():
    rows = [
        ["Task", "Start", "Finish"],
        *(["Dig", day(4), day(5)], ["Pump"], ["Shore"]),
        ["Pour", day(6), day(8)],
    ]
    plan = plan_of(workbook(rows, lambda sheet: [sheet.merge_cells(cells) for cells in ("B2:B4", "C2:C4")]))
    assert sketch(plan) == "Dig=2 Pump=2 Shore=2 Pour=3"


def test_a_task_without_a_week_number_is_named():
    plan = plan_of("""
        Week,#,Task,Status
        Week 1,1,Dig,Open
        ,2,Pump,Open
        Week 2,3,Pour,Open
        Week 3,4,Cure,Open
    """)
    assert any(notice.message.startswith("Row 3 was not read") for notice in plan.notices)


def test_a_column_of_phases_gives_way_to_the_tasks_beside_it():
    names = ["Trench", "Drains", "Footings", "Walls", "Floors", "Roof"]
    rows = [["Base" if n < 3 else "Shell", name, day(4 + n // 2), 1] for n, name in enumerate(names)]
    plan = plan_of(workbook([["Activity", "Aim", "Start", "Duration"], *rows]))
    assert [task.name for task in plan.tasks] == names


@pytest.mark.parametrize("second", ["Paint, second coat", "Paint. Again"])
def test_a_name_that_starts_like_another_is_not_below_it(second):
    rows = [["Task", "Start", "Finish"], ["Paint", day(4), day(8)], [second, day(7), day(12)]]
    assert not plan_of(workbook(rows)).children


def test_a_task_with_day_numbers_is_no_header():
    plan = plan_of("""
        Phase,Task,Duration,Start,Finish
        PHASE 1,,,,
        Phase 1,Task list review,4h,Day 1,Day 1
        Phase 1,Process review,3h,Day 2,Day 2
        Phase 1,Report,3h,Day 3,Day 3
    """)
    assert [task.name for task in plan.tasks] == ["Task list review", "Process review", "Report"]


def test_a_name_column_for_each_level_is_no_column_of_phases():
    rooms = [["", f"Room {number}", day(4), day(8)] for number in range(6)]
    rows = [
        ["Task", "", "Start", "Finish"],
        ["Paint", "", day(4), day(8)],
        *rooms,
        ["Clean", "", day(11), day(11)],
    ]
    plan = plan_of(workbook(rows))
    assert len(plan.tasks) == 8
    assert list(plan.children) == [0]


def test_a_comma_between_words_is_no_outline_code():
    rows = [
        ["Code", "Task", "Start", "Finish"],
        ["North", "Dig", day(4), day(8)],
        ["North, East", "Pour", day(7), day(12)],
    ]
    assert not plan_of(workbook(rows)).children


def test_a_row_of_actual_dates_is_no_task():
    rows = [
        ["Task", "", "Start", "Finish"],
        *(["Trench", "Plan", day(4), day(5)], ["", "Actual", day(4), day(6)]),
        *(["Footings", "Plan", day(6), day(8)], ["", "Actual", day(7), day(8)]),
    ]
    plan = plan_of(workbook(rows))
    assert sketch(plan) == "Trench=2 Footings=3"
    assert [task.progress.actual_finish.day for task in plan.tasks] == [6, 8]
    assert codes(plan) == ["no-links"]


def twice(owner="Crew", delay=0):
    """Each of three tasks has a second row, with no name."""
    rows = [["Task", "Start", "Finish", "Owner"]]
    for name, first in (("Dig", 4), ("Pour", 11), ("Cure", 18)):
        rows += [[name, day(first), day(first + 1), "Crew"], ["", day(first + delay), day(first + 3), owner]]
    return workbook(rows)


def test_a_nameless_row_below_every_task_is_taken_for_its_actual_dates():
    plan = plan_of(twice())
    assert [task.progress.actual_finish.day for task in plan.tasks] == [7, 14, 21]
    assert "Rows 3, 5 and 7 were not read: taken for the actual dates" in plan.notices[-1].message
    assert len(plan_of(twice(), row={"task": "3,5,7"}).tasks) == 6
    assert codes(plan_of(twice(), row={"skip": "3,5,7"})) == ["no-links"]


@pytest.mark.parametrize("other", [{"owner": "Mason"}, {"delay": 3}])
def test_another_persons_share_or_a_later_stint_is_work(other):
    assert len(plan_of(twice(**other)).tasks) == 6


def test_indented_codes_go_by_their_indents():
    codes_and_names = {"P": "Site", "  P.1": "Shell", "    P.1.4": "Walls", "    P.1.4.2": "Roof"}
    rows = [[code, name, day(4), day(8)] for code, name in codes_and_names.items()]
    plan = plan_of(workbook([["WBS Code", "WBS Name", "Start", "Finish"], *rows]))
    assert sketch(plan) == "P=[P.1] P.1=[P.1.4,P.1.4.2] P.1.4=5 P.1.4.2=5"


@pytest.mark.parametrize(("name", "expected"), [("Walls", "Dig=2 Pour=3 Walls=5"), ("Dig", "Dig=2 Pour=3")])
def test_a_header_in_other_words_goes_on_with_new_tasks(name, expected):
    rows = [["Task", "Start", "Finish"], ["Dig", day(4), day(5)], ["Pour", day(6), day(8)], []]
    assert (
        sketch(plan_of(workbook([*rows, ["Task", "Kick-off", "Deadline"], [name, day(11), day(15)]])))
        == expected
    )


def test_a_fuller_header_before_the_first_task_is_the_header():
    plan = plan_of("""
        Time,Dependency,Task,B,C
        System,System,System,System,System
        Time,Predecessors,Task,Start,Duration
        1,,Dig,2027-01-04,2
        2,Dig,Pour,2027-01-06,3
    """)
    assert sketch(plan) == "Dig=2 Pour=3<Dig"


def test_a_legend_above_a_chart_is_no_header():
    rows = [
        ["Plan", "", "", "", "Plan duration"],
        ["Task", "Start", "Duration", "Weeks"],
        ["", "", "", *range(1, 13)],
    ]
    assert sketch(plan_of(workbook([*rows, ["Dig", 1, 2], ["Pour", 1, 3]]))) == "Dig=10 Pour=15"


@pytest.mark.parametrize(
    ("names", "kept"),
    [
        ("Dig,Pour,Cure,Task 4,[Task]", 3),
        ("Dig,Pour,Cure" + ",<Enter a task>" * 9, 3),
        ("Dig,Pour,Cure," + ",".join(f"Task {number}" for number in range(4, 11)), 10),
        ("Dig,Task 2,Pour,Cure,Strip", 5),
        ("Task 1,Task 2,Task 3,Task 4,Task 5", 5),
        ("Dig,Pour,Cure,Sprint 1,Deliverable 2", 5),
    ],
)
def test_the_samples_of_a_template_after_the_real_tasks(names, kept):
    rows = [[name, day(4 + place), day(4 + place)] for place, name in enumerate(names.split(","))]
    plan = plan_of(workbook([["Task", "Start", "Finish"], *rows]))
    assert (len(plan.tasks), "rows-passed-over" in codes(plan)) == (kept, kept < 5)


def test_a_sheet_that_is_called_old_gives_way():
    def rename(sheet):
        sheet.title = "Plan (old)"

    old, new = ([["Task", "Start", "Finish"], [name, day(4), day(5)]] for name in ("Dig", "Pour"))
    plan = plan_of(workbook(old, rename, Plan=new))
    assert (sketch(plan), codes(plan)) == ("Pour=2", ["several-sheets"])
