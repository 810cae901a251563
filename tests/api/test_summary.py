"""What a planner sees in the terminal."""

import sys
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pert_robust_plugin import Notice, PlanError, analyse, read
from pert_robust_plugin.cli import app
from pert_robust_plugin.cli.console import say_summary
from pert_robust_plugin.model import Estimate, Link, Plan, Progress, Task
from pert_robust_plugin.report.terminal import summary, warning_lines


def test_warnings_that_can_change_the_date_come_first_and_many_of_a_kind_are_one_line():
    missed = [Notice("constraint-missed", f"Task {number} is late.") for number in range(400)]
    warnings = [Notice("encoding-guessed", "Names."), *missed, Notice("a-new-kind", "Links.")]
    assert list(warning_lines(warnings)) == [
        "Warning: Links.",
        "Warning: Task 0 is late. (399 more like this; --report or --json lists them.)",
        "Warning: Names.",
    ]
    assert len(list(warning_lines(missed[:3]))) == 3


def test_a_warning_that_can_change_the_date_stands_between_the_answer_and_the_figures(folder):
    Path("a.csv").write_text("ID,Predecessors,Min,Max\n1,,2,4\n2,1,3,\n", encoding="utf-8")
    run = CliRunner().invoke(app, ["enrich", "a.csv", "--gamma", "1"])
    answer, *_, files = run.output.split("\n\n")
    assert answer.splitlines()[-1].startswith("Warning: No estimate for 1 task")
    assert files.splitlines()[-1].startswith("Warning: The plan has no dates")
    assert "Warning" not in run.stdout


def overdue(count):
    """A chain in which each task misses its deadline by a day more than the one before."""
    deadline = datetime(2027, 2, 26, 17)
    tasks = tuple(
        Task(str(number), "A long name " * 9, duration=480, deadline=deadline)
        for number in range(1, count + 1)
    )
    links = tuple(Link(str(number), str(number + 1)) for number in range(1, count))
    return analyse(Plan(tasks, links, start=datetime(2027, 3, 1, 8)), overrun="50%", runs=500)


def test_the_worst_of_many_missed_dates_stands_for_them():
    (line,) = (line for line in warning_lines(overdue(9).warnings) if "can miss" in line)
    assert line.startswith("Warning: Task 9 ")


def test_a_screen_gets_the_answer_and_every_warning_about_it_and_a_log_gets_all(capsys, monkeypatch):
    result = overdue(40)
    long = "Something is wrong. " * 12
    codes = (
        "no-links",
        "unit-guessed",
        "manual-date-missed",
        "encoding-guessed",
        "values-only",
        "backup-kept",
    )
    result = replace(
        result, warnings=(*result.warnings, *(Notice(code, f"{code}: {long}") for code in codes))
    )

    def printed(*, on_screen, verbose=False):
        monkeypatch.setenv("COLUMNS", "80")
        monkeypatch.setenv("LINES", "30")
        monkeypatch.setattr(sys, "stderr", sys.stdout)
        monkeypatch.setattr(sys.stdout, "isatty", lambda: on_screen)
        say_summary(summary(result, every_warning=verbose), in_full=verbose)
        return capsys.readouterr().out

    rows = printed(on_screen=True).splitlines()
    assert len(rows) <= 28 and max(map(len, rows)) < 80
    assert rows[0].startswith("The project is finished by")
    assert all(f"Warning: {code}: {long.strip()}" in " ".join(" ".join(rows).split()) for code in codes[:2])
    assert "--verbose" in rows[-1]
    assert printed(on_screen=False).count("Warning: ") == len(codes) + 1
    assert printed(on_screen=True, verbose=True).count("Warning: ") == len(codes) + 40


def test_the_way_out_of_a_plan_with_no_estimates_has_a_line_of_its_own(folder):
    Path("a.csv").write_text("ID,Predecessors,Duration\n1,,2\n", encoding="utf-8")
    _, read_as, remedies = CliRunner().invoke(app, ["enrich", "a.csv"]).stderr.splitlines()
    assert ("--" in read_as, "--calibrate" in remedies) == (False, True)


def test_what_leaves_delay_out_leads_the_warnings_about_the_date():
    warnings = [
        Notice("unit-guessed", "Unit."),
        Notice("no-estimate", "Range."),
        Notice("no-links", "Links."),
    ]
    assert list(warning_lines(warnings)) == ["Warning: Links.", "Warning: Range.", "Warning: Unit."]


def test_the_answer_comes_first_and_a_list_without_links_is_not_said_to_differ(folder):
    rows = "Task,Start,Finish\nReview,2027-03-01,2027-03-05\nReview,2027-03-08,2027-03-12\n"
    Path("a.csv").write_text(rows, encoding="utf-8")
    printed = CliRunner().invoke(app, ["enrich", "a.csv", "--overrun", "100%", "--gamma", "1"]).stdout
    assert printed.startswith("The project is finished by Fri 19 Mar 2027")
    assert "Most to gain from  making Review (2) (5 days) certain" in printed
    assert "Recomputed dates" not in printed


def test_a_second_run_says_that_the_overruns_of_the_first_are_not_kept(folder):
    Path("a.csv").write_text("ID,Predecessors,Duration\n1,,2\n2,1,3\n", encoding="utf-8")
    with pytest.raises(PlanError) as refusal:
        analyse("a.csv")
    assert "not kept" not in str(refusal.value)
    with pytest.raises(PlanError, match="not kept, so give them again"):
        analyse(replace(read("a.csv"), stored_options={"calibrate": True}))


@pytest.mark.parametrize("command", ["", "enrich", "batch"])
def test_the_help_shows_no_python_type(command):
    printed = CliRunner().invoke(app, [*command.split(), "--help"]).stdout
    assert "--help" in printed
    assert "<bool>" not in printed


def test_a_finished_task_is_not_critical():
    tasks = (
        Task("done"),
        Task("1", duration=480, parent="done", progress=Progress(0)),
        Task("open"),
        Task("2", duration=480, parent="open", estimate=Estimate(pessimistic=960)),
    )
    result = analyse(Plan(tasks, (Link("1", "2"),)), gamma=1, runs=0)
    assert result.values["robust_critical"] == [False, False, True, True]


@pytest.mark.parametrize(
    ("by", "start", "warned"),
    [
        ("30.07", None, True),
        ("7.30", "2027-01-04", True),
        ("24.5", "2027-01-04", True),
        ("24.5", None, False),
        ("30", "2027-01-04", False),
        ("45.5", "2027-01-04", False),
    ],
)
def test_a_day_number_that_looks_like_a_date(folder, by, start, warned):
    result = analyse("minoux.csv", gamma=1, runs=0, by=by, start=start)
    assert result.by.day == pytest.approx(float(by), abs=1e-3)
    assert ("by-is-a-day-number" in [notice.code for notice in result.warnings]) == warned
