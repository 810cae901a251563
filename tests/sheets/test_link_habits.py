"""Links as other tools export them, and as people improvise them."""

import pytest

from tests.sheets.reading import codes, plan_of, refusal, sketch, workbook


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "ID;Days;Pred 1;Type 1;Lag 1;Pred 2;Type 2;Lag 2\n1;3;;;;;;\n2;4;;;;;;\n3;5;1;SS;0;2;FS;1\n",
            "1=3 2=4 3=5<1:SS,2:FS+1",
        ),
        ("ID,Days,Pred\n1,3,\n2,4,1-SS=P1D\n3,5,2-FS>P-2D;1\n", "1=3 2=4<1:SS+1 3=5<2:FS-2,1"),
        ("ID;Days;Dependents (after);Depends on\n1;3;2FS;\n2;4;;1FS\n", "1=3 2=4<1"),
        ("Task;Days;Pred\nA Dig;3;\nB Pour;4;A\n", "A Dig=3 B Pour=4<A Dig"),
        ("Task;Days;Pred\n\u0410;3;\n\u0412;4;A\n", "\u0410=3 \u0412=4<\u0410"),
    ],
)
def test_links_are_read(text, expected):
    plan = plan_of(text)
    assert (sketch(plan), codes(plan)) == (expected, [])


def test_links_under_a_merged_header_go_on_below_a_blank_row():
    rows = [["ID", "Days", "Pred"], [1, 3], [2, 4, 1], [], [3, 5, 1, 2]]
    assert sketch(plan_of(workbook(rows))) == "1=3 2=4<1 3=5<1,2"


def test_a_drawing_below_does_not_hide_links_under_a_merged_header():
    tasks = [["ID", "Pred", None, "Days"], ["A", None, None, 3], ["B", None, None, 4], ["C", "A", "B", 5]]
    plan = plan_of(workbook([*tasks, [], [0, None, 3, 3]]))
    assert (sketch(plan), codes(plan)) == ("A=3 B=4 C=5<A,B", [])


@pytest.mark.parametrize("word", ["?", "x", "nix"])
def test_the_first_task_shows_the_word_for_none(word):
    plan = plan_of(f"ID;Days;Pred\nA;3;{word}\nB;4;{word}\nC;5;A\n")
    assert (sketch(plan), codes(plan)) == ("A=3 B=4 C=5<A", ["no-link-guessed"])


@pytest.mark.parametrize("rows", ["A;3;Z\nB;4;A\n", "A;3;17\nB;4;A\n", "A;3;\nB;4;nix\n"])
def test_other_unknown_links_are_still_refused(rows):
    assert "no task has that ID" in refusal(f"ID;Days;Pred\n{rows}")


def test_dates_do_not_excuse_an_unknown_link():
    rows = ["1;Dig;2027-01-04;2;", "2;Pour;2027-01-06;2;1", "3;Cure;2027-01-08;1;2", "4;Wall;2027-01-11;3;9"]
    listed = "\n".join(["ID;Task;Start;Days;Pred", *rows])
    assert "--drop-unknown-links" in refusal(listed)
    assert "unknown-links-dropped" in codes(plan_of(listed, drop_unknown_links=True))


@pytest.mark.parametrize(
    ("ids", "cell", "code"),
    [
        ("A B C D", "A-C", "dash-as-separator"),
        ("T1 T2 T3 T4", "T1\u2013T3", "dash-as-separator"),
        ("1 2 3 4", "3+2", "plus-as-separator"),
    ],
)
def test_a_joint_that_may_be_a_range_or_a_lag(ids, cell, code):
    rows = "\n".join(f"{task};1;" for task in ids.split())
    assert codes(plan_of(f"ID;Days;Pred\n{rows}{cell}\n")) == [code]


@pytest.mark.parametrize("ids", ["A B C D", "T1 T2 T3 T4", "5.1 5.2 5.3 5.4"])
def test_where_commas_list_tasks_a_dash_between_codes_is_a_range(ids):
    a, b, c, d = ids.split()
    plan = plan_of(f"ID;Days;Pred\n{a};1;\n{b};1;\n{c};1;{a}, {b}\n{d};1;{a} - {c}\n")
    assert (sketch(plan), codes(plan)) == (f"{a}=1 {b}=1 {c}=1<{a},{b} {d}=1<{a},{b},{c}", [])


def test_a_range_across_phases_is_refused():
    rows = "1.1;1;\n1.2;1;\n2.1;1;1.1, 1.2\n2.2;1;1.1-2.1\n"
    assert "could be two tasks, a range or a lag" in refusal(f"ID;Days;Pred\n{rows}")


def test_a_link_to_itself_is_refused_by_its_cell():
    assert "cell C3: the task is linked to itself" in refusal("ID;Days;Pred\n1;3;\n2;4;2\n")


@pytest.mark.parametrize(("cell", "kept"), [("#REF", ""), ("#REF, #REF", ""), ("2, #REF", "<2")])
def test_dates_stand_in_for_a_link_to_a_deleted_row(cell, kept):
    plan = plan_of(f"ID;Start;Days;Pred\n1;2027-01-04;2;\n2;2027-01-06;2;1\n3;2027-01-08;1;{cell}\n")
    assert (sketch(plan), codes(plan)) == (f"1=2 2=2<1 3=1{kept}", ["unknown-links-dropped"])
    undated = f"ID;Days;Pred\n1;2;\n2;2;1\n3;1;{cell}\n"
    assert 'follows "#REF"' in refusal(undated)
    assert sketch(plan_of(undated, drop_unknown_links=True)) == sketch(plan)


def test_an_unknown_link_type_is_not_blamed_on_the_id():
    assert 'the link "1QQ+1d" cannot be read' in refusal("ID;Days;Pred\n1;3;\n2;4;1QQ+1d\n")


def test_a_count_of_links_is_not_joined_to_them():
    assert sketch(plan_of("ID;Days;# Pred;Pred\n1;3;0;\n2;4;0;\n3;5;1;2\n")) == "1=3 2=4 3=5<2"
