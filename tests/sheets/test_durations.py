from datetime import date, time, timedelta

import pytest

from pert_robust_plugin.adapters.sheets.grammar.durations import Units, parse_length, parse_points
from pert_robust_plugin.model import PlanError
from tests.sheets.reading import codes, plan_of, refusal, sketch

DAY = 480


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        *(
            (cell, 5 * DAY)
            for cell in (5.0, "5", " 5 ", "5d", "5 days?", "5 DAYS", "5 day(s)", "1w", "40h", "5日")
        ),
        *(
            (cell, 5 * DAY)
            for cell in ("5 Tage", "5 jours", "5 días", "5 дней", "5 working days", "5\xa0d", "~5")
        ),
        *(
            (cell, 2.5 * DAY)
            for cell in ("2,5", "2.5", "2½", "2 days 4 hrs", "2d, 4h", "2 days and 4 hours", "PT20H")
        ),
        *(
            (cell, 90)
            for cell in ("1:30", "1h30", "1h 30m", "90m", "1.5 hr", time(1, 30), timedelta(minutes=90))
        ),
        (".5 day", DAY / 2),
        ("0.125", 60),
        ("2,8 wks", 14 * DAY),
        ("1 mon", 20 * DAY),
        ("1,234.5h", 1234.5 * 60),
        ("1.234,5h", 1234.5 * 60),
        ("1 200 h", 1200 * 60),
        ("Milestone", 0),
        *((cell, None) for cell in ("", " ", "-", "—", "n/a")),
    ],
)
def test_one_length(cell, minutes):
    length = parse_length(cell, Units())
    assert (length and length.minutes) == (minutes and pytest.approx(minutes))


def test_elapsed_units_run_on_the_clock():
    assert parse_length("3ed", Units()) == (3 * 24 * 60, True)
    assert parse_length("1 ewk", Units()) == (7 * 24 * 60, True)


@pytest.mark.parametrize(
    "cell",
    ["soon", "5 apples", "-3", -3.0, "1e999", float("inf"), "5 5", "1d 2ed", "1/2", True, date(2027, 2, 5)],
)
def test_what_is_no_length(cell):
    with pytest.raises(PlanError):
        parse_points(cell, Units())


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *(
            (cell, [6, 12, 18])
            for cell in ("(6, 12, 18)", "6/12/18", "6-12-18", "6;12;18", "6,12,18", "[6 12 18]")
        ),
        ("1,5; 2; 2,5", [1.5, 2, 2.5]),
        ("2-4", [2, 4]),
        ("1 to 2 weeks", [5, 10]),
        ("4h – 2d", [0.5, 2]),
    ],
)
def test_estimates_in_one_cell(cell, days):
    assert [point.minutes / DAY for point in parse_points(cell, Units())] == days


def test_a_comma_before_three_digits():
    text = "ID;Duration;Pred\n1;1,250;\n2;3;1\n"
    assert "cell B2" in refusal(text) and "--decimal" in refusal(text)
    assert sketch(plan_of(text, decimal="comma")) == "1=1.25 2=3<1"
    assert sketch(plan_of(text, decimal=".")) == "1=1250 2=3<1"
    assert sketch(plan_of(text.replace(";3;", ";3,5;"))) == "1=1.25 2=3.5<1"


def test_m_is_read_in_the_language_of_the_file():
    assert sketch(plan_of("ID;Durata;Predecessori\n1;3m;\n")) == "1=60"
    assert "minutes or months" in refusal("ID;Duration;Pred\n1;3m;\n")
    assert sketch(plan_of("ID;Duration;Pred\n1;3m;\n", unit="months")) == "1=60"


def test_a_week_is_the_calendars_week():
    assert sketch(plan_of("ID;Duration;Pred\n1;1w;\n", workweek="Mon-Sat")) == "1=6"


def test_a_missing_duration_is_reported():
    plan = plan_of("ID;Duration;Pred\nA;2;\nB;;A\n")
    assert (sketch(plan), plan.notices[0].tasks) == ("A=2 B=0<A", ("B",))


def test_an_unreadable_duration_names_its_cell():
    assert 'cell B3: "TBD" is not a duration' in refusal("ID;Duration;Pred\nA;2;\nB;TBD;A\n")


def test_likely_above_pessimistic_passes_only_where_the_columns_invite_the_slip():
    table = "ID;Pred;Optimistic;Pessimistic;Likely\nA;;1;4;5\nB;A;1;3;2\n"
    plan = plan_of(table + "C;B;2;6;3\n")
    assert (sketch(plan), codes(plan)) == ("A=1/5/5 B=1/2/3<A C=2/3/6<B", ["likely-above-pessimistic"])
    assert "above its pessimistic" in refusal(table + "C;B;2;3;6\n")
    assert "above its pessimistic" in refusal(table.replace("1;4;5", "4;4;5") + "C;B;2;6;3\n")
    assert "above its pessimistic" in refusal("ID;Pred;Optimistic;Likely;Pessimistic\nA;;1;5;4\n")


def test_units_of_measure_are_no_units_of_time():
    plan = plan_of("Task;Unit;Duration;Pred\nA;m;2;\nB;m;3;A\nC;m2;1;B\nD;kg;4;C")
    assert (sketch(plan), codes(plan)) == ("A=2 B=3<A C=1<B D=4<C", ["column-not-read"])
