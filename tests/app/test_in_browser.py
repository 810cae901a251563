"""From the drop to the download in Chromium. The downloads are compared with the command that the page shows."""

import io
import re
import shlex
import zipfile

import openpyxl
import pytest
from typer.testing import CliRunner

from fixtures.mpp_files import mpp_of
from pert_robust_plugin.app.server import AppServer
from pert_robust_plugin.cli import app
from tests.app.planner import Planner
from tests.app.plans import SHED
from tests.browser import chromium, needs_chromium
from tests.project.samples import activity, after, project_xml, relationship, task, xer

pytestmark = needs_chromium
PESSIMISTIC = 5


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def planner(browser):
    """The test fails if a script does, if the policy is broken, or if anything is asked of another address."""
    faults, requested = [], []
    with AppServer() as server, browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.on("weberror", lambda fault: faults.append(fault.error))
        context.on("console", lambda said: "status of 422" in said.text or faults.append(said.text))
        context.on("request", lambda request: requested.append(request.url))
        yield Planner(context.new_page(), server.address)
    assert faults == []
    assert [url for url in requested if not url.startswith(server.address)] == []


def comparable(content):
    """A workbook, and XML that is made from an .mpp file, record when they were made."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return re.sub(rb"<CurrentDate>.*?<", b"", content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "docProps/core.xml"}


@pytest.fixture
def saved(planner, tmp_path, monkeypatch):
    """Downloads everything, and checks it against what the command writes. Returns the command and the files."""

    def save(name, content):
        planner.go_to("Save")
        command, downloads = planner.text("#command code"), planner.download_all()
        (workbook,) = [own for own in downloads if own.endswith(".estimates.xlsx")]
        monkeypatch.chdir(tmp_path)
        (tmp_path / name).write_bytes(content)
        (tmp_path / workbook).write_bytes(downloads[workbook])
        result = CliRunner().invoke(app, shlex.split(command)[1:])
        assert result.exit_code == 0, result.output
        assert planner.deadline in result.output
        written = {own.name: comparable(own.read_bytes()) for own in tmp_path.glob("*.robust.*")}
        assert len(written) >= 2
        assert written == {own: comparable(downloads[own]) for own in written}
        return command, downloads

    return save


def test_a_project_file_with_no_estimates(planner, saved):
    content = mpp_of(
        project_xml(task(1, 4), task(2, 6, after(1)), task(3, 2, after(1)), task(4, 10, after(2)))
    )
    planner.drop("site.mpp", content)
    planner.click("Next: Ranges")
    assert "An assumption" in planner.text("#intro")
    planner.press("+200%", "Enter")
    planner.click("Next: Explore")
    planner.fill("gamma", "2")
    planner.page.locator("input.commit").nth(2).click()
    planner.settle()
    # Twenty working days from Monday 1 March, 8 more for the first task and 5 for the last.
    assert planner.deadline == "Wed 14 Apr 2027"
    command, downloads = saved("site.mpp", content)
    assert "--gamma 2 --overrun 50% --commit 3 " in command
    assert "--estimates site.estimates.xlsx" in command
    assert {"site.robust.mpp", "site.robust.xml", "site.robust.xlsx", "site.robust.html"} <= downloads.keys()


def test_a_workbook_whose_columns_need_correcting(planner, saved):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    rows = [
        ["ID", "Task", "Duration", "Ann says", "Bob fears", "Predecessors"],
        [1, "Dig", 1, 4, 6, None],
        [2, "Pour", 1, 6, 14, 1],
        [3, "Frame", 1, 10, 13, 2],
        [None, "Total", 3, 20, 33, None],
    ]
    for row in rows:
        workbook.active.append(row)
    workbook.save(file)
    planner.drop("shed.xlsx", file.getvalue())
    assert "taking 3 working days" in planner.text("h1")
    planner.choose("D", "Duration")
    planner.choose("E", "Pessimistic")
    assert "taking 20 working days" in planner.text("h1")
    planner.click("1 row left out")
    assert "Total" in planner.text(".sheet .rows")

    planner.go_to("Explore")
    planner.fill("gamma", "2")
    planner.fill("by", "29")
    assert planner.deadline == "day 31"
    assert "Day 29 survives any 1 overrun" in planner.text("#answer")
    _, downloads = saved("shed.xlsx", file.getvalue())

    planner.drop("shed.robust.xlsx", downloads["shed.robust.xlsx"])
    planner.go_to("Explore")
    assert (planner.deadline, planner.page.input_value("[name=by]")) == ("day 31", "29")


def test_a_file_with_several_projects(planner, saved):
    church = {"proj_id": 2, "wbs_id": 102}
    activities = [activity(1, 1), activity(2, 4, **church), activity(3, 6, **church)]
    content = xer(activities, [relationship(2, 3, proj_id=2, pred_proj_id=2)], projects=("MILL", "CHURCH"))
    planner.drop("parish.xer", content)
    assert "--" not in planner.text("#refusal")
    planner.click("CHURCH")
    planner.go_to("Explore")
    planner.fill("gamma", "1")
    # Ten working days from Monday 1 March, and half of the longer task's six.
    assert planner.deadline == "Wed 17 Mar 2027"
    command, downloads = saved("parish.xer", content)
    assert "--project CHURCH" in command

    planner.drop_together({"kept.xlsx": downloads["parish.estimates.xlsx"], "next week.xer": content})
    assert (planner.text("#top .file"), planner.deadline) == ("next week.xer", "Wed 17 Mar 2027")


def test_a_late_answer_does_not_overwrite_what_was_typed_since(planner):
    planner.drop("shed.csv", SHED)
    planner.go_to("Ranges")
    page, held = planner.page, []
    page.route("**/tables/ranges", lambda route: held.append(route))
    for key in ("7", "Enter", "ArrowUp", "8", "Enter"):
        page.keyboard.press(key)
    while not held:
        page.wait_for_timeout(10)
    with page.expect_request("**/tables/ranges"):
        held[0].continue_()
    assert planner.cell(1, PESSIMISTIC).inner_text() == "8"
    page.unroute_all(behavior="ignoreErrors")


def test_the_table_works_like_a_spreadsheet_and_nothing_typed_is_lost(planner):
    def column(tab=planner):
        return [tab.cell(row, PESSIMISTIC).inner_text() for row in (1, 2, 4)]

    planner.drop("shed.csv", SHED)
    planner.go_to("Ranges")
    planner.press("Home", "Tab", "3", "Tab", "4", "Tab", "7", "Enter")
    assert column() == ["7", "9", "15"]
    planner.cell(1, 3).click()
    planner.paste("2\t4\t5\r\n5\t6\t8\r\n")
    assert column() == ["5", "8", "15"]
    planner.press("Control+z")
    assert column() == ["7", "9", "15"]
    planner.press("Control+y")
    assert column() == ["5", "8", "15"]
    planner.cell(1, PESSIMISTIC).click()
    planner.press("Control+a", "30", "Control+Enter")
    assert (column(), planner.cell(3, PESSIMISTIC).inner_text()) == (["30", "30", "30"], "")
    planner.press("Delete", "ArrowDown", "1", "F2", "ArrowLeft", "2", "Enter", "Control+d")
    assert column() == ["21", "21", "15"]
    planner.press("Control+c", "ArrowDown", "ArrowDown", "Control+v", "7", "Escape")
    assert column() == ["21", "21", "21"]
    planner.cell(0, PESSIMISTIC).click()
    planner.press("+100%", "Enter")
    planner.paste("Task\tWorst case\nFrame\t11\n")
    assert column() == ["8", "12", "11"]

    second = Planner(planner.page.context.new_page(), planner.page.url)
    second.press("21", "Enter")
    planner.cell(2, PESSIMISTIC).click()
    planner.press("22", "Enter")
    assert column() == ["21", "22", "11"]

    planner.drop("photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    assert "photo.png" in planner.text("#message")
    planner.cell(4, PESSIMISTIC).click()
    planner.press("23")
    planner.page.reload()
    planner.cell(4, PESSIMISTIC).filter(has_text="23").wait_for()
    assert column() == ["21", "22", "23"]


def test_users_text_stays_text_on_every_step(planner):
    name = '<img src=x onerror=console.log(1)> {{ 7 * 7 }} " style="x'
    quoted = name.replace('"', '""')
    planner.drop("<b>plan.csv", f'ID,Task,Duration,"{quoted}"\n<i>,"{quoted}",3,\n'.encode())
    for step in ("How it was read", "Ranges", "Explore"):
        planner.go_to(step)
        assert name in planner.text("main")
    for tab in ("Causes", "Warnings", "Assumptions"):
        planner.page.locator("#tabs a", has_text=tab).click()
        planner.settle()
    assert planner.text("#top .file") == "<b>plan.csv"
    assert planner.page.locator("main img").count() == 0
