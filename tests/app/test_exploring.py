"""The dates that follow each choice, also while they are slow to come."""

import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qsl

import lxml.html
import pytest

from pert_robust_plugin import analyse, enrich
from pert_robust_plugin.analysis.analyse import analyse_plan
from pert_robust_plugin.app import results
from pert_robust_plugin.app.command import command_for
from pert_robust_plugin.app.session import HISTORY
from pert_robust_plugin.app.workspace import Workspace
from pert_robust_plugin.model.watching import report_progress
from tests.app.client import Client
from tests.app.plans import PAPERS, SHED
from tests.paths import FIXTURES
from tests.track_record.test_history import finished


@pytest.fixture
def papers():
    client = Client()
    client.open("minoux.csv", PAPERS)
    return client


def gantt_ids(client, **query):
    client.view("explore", **query)
    rows = lxml.html.fromstring(f"<table>{client.get('rows/gantt', **query).text}</table>")
    return rows.xpath("//input/@name")


def test_the_deadline_follows_gamma_as_in_the_paper(papers):
    deadlines = []
    for gamma in "0123":
        papers.set("gamma", gamma)
        deadlines.append(papers.deadline)
    assert deadlines == ["day 17", "day 22", "day 26", "day 29"]


def test_a_confidence_takes_the_place_of_gamma(papers):
    papers.set("gamma", "1")
    papers.set("confidence", "80%")
    assert papers.text("save", "command").count("--gamma") == 0
    assert "--confidence 80%" in papers.text("save", "command")


def test_the_worst_case_path_can_be_shown_alone(papers):
    papers.set("gamma", "1")
    assert gantt_ids(papers) == list("1234567")
    assert gantt_ids(papers, show="worst-path") == list("1267")


def test_tasks_are_committed_one_at_a_time(papers):
    for task, is_committed in (("3", True), ("5", True), ("3", False)):
        papers.post("commitments", name=task, value=is_committed)
    assert "--commit 5 " in papers.text("save", "command")


def test_a_warning_leads_to_its_tasks_even_once_they_are_put_right():
    client = Client()
    client.open("plan.csv", b"ID,Duration,Max,Predecessors\nA,2,4,\nB,3,,A\nC,3,,B\n")
    (item,) = client.view("explore", tab="warnings").xpath("//li[contains(., 'No estimate for 2 tasks')]")
    assert "--" not in item.text_content()
    place = dict(parse_qsl(item.xpath(".//a/@href")[0][1:]))
    client.type(("B", "pessimistic", "5"))
    assert (place["step"], list(client.column("note", show=place["show"]))) == ("ranges", ["B", "C"])


def test_a_slow_plan_gets_a_first_look_that_says_so_and_is_never_saved(papers, monkeypatch):
    monkeypatch.setattr(results, "_AT_ONCE_SECONDS", 0)
    papers.view("explore")
    papers.type(("6", "pessimistic", "100"))
    assert papers.view("explore", effort="none").xpath("//main/@data-next") == ["quick"]
    assert "before your last change" in papers.text("explore", "so-far", effort="none")
    assert "a first look" in papers.text("explore", "so-far", effort="quick")
    assert "simulated runs" in papers.get("downloads/html").text
    assert "confidence, if the ranges are right" in papers.text("explore", "so-far", effort="quick")


def test_a_stopped_analysis_loses_nothing_and_can_go_on(monkeypatch):
    client, begun = Client(), threading.Event()
    client.open("shed.csv", SHED)
    client.set("gamma", "1")
    client.type(("5", "pessimistic", "30"))

    def endless(*_):
        while True:
            report_progress("Simulating", 0.5)
            begun.set()

    with monkeypatch.context() as patch, ThreadPoolExecutor() as threads:
        patch.setattr(results, "analyse_plan", endless)
        waiting = threads.submit(client.text, "explore", "so-far")
        begun.wait(30)
        stage = client.http.get("/api/work").json
        client.http.post("/api/work/stop")
        assert (stage, waiting.result()) == ({"stage": "Simulating", "done": 0.5}, "Stopped. Go on")
    assert client.column("pessimistic")["5"] == "30"
    client.post("resume")
    assert client.deadline == "day 40"


