"""The manual is true: its examples run and print what it shows, and it leaves nothing out."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import pert_robust_plugin
from pert_robust_plugin import analyse
from pert_robust_plugin.analysis.headlines import spoken_date
from pert_robust_plugin.cli import app
from pert_robust_plugin.model import limits
from tests.paths import FIXTURES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks_of(name):
    return re.findall(r"^```(\w*)\n(.*?)^```", text_of(name), re.DOTALL | re.MULTILINE)


def run_python(folder, *arguments):
    command = [sys.executable, "-X", "utf8", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "page",
    [
        "docs/how-to/command-line.md",
        "docs/how-to/estimates.md",
        "docs/how-to/risks.md",
        "docs/reference/python.md",
    ],
)
def test_the_examples_run_and_print_what_the_page_shows(page, tmp_path):
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    printed = None
    for language, code in blocks_of(page):
        if language == "python":
            printed = run_python(tmp_path, "-c", code)
        elif language == "sh":
            for line in code.splitlines():
                printed = run_python(tmp_path, "-m", "pert_robust_plugin", *shlex.split(line)[1:])
        elif language == "text":
            if sys.platform == "win32":
                # There a pipe gets the letter spelt out.
                code = code.replace("Γ", "Gamma")
            assert [line for line in code.splitlines() if line not in printed] == []
    assert printed


def test_the_tutorial_tells_what_the_example_gives():
    result = analyse(Path(pert_robust_plugin.__file__).parent / "app/example.xlsx", by="2027-07-30")
    dates = (result.project.planned_finish, result.project.buffered_deadline, result.track_record.date)
    assert re.findall(r"\w{3} \d+ \w{3} 2027", text_of("docs/tutorial.md")) == [*map(spoken_date, dates)]
    assert (result.gamma, result.by.gamma, list(result.by.pin_down)) == (2, 1, ["15"])


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_a_planner_meets_no_greek_letter_and_no_flag_on_the_first_pages(page):
    assert re.findall(r"Γ|(?<!-)--[a-z]+", text_of(page)) == []


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in text_of("README.md")
    ] == []


def test_the_example_settings_apply(tmp_path):
    (settings,) = [code for language, code in blocks_of("docs/reference/commands.md") if language == "toml"]
    (tmp_path / "pert-robust.toml").write_text(settings, encoding="utf-8")
    (tmp_path / "a.csv").write_text("ID,Predecessors,Duration,Worst case\n1,,2,3\n2,1,4,\n", encoding="utf-8")
    assert analyse(tmp_path / "a.csv", gamma="all").project.robust_duration == 9


def test_every_command_option_and_function_is_in_the_reference():
    reference = text_of("docs/reference/commands.md") + text_of("docs/reference/python.md")
    commands = typer.main.get_command(app).commands
    flags = {
        flag for command in commands.values() for own in command.params for flag in own.opts if flag[0] == "-"
    }
    assert "--gamma" in flags
    names = [*flags, *(f"pert-robust {name}" for name in commands), *pert_robust_plugin.__all__]
    assert [name for name in names if not re.search(rf"`{name}[ `(]", reference)] == []
    assert set(re.findall(r"`(--[a-z-]+)", reference)) <= flags


def test_every_json_key_is_in_the_reference():
    def keys(value):
        if isinstance(value, dict):
            return {key for key in value if not key.isdigit()}.union(*map(keys, value.values()))
        return set().union(*map(keys, value)) if isinstance(value, list) else set()

    result = analyse(FIXTURES / "house.xml", commit="13", by="2027-07-30", keep_resource_order=True, runs=100)
    assert {
        key for key in keys(result.to_dict()) if f"`{key}`" not in text_of("docs/reference/json.md")
    } == set()


def test_the_limits_are_those_of_the_code():
    counts = (
        limits.CELLS,
        limits.TASKS,
        limits.LINKS,
        limits.OUTLINE_DEPTH,
        limits.TASKS_TIMES_GAMMA,
        limits.RUNS,
        limits.RISKS,
    )
    for figure in (*counts, limits.FILE_BYTES >> 20, limits.UNPACKED_BYTES >> 20):
        assert re.search(rf"\| {figure:,}[ .]", text_of("docs/reference/limits.md"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]
