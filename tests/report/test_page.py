"""What the page says, against the paper's values and hand calculation."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import html

from pert_robust_plugin import enrich
from pert_robust_plugin.model import Assignment, Notice, Progress
from tests.builders import january, link, papers_plan, plan_of, ranged, task
from tests.paths import FIXTURES
from tests.report.reading import page_of, places, rows, sections, table, text, words
from tests.solvers.random_plans import plans


@pytest.fixture(scope="module")
def paper():
    return page_of(papers_plan(), gamma=3)


def test_the_answer_comes_first(paper):
    assert text(paper.find(".//h1")).startswith("The project is finished by day 29, even if any 3 tasks")
    header = text(paper.find(".//header"))
    assert "Planned finish day 17" in header
    assert "12 working days" in header
    assert "if the estimates are right" in header
    assert '"no later than"' in header
    assert sections(paper)[:5] == ["schedule", "gamma", "distribution", "worst-case", "drivers"]


def test_the_gantt_chart_has_the_papers_deadlines_and_slack(paper):
    chart = table(paper, "schedule")
    assert [row[1] for row in chart] == [f"day {day}" for day in (4, 12, 18, 24, 29, 28, 29)]
    assert [row[3] for row in chart] == list("0000010")
    *_, sixth, end = rows(paper, "schedule")
    assert places(sixth) == pytest.approx({"from": 600 / 29, "to": 1400 / 29, "by": 2800 / 29}, abs=0.01)
    assert set(sixth.classes) == {"slack"}
    assert set(end.classes) == {"critical", "milestone"}


def test_the_curve_has_the_papers_deadlines(paper):
    assert [row[1] for row in table(paper, "gamma")] == [f"day {day}" for day in (17, 22, 26, 29, 32, 34)]
    (chosen,) = paper.xpath("//circle[@class='chosen']")
    assert chosen.get("cx") == "60.0%"
    assert float(chosen.get("cy")[:-1]) == pytest.approx(100 - 1200 / 17, abs=0.01)


def test_the_worst_case_marks_its_overruns(paper):
    assert table(paper, "worst-case") == [
        ["1", "2", "2", ""],
        ["2", "4", "8", "+4"],
        ["3", "3", "3", ""],
        ["4", "4", "8", "+4"],
        ["5", "4", "8", "+4"],
        ["7", "0", "0", ""],
    ]


def test_the_runs_after_the_deadline_are_hatched(paper):
    deadline = places(paper.xpath("//i[@class='marker deadline']")[0])["left"]
    columns = paper.xpath("//div[@class='columns']/i")
    assert {column.get("class") for column in columns if places(column)["left"] >= deadline} == {"late"}
    met = [places(column) for column in columns if not column.get("class")]
    assert max(own["left"] + own["width"] for own in met) == pytest.approx(deadline, abs=0.02)


@pytest.mark.parametrize(
    ("gamma", "place", "day"), [(0, 0, 17), (0.5, 1, 19), (2.5, 3, 27), (50, -1, 34), ("all", -1, 34)]
)
def test_any_gamma_is_marked_in_its_place(gamma, place, day):
    page = page_of(papers_plan(), gamma=gamma, runs=200)
    listed = rows(page, "gamma")
    assert [row for row in listed if row.xpath("td[contains(@class, 'chosen')]")] == [listed[place]]
    assert table(page, "gamma")[place][:3] == [str(gamma), f"day {day}", str(day - 17)]


def test_without_a_simulation_no_confidence_is_given():
    page = page_of(papers_plan(), gamma=3, runs=0)
    assert "distribution" not in sections(page)
    assert "%" not in text(page.body)
    assert "None was run" in words(page, "assumptions")


@pytest.mark.parametrize("days", [0, 1])
@pytest.mark.parametrize("start", [None, january(4)])
def test_one_certain_task(days, start):
    page = page_of(plan_of(task("a", days), start=start), gamma=0)
    assert [row[1] for row in table(page, "schedule")] == ["Mon 4 Jan 2027" if start else f"day {days}"]
    assert not {"gamma", "distribution", "drivers"} & set(sections(page))


def test_dates_are_drawn_on_the_calendar_and_percentiles_are_dates():
    page = page_of(plan_of(ranged("a", 5, 10)), gamma=1, by="2027-01-13")
    # Monday 08:00 to Friday 17:00, and on to the next Friday, across 12 whole days.
    hours = {"from": 8, "to": 4 * 24 + 17, "by": 11 * 24 + 17}
    expected = {name: 100 * hour / (12 * 24) for name, hour in hours.items()}
    assert places(rows(page, "schedule")[0]) == pytest.approx(expected, abs=0.01)
    # Evenly between 5 and 10 days: 5.5, 7.5 and 9.5 days.
    finishes = {row[0]: row[1] for row in table(page, "distribution")}
    assert [finishes[rank] for rank in ("10%", "50%", "90%")] == [
        "Mon 11 Jan 2027",
        "Wed 13 Jan 2027",
        "Fri 15 Jan 2027",
    ]
    assert "Date asked for: Wed 13 Jan 2027" in words(page, "distribution")
    assert "Wed 13 Jan 2027 holds only if no task" in text(page.find(".//header"))


def test_a_far_off_date_is_answered_but_not_drawn():
    page = page_of(papers_plan(), gamma=1, by=1000, runs=200)
    assert "Day 1000 survives any number of overruns" in text(page.find(".//header"))
    assert "Date asked for" not in words(page, "distribution")


def test_scenarios_come_worst_first():
    page = page_of(papers_plan(), scenarios={"Dry": {"2": 1}, "Wet": {"2": 8, "6": 20}}, runs=0)
    assert table(page, "scenarios") == [["Wet (worst)", "day 30", "30", "13"], ["Dry", "day 14", "14", "-3"]]


def test_drivers_are_in_days_or_said_to_be_none():
    chain = plan_of(task("a", 2, 8), task("b", 2, 5), link("a", "b"))
    assert table(page_of(chain, gamma=2, runs=0), "drivers") == [["a", "6"], ["b", "3"]]
    twins = plan_of(task("a", 2, 8), task("b", 2, 8))
    assert "No single task does" in words(page_of(twins, gamma=1, runs=0), "drivers")


def test_milestones_and_missed_dates():
    plan = plan_of(task("a", 2, 5), task("m", 0, name="Sign-off", deadline=january(6, 17)), link("a", "m"))
    page = page_of(plan, gamma=1, runs=0)
    assert table(page, "milestones") == [
        ["m Sign-off", "Tue 5 Jan 2027", "Fri 8 Jan 2027", "3", "Wed 6 Jan 2027"]
    ]
    assert table(page, "missed") == [["m Sign-off", "Wed 6 Jan 2027 Deadline", "2", "by 1 overrun"]]
    assert "1 date in the plan that can be missed" in text(page.find(".//header"))


def test_committed_starts_are_listed_and_drawn():
    page = page_of(papers_plan(), gamma=1, commit=["4"], runs=0)
    assert table(page, "commitments") == [["4", "day 13", "day 9", "day 21"]]
    (marker,) = page.xpath("//i[@class='booked']")
    assert places(marker)["left"] == 100 * 13 / 25
    assert "Only the Committed Starts are dates to wait for" in text(page.find(".//header"))


def test_the_worst_case_shows_a_crews_hand_over():
    crew = (Assignment("Crane"),)
    plan = plan_of(
        task("a", 2, 6, assignments=crew), task("b", 2), task("c", 3, assignments=crew), link("b", "c")
    )
    page = page_of(plan, gamma=1, runs=0, keep_resource_order=True)
    assert [row[0] for row in table(page, "worst-case")] == ["a", "c Waits for Crane to come from a"]


def test_an_elapsed_task_is_measured_in_elapsed_days():
    page = page_of(plan_of(task("cure", 6, 9, elapsed=True)), gamma=1, runs=0)
    assert table(page, "worst-case") == [["cure", "2 elapsed", "3 elapsed", "+1"]]


def test_inactive_tasks_are_counted_and_finished_ones_marked():
    done = task("done", 1, progress=Progress(0, january(4), january(4, 17)))
    page = page_of(plan_of(done, task("a", 2), task("off", 9, active=False)), gamma=1, overrun=0.5, runs=0)
    assert [(row[0], row[3]) for row in table(page, "schedule")] == [("done", "done"), ("a", "0")]
    assert "Left out as inactive: 1 task." in words(page, "assumptions")
    assert "up to 50% is assumed for 1 task with no estimate" in words(page, "assumptions")


def test_tasks_stand_below_their_summary_wherever_the_file_lists_them():
    plan = plan_of(task("a", 1, parent="A"), task("b", 1, parent="B"), task("A"), task("B"))
    assert [row[0] for row in table(page_of(plan, gamma=0), "schedule")] == ["A", "a", "B", "b"]


@settings(max_examples=40)
@given(plans(), st.sampled_from([0, 1, 1.5, "all"]))
def test_every_bar_of_any_plan_lies_inside_its_chart(plan, gamma):
    page = page_of(plan, gamma=gamma, runs=20)
    assert len(rows(page, "schedule")) == len(plan.tasks)
    assert all(0 <= place <= 100 for part in page.xpath("//*[@style]") for place in places(part).values())


def test_a_flood_of_one_warning_hides_no_other():
    notices = (*(Notice("many", f"Number {count}.") for count in range(100)), Notice("rare", "The rare one."))
    page = page_of(plan_of(task("a", 1, 2), notices=notices), gamma=1, runs=0)
    shown = [text(item) for item in page.xpath("//section[@id='warnings']//li[not(@class='folded')]")]
    assert (len(shown), shown[-1]) == (20, "The rare one.")
    assert "101 warnings" in text(page.find(".//header"))


def test_a_large_plan_shows_its_phases_and_drivers_first_and_stays_small():
    parts = []
    for phase in range(10):
        parts += [
            task(f"P{phase}"),
            *(task(f"{phase}-{own}", 2, 3, parent=f"P{phase}") for own in range(499)),
        ]
    parts[-100] = task("risky", 2, 50, parent="P9")
    page = page_of(plan_of(*parts), gamma=1, runs=0)
    shown = {row[0] for row in table(page, "schedule", folded_too=False)}
    assert shown >= {"risky", *(f"P{phase}" for phase in range(10))}
    assert f"Showing {len(shown)} of 5,000 rows" in words(page, "schedule")
    assert len(shown) < 100
    assert len(rows(page, "schedule")) == 5000
    assert len(html.tostring(page)) < 2_000_000


def test_a_long_path_keeps_its_overruns_and_ends_in_view():
    tasks = [task(str(own), 1, 9 if own == 150 else 2) for own in range(200)]
    links = [link(str(own), str(own + 1)) for own in range(199)]
    page = page_of(plan_of(*tasks, *links), gamma=1, runs=0)
    assert [row[0] for row in table(page, "worst-case", folded_too=False)][-2:] == ["150", "199"]


def test_a_file_name_that_is_not_text_can_be_saved():
    page = page_of(replace(papers_plan(), source="caf\udce9.csv"), gamma=0, runs=0)
    assert "caf?.csv" in text(page.find(".//footer"))


def test_enrich_writes_the_same_page_each_time(tmp_path):
    for name in ("first.html", "second.html"):
        enrich(FIXTURES / "minoux.csv", dry_run=True, report=tmp_path / name, gamma=3)
    written = (tmp_path / "first.html").read_bytes()
    assert written == (tmp_path / "second.html").read_bytes()
    assert "finished by day 29, even if any 3 tasks take their worst durations (Γ = 3)".encode() in written
