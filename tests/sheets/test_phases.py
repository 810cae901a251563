"""Summaries that only the looks of a list, and its dates, show. 4 January 2027 is a Monday."""

from datetime import date

import pytest
from openpyxl.styles import Font, PatternFill

from tests.sheets.reading import codes, plan_of, sketch, workbook

NAMES = ["Ground", "Dig", "Pour", "Shell", "Walls", "Roof", "Doors"]
DAYS = [(4, 18), (4, 8), (4, 15), (18, 29), (18, 29), (18, 22), (19, 25)]
PHASES = {0: [1, 2], 3: [4, 5, 6]}
"""No phase spans exactly its tasks, so the dates alone would show none."""


def listed(before=("",) * 7, names=NAMES, header="No", days=DAYS):
    rows = zip(before, names, days, strict=True)
    return [
        [header, "Task", "Start", "End"],
        *([*own, *(date(2027, 1, day) for day in ends)] for *own, ends in rows),
    ]


def filled(*rows):
    def dress(sheet):
        for row in rows:
            sheet.cell(row, 2).fill = PatternFill("solid", fgColor=f"{row}0C0C0")

    return dress


@pytest.mark.parametrize(
    "content",
    [
        workbook(listed(["A", "A1", "A2", "B", "B1", "B2", "B3"])),
        workbook(listed([1, "a", "b", 2, "a", "b", "c"])),
        workbook(listed([1, "", "", 2, "", "", ""])),
        workbook(listed(["x", "", "", "x", "", "", ""], header="Note")),
        workbook(
            listed(names=[name if place in PHASES else f"- {name}" for place, name in enumerate(NAMES)])
        ),
        workbook([*listed()[:4], [], *listed()[4:]]),
        workbook(listed(), filled(2, 5)),
    ],
    ids=["letters", "numbers", "numbers alone", "marks", "bullets", "blank rows", "colours"],
)
def test_whatever_sets_phases_apart_shows_them(content):
    plan = plan_of(content)
    assert (plan.children, codes(plan)) == (PHASES, ["outline-guessed", "no-links"])


@pytest.mark.parametrize(
    "content",
    [
        workbook(listed()),
        workbook(listed(), filled(2, 4, 6, 8)),
        workbook(listed([1, "", "", 2, "", "", ""], header="Sprint", days=[(4, 15)] * 3 + [(18, 29)] * 4)),
    ],
    ids=["no sign", "stripes", "shared dates"],
)
def test_what_makes_no_set_of_phases_shows_none(content):
    assert not plan_of(content).children


@pytest.mark.parametrize(
    "before", [["1", "1_1", "1_2", "2", "2_1", "2_2", "2_3"], [1.1, "1.10.1", "1.10.2", 2, 2.1, 2.2, 2.3]]
)
def test_codes_however_they_are_typed(before):
    plan = plan_of(workbook(listed(before, header="Part")))
    assert (plan.children, codes(plan)) == (PHASES, ["no-links"])


def test_grouped_rows_count_if_the_dates_agree():
    def group(sheet):
        sheet.row_dimensions.group(3, 4)
        sheet.row_dimensions.group(6, 8)

    assert plan_of(workbook(listed(), group)).children == PHASES


def test_a_phase_repeated_beside_its_tasks():
    phases = ["Ground"] * 3 + ["Shell"] * 4
    names = ["" if place in PHASES else name for place, name in enumerate(NAMES)]
    assert plan_of(workbook(listed(phases, names, "Phase"))).children == PHASES


@pytest.mark.parametrize("codes_", [[""] * 7, [1, 1.1, 1.2, 2, 2.1, 2.2, 2.3]])
def test_the_project_has_a_row_above_its_phases(codes_):
    def embolden(sheet):
        sheet["B2"].font = sheet["B3"].font = sheet["B6"].font = Font(bold=True)

    rows = listed(["", *codes_], ["House", *NAMES], days=[(4, 29), *DAYS])
    plan = plan_of(workbook(rows, embolden))
    assert (plan.children[0], plan.notices[0].code) == ([1, 4], "outline-guessed")


