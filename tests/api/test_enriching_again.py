"""A second run on an output gives what the first gave, without being told again."""

import io
from datetime import datetime

import openpyxl
import pytest

from pert_robust_plugin import PlanError, analyse, enrich, read
from tests.project.samples import NUMBER1, after, project_xml, task, value

HEADER = ("ID", "Task", "Duration", "Pessimistic", "Predecessors")
TWO_TASKS = [HEADER, (1, "Excavate", 4, 5, None), (2, "Pour", 5, 6, 1)]
TEAM = "ID,Pessimistic\n1,14\n2,6\n"
GAMMA = {"gamma": 2, "runs": 0}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "team.csv").write_text(TEAM, encoding="utf-8")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("plan.xlsx")
    return "plan.xlsx"


def once(source, **options):
    return enrich(source, **GAMMA | options).outputs[0].path


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def days(source, **options):
    return analyse(source, **GAMMA | options).project.robust_duration


def codes(plan):
    return {notice.code for notice in plan.notices}


def test_a_workbook_keeps_its_estimates_through_any_number_of_runs():
    path = once(workbook(Plan=TWO_TASKS), estimates="team.csv")
    for _ in range(2):
        again = enrich(path, in_place=True, **GAMMA)
        assert again.project.robust_duration == 14 + 6
        assert [own.tasks for own in again.warnings if own.code == "stored-estimates"] == [("1",)]
    assert openpyxl.load_workbook(path).sheetnames == ["Plan", "Robust Summary", "Robust Estimates"]


def test_new_estimates_go_on_top_of_the_stored_ones():
    path = once(workbook(Plan=TWO_TASKS), estimates="team.csv")
    assert days(once(path, estimates=io.StringIO("ID,Pessimistic\n2,9"))) == 14 + 9


def test_stored_estimates_can_be_edited_deleted_or_forgotten():
    path = once(workbook(Plan=TWO_TASKS), estimates="team.csv")
    assert days(path, forget="estimates") == days(once(path, forget="all")) == 5 + 6
    assert days(edited(path, lambda book: book["Robust Estimates"].cell(4, 7, 10))) == 10 + 6
    assert days(edited(path, lambda book: book.remove(book["Robust Estimates"]))) == 5 + 6


def test_stored_estimates_follow_their_task_when_the_list_is_renumbered():
    def insert(book):
        book["Plan"].insert_rows(2)
        for row, cells in enumerate(
            [(1, "Survey", 1, 1, None), (2, "Excavate", 4, 5, 1), (3, "Pour", 5, 6, 2)], 2
        ):
            for column, cell in enumerate(cells, 1):
                book["Plan"].cell(row, column).value = cell

    assert days(edited(once(workbook(Plan=TWO_TASKS), estimates="team.csv"), insert)) == 1 + 14 + 6


def test_a_workbook_reused_for_another_project_does_not_take_the_old_estimates():
    def rename(book):
        book["Plan"]["B2"], book["Plan"]["B3"] = "Write", "Print"

    path = edited(once(workbook(Plan=TWO_TASKS), estimates="team.csv"), rename)
    assert days(path) == 5 + 6
    assert "estimates-unmatched" in codes(read(path))


def test_a_sheet_of_the_users_with_our_name_is_left_alone():
    path = once(workbook(Plan=TWO_TASKS, **{"Robust Estimates": [("Mine",)]}), estimates="team.csv")
    assert list(openpyxl.load_workbook(path)["Robust Estimates"].values) == [("Mine",)]
    assert days(path) == 14 + 6


def test_the_choices_for_reading_apply_again_and_given_ones_win():
    other = [HEADER, (1, "Something else", 1, 2, None)]
    path = once(workbook(Other=other, Plan=TWO_TASKS), sheet=2, unit="weeks", workweek="Mon-Sat")
    assert days(path) == (5 + 6) * 6
    assert "--sheet Plan --unit weeks --workweek Mon-Sat" in read(path).read_as
    assert days(path, workweek="Mon-Fri") == (5 + 6) * 5
    assert days(path, sheet="Plan", forget="choices") == 5 + 6
    assert days(path, estimates="team.csv") == (14 + 6) * 6
    assert days(edited(path, lambda book: setattr(book["Plan"], "title", "Site"))) == (5 + 6) * 6


def test_what_was_stored_for_one_sheet_is_not_used_for_another():
    path = once(workbook(Plan=TWO_TASKS, Copy=TWO_TASKS), sheet="Plan", unit="weeks", estimates="team.csv")
    assert days(path, sheet="Copy") == 5 + 6
    assert "stored-for-other-sheet" in codes(read(path, sheet="Copy"))


def test_a_file_of_holidays_is_kept_too(tmp_path):
    (tmp_path / "off.csv").write_text("2027-03-02 to 2027-03-03", encoding="utf-8")
    path = once(workbook(Plan=TWO_TASKS), start="2027-03-01", holidays="off.csv")
    (tmp_path / "off.csv").unlink()
    # Nine working days from Monday 1 March, with two off.
    assert analyse(once(path), **GAMMA).project.nominal_finish == datetime(2027, 3, 15, 17)