def test_every_tab_of_the_example_speaks_without_flags():
    client = Client()
    client.plan = client.workspace.open_example().session.id
    client.set("by", "2027-07-30")
    for step in ("read", "ranges", "explore"):
        links = client.view(step).xpath("//nav[@id='tabs']/a/@href") or [f"?step={step}"]
        for link in links:
            assert " --" not in client.view(**dict(parse_qsl(link[1:]))).text_content()


def test_the_choices_of_an_earlier_run_are_named_without_flags(tmp_path):
    options = {
        "unit": "days",
        "keep_resource_order": True,
        "status_date": "2027-03-10",
        "gamma": 1,
        "runs": 0,
    }
    client = Client(enrich(FIXTURES / "house.xlsx", tmp_path / "first.xlsx", **options).outputs[0].path)
    client.set("keep_resource_order", False)
    assumptions, warnings = (
        client.text("explore", f"tab-{tab}", tab=tab) for tab in ("assumptions", "warnings")
    )
    assert "choices kept from an earlier run = “" in assumptions
    assert "To keep them, give “Status date” again." in warnings
    assert "So too" not in warnings
    assert " --" not in assumptions + warnings


def test_the_first_sight_of_the_answer_has_no_greek(papers):
    assert "Γ" not in papers.text("explore", "answer") + papers.text("explore", "curve")


def test_the_gravest_warning_stands_beside_the_answer_and_the_downloads(papers):
    assert papers.text("explore", "caveats") == ""
    papers.open("unlinked.csv", b"Task,Start,Duration,Max\nDig,2027-03-01,2,4\nPour,2027-03-03,3,\n")
    for step in ("explore", "save"):
        assert "No task is linked to another" in papers.text(step, "gravest")


def test_saving_a_text_file_says_once_what_it_cannot_keep(papers):
    papers.type(("6", "pessimistic", "100"))
    assert papers.text("save", "written") == ""
    assert "does not bring back your work" in papers.text("save", "what-to-keep")


def test_finished_tasks_can_be_hidden_from_the_ranges():
    client = Client()
    client.open("plan.csv", b"ID,Duration,Predecessors,% Complete\nA,2,,100%\nB,3,A,50%\nC,3,B,\n")
    (link,) = client.view("ranges").xpath("//a[.='Hide finished tasks']/@href")
    assert list(client.column("note", show=dict(parse_qsl(link[1:]))["show"])) == ["B", "C"]


def test_the_plan_is_said_to_begin_with_its_first_task():
    client = Client()
    client.open("plan.csv", b"ID,Duration,Start\nA,2,2027-03-01\n")
    client.set("start", "2017-06-07")
    assert "from Mon 1 Mar 2027 to Tue 2 Mar 2027" in client.text("read", "intro")


def test_the_example_is_the_tutorials_house():
    assert Workspace().open_example().session.file.content == (FIXTURES / "house.xlsx").read_bytes()


def test_the_command_is_quoted_for_its_shell():
    keywords = {"overrun": 0.5, "commit": ("3", "5")}
    assert command_for("enrich", ["R&D plan.mpp"], keywords, windows=True) == (
        'pert-robust enrich "R&D plan.mpp" --overrun 50% --commit "3,5"'
    )
    assert command_for("enrich", ["$HOME.csv"], {}, windows=False) == "pert-robust enrich '$HOME.csv'"


def test_reusing_the_compiled_plan_gives_what_a_fresh_analysis_does():
    client = Client(FIXTURES / "house.xml")
    client.set("runs", "200")
    opened = client.workspace.plan(client.plan)
    changes = [
        lambda: client.set("gamma", "3"),
        lambda: client.type(("4", "pessimistic", "40")),
        # A milestone that can take time is scheduled by other rules.
        lambda: client.type(("7", "pessimistic", "30")),
        lambda: client.set("nominal", "optimistic"),
        lambda: client.set("keep_resource_order", True),
    ]
    for change in changes:
        change()
        shown = opened.results.full(opened.session.choices).analysis
        plan = opened.session.ranged(opened.session.choices).plan
        assert shown.plan == plan
        assert shown.to_dict() == analyse_plan(plan, shown.options).to_dict()