def test_a_numbered_row_that_spans_the_project_is_a_task_with_a_warning():
    rows = listed([1, 2, 2.1, 2.2, 3, 3.1, 3.2, 3.3], ["Manage", *NAMES], days=[(4, 29), (4, 15), *DAYS[1:]])
    plan = plan_of(
        workbook(
            rows, lambda sheet: [setattr(sheet[at], "font", Font(bold=True)) for at in ("B2", "B3", "B6")]
        )
    )
    assert (sorted(plan.children), codes(plan)[0]) == ([1, 4], "outline-doubtful")


def test_a_row_that_sums_up_those_above_it():
    plan = plan_of(
        workbook(listed(["", "", ""], ["Dig", "Pour", "Total, ground"], days=[(4, 8), (11, 15), (4, 15)]))
    )
    assert (sketch(plan), codes(plan)) == ("Dig=5 Pour=5", ["no-links", "rows-passed-over"])


@pytest.mark.parametrize(("first", "second"), [("Ground", "Phase 2"), ("Phase 1", "Shell")])
def test_a_phase_that_is_named_unlike_the_other(first, second):
    names = [first, "Dig", "Pour", second, "Walls", "Roof"]
    days = [(4, 15), (4, 8), (11, 15), (18, 29), (18, 22), (25, 29)]
    plan = plan_of(workbook(listed([""] * 6, names, days=days)))
    said = [task for notice in plan.notices if notice.code.startswith("outline") for task in notice.tasks]
    assert sorted(said) == sorted([first, second])


def test_phases_in_numbered_weeks():
    text = "Task;Start week;End week\nGROUND;1;4\nDig;1;2\nPour;2;3\nWALLING;4;6\nWalls;4;6\nRoof;5;6"
    assert plan_of(text).children == {0: [1, 2], 3: [4, 5]}


@pytest.mark.parametrize(("ground", "shell", "children"), [(5, 4, 2), ("", "", 2), (9, 4, 0)])
def test_without_dates_the_durations_show_phases(ground, shell, children):
    text = f"ID;Task;Days;Pred\n1;GROUND;{ground};\n2;Dig;2;\n3;Pour;3;2\n4;WALLING;{shell};\n5;Wall;3;3\n6;Roof;1;5"
    assert len(plan_of(text).children) == children


@pytest.mark.parametrize("ground", ["Ground", "1.0 Ground"])
def test_numbers_in_the_names_below_a_cell_that_says_date(ground):
    names = [ground, "1.1 Dig", "1.2 Pour", ground.replace("1", "2").replace("Ground", "Shell")]
    rows = [row[1:] for row in listed(names=[*names, "2.1 Walls", "2.2 Roof", "2.3 Doors"])]
    plan = plan_of(workbook([rows[0], ["Date:"], *rows[1:]]))
    assert (plan.children, plan.tasks[1].name) == (PHASES, "1.1 Dig")


def test_a_heading_that_the_template_came_with_is_no_task():
    names = ["Ground", "Dig", "Pour", "Task Category 2", "", "", ""]
    plan = plan_of(workbook(listed([1, 1.1, 1.2, 2, 2.1, 2.2, 2.3], names)))
    assert [task.name for task in plan.tasks] == names[:3]


def test_a_summary_that_starts_late_holds_back_no_task():
    plan = plan_of(workbook(listed([1, 1.1, 1.2], NAMES[:3], days=[(11, 15), (4, 15), (11, 12)])))
    assert plan.tasks[0].planned_start.day == 4


def test_only_the_summaries_have_a_level():
    plan = plan_of(workbook(listed([1, "", "", 1, "", "", ""], header="Outline Level")))
    assert {place: list(below) for place, below in plan.children.items()} == PHASES
    assert "outline-guessed" in codes(plan)


def test_a_level_that_is_written_only_where_it_changes():
    days = [(4, 15), (4, 8), (11, 15), (18, 29), (18, 19), (20, 22), (25, 29)]
    plan = plan_of(workbook(listed([1, 2, "", 1, 2, "", ""], header="Outline Level", days=days)))
    assert {place: list(below) for place, below in plan.children.items()} == PHASES