TWO_GUESSES = [("ID", "Duration", "Ann", "Ben", "Predecessors"), (1, 4, 6, 8, None), (2, 5, 7, 9, 1)]


def test_a_column_chosen_by_letter_is_followed_when_it_moves():
    path = once(workbook(Plan=TWO_GUESSES), column={"pessimistic": "D"})
    assert days(edited(path, lambda book: book["Plan"].insert_cols(2))) == 8 + 9


def test_a_chosen_column_that_is_gone_is_not_replaced_by_its_neighbour():
    path = once(workbook(Plan=TWO_GUESSES), column={"pessimistic": "C"})
    plan = read(edited(path, lambda book: book["Plan"].delete_cols(3)))
    assert [task.estimate for task in plan.tasks] == [None, None]
    assert "stored-choice-lost" in codes(plan)


def test_a_refusal_names_the_stored_choice_behind_it():
    path = once(workbook(Plan=TWO_GUESSES), column={"pessimistic": "Ann"})
    with pytest.raises(PlanError, match=r"stored --column pessimistic=Ann in the file.*--forget choices"):
        read(edited(path, lambda book: book["Plan"].cell(1, 3, "Zoe")))


def test_the_options_of_the_analysis_are_offered_but_never_applied():
    header = 'Worst "case", -- Ann'
    rows = [("ID", "Duration", header, "Predecessors"), *(row[:3] + row[4:] for row in TWO_GUESSES[1:])]
    options = {"gamma": 1, "overrun": "25%", "commit": ["2"], "column": {"max": header}}
    assert read(workbook(Plan=rows)).stored_options == {}
    first = enrich("plan.xlsx", keep_resource_order=True, runs=0, **options)
    path = first.outputs[0].path
    stored = read(path).stored_options
    assert stored["overrun"] == "25%"
    assert analyse(path, **stored).options == first.options
    assert analyse(path).options.gamma is None


@pytest.mark.parametrize("record", ["", "pert-robust: gamma 2; options: --gamma many --new 3 --unit", 17])
def test_an_edited_record_is_no_error(record):
    def edit(book):
        next(row for row in book["Robust Summary"] if row[0].value == "Made by")[1].value = record

    assert read(edited(once(workbook(Plan=TWO_TASKS)), edit)).stored_options == {}


def test_a_register_of_risks_is_asked_for_again(tmp_path):
    (tmp_path / "risks.csv").write_text("Risk,Probability,Impact,Tasks\nFrost,50%,3,2\n", encoding="utf-8")
    path = once(workbook(Plan=TWO_TASKS), risks="risks.csv")
    assert "risks-not-given" in codes(read(path)) - codes(read(path, risks="risks.csv"))


def test_a_second_run_is_reminded_of_what_shaped_the_first_ones_dates():
    def to_give_again(**options):
        warnings = analyse(path, **GAMMA | options).warnings
        return [
            way.option for own in warnings if own.code == "earlier-options-not-given" for way in own.remedies
        ]

    first = {"status_date": "2027-03-10", "overrun_for": ["Pour=200%"]}
    path = once(workbook(Plan=TWO_TASKS), start="2027-03-01", seed=1, **first)
    assert to_give_again() == ["status_date", "overrun_for"]
    assert to_give_again(status_date="2027-03-17") == ["overrun_for"]
    assert to_give_again(**first) == to_give_again(forget="choices") == []


def test_skipped_rows_are_followed_when_they_move():
    rows = [*TWO_TASKS, (3, "An example to copy", 50, 60, 2)]
    path = once(workbook(Plan=rows), row={"skip": "4"})
    assert days(edited(path, lambda book: book["Plan"].insert_rows(1))) == 5 + 6


def test_a_text_file_says_what_it_cannot_keep(tmp_path):
    (tmp_path / "plan.csv").write_text("ID,Duration,Max,Predecessors\n1,4,5,\n2,5,6,1\n", encoding="utf-8")

    def to_give_again(**options):
        warnings = enrich("plan.csv", **GAMMA | options).warnings
        return [remedy.option for own in warnings if own.code == "not-stored" for remedy in own.remedies]

    assert to_give_again(estimates="team.csv", unit="weeks") == ["unit", "estimates"]
    assert to_give_again() == to_give_again(estimates="team.csv", dry_run=True) == []
    (tmp_path / "pert-robust.toml").write_text("estimates = 'team.csv'", encoding="utf-8")
    assert to_give_again() == []


def test_a_project_file_keeps_its_choices_and_more_commitments_than_its_record_holds(tmp_path):
    chain = (task(uid, 2, *[after(uid - 1)] * (uid > 1), value(NUMBER1, 3)) for uid in range(1, 91))
    (tmp_path / "plan.xml").write_bytes(project_xml(*chain))
    committed = [str(uid) for uid in range(2, 91)]
    path = once(
        "plan.xml", column={"max": "Number1"}, unit="days", commit=committed, keep_resource_order=True
    )
    assert days(path) == 90 * 2 + 2
    assert read(path, forget="choices").tasks[0].estimate is None
    assert read(path).stored_options == {
        "column": ["max=Number1"],
        "unit": "days",
        "gamma": "2",
        "runs": "0",
        "commit": committed,
        "keep_resource_order": True,
    }