def test_calibration_takes_the_place_of_the_assumption():
    client = Client()
    client.open("shed.csv", SHED)
    assert "Recommended" in client.text("ranges", "calibration")
    client.set("calibrate", True)
    command = client.text("save", "command")
    assert ("--calibrate" in command, "--overrun" in command) == (True, False)


def test_versions_of_one_name_are_followed_from_the_promise():
    header = "ID,Task,Start,Duration,Max,Predecessors,% Complete\n"
    first = f"{header}A,Dig,2027-03-01,5,15,,0%\nB,Pour,,5,5,A,0%\n".encode()
    later = f"{header}A,Dig,2027-03-01,9,15,,100%\nB,Pour,,5,5,A,0%\n".encode()
    client = Client()
    client.open("plan.csv", later)
    client.set("gamma", "1")
    for content in (first, first, later):
        client.upload("lists/versions", "plan.csv", content)
    tracked = client.text("explore", "tracked", tab="progress")
    # Dig took 4 days more, of the 10 that were allowed for.
    assert "Buffer used40% of 10 working days" in tracked
    assert "track plan.csv 'plan (2).csv' --gamma 1" in tracked.replace('"', "'")
    assert "fever chart" in client.get("downloads/progress").text

    client.upload("lists/versions", "notes.csv", b"nothing")
    assert "notes.csv" in client.text("explore", "refusal", tab="progress")
    client.post("lists/versions/remove", name="notes.csv")
    assert client.text("explore", "tracked", tab="progress") == tracked


def test_a_choice_that_is_refused_leaves_the_dials_to_undo_it_and_the_estimates_to_save(papers):
    papers.set("by", "5")
    papers.set("commit", "auto")
    assert "does not hold" in papers.text("explore", "refusal")
    assert "Clear the commitments" in papers.text("explore", "dials")
    assert papers.view("save").xpath("//button/@data-name") == ["minoux.estimates.xlsx"]
    assert papers.get("downloads/estimates").data.startswith(b"PK")


def test_finished_plans_join_the_track_record_as_a_folder_of_them_would(tmp_path):
    (folder := tmp_path / HISTORY).mkdir()
    client = Client()
    client.open("shed.csv", SHED)
    client.set("gamma", "1")
    for name, text in (("late.csv", finished(60)), ("later.csv", finished(80)), ("open.csv", finished(None))):
        (folder / name).write_text(text, encoding="utf-8")
        client.upload("lists/history", name, text.encode())
    opened = client.workspace.plan(client.plan)
    with_own = opened.results.full(opened.session.choices).analysis.track_record
    assert with_own == analyse(SHED, name="shed.csv", gamma=1, overrun=0.5, history=folder).track_record
    assert "open.csv" in client.text("explore", "tab-warnings", tab="warnings")
    assert "--history 'finished plans'" in client.text("save", "command").replace('"', "'")

    client.post("lists/history/remove", name="")
    assert opened.results.full(opened.session.choices).analysis.track_record.day < with_own.day
    client.upload("lists/history", "notes.docx", b"nothing")
    assert "no plan in the history" in client.text("explore", "refusal")
    assert "Remove 1" in client.text("explore", "history")
    assert client.get("downloads/choices").data.startswith(b"PK")


def test_remedies_name_the_pages_controls_and_leave_the_users_text_alone():
    client = Client()
    client.open("plan.csv", b"ID,Task,Duration,Max,Predecessors\nA,Dig,2,4,\nB,Test --start,3,,A\n")
    assert "Test --start" in client.text("explore", "tab-warnings", tab="warnings")
    checks = client.view("read", tab="checks").text_content()
    assert "use “Download a workbook” under Ranges. Or analyse with “Overrun”." in checks
