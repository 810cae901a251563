"""The public functions as another program uses them."""

import inspect
import io
import runpy
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import pert_robust_plugin
from pert_robust_plugin import Cancelled, PlanError, analyse, batch, check, enrich, read
from pert_robust_plugin.api.options import ENRICHING, OPTIONS
from tests.api.disk import snapshot
from tests.paths import ROOT

FUNCTIONS = [
    own for name in pert_robust_plugin.__all__ if inspect.isfunction(own := getattr(pert_robust_plugin, name))
]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_help_names_and_explains_every_parameter(function):
    parameters = inspect.signature(function).parameters.values()
    assert [own.name for own in parameters if own.kind is own.VAR_KEYWORD] == []
    assert [own.name for own in parameters if f"\n    {own.name}: " not in inspect.getdoc(function)] == []


@pytest.mark.skipif(not (ROOT / "pert_robust_plugin").is_dir(), reason="the Windows folder has no stubs")
def test_editors_are_shown_todays_keywords():
    script = runpy.run_path(str(ROOT / ".ci" / "write_stub.py"))
    assert script["STUB"].read_text(encoding="utf-8") == script["stub"](), "run python .ci/write_stub.py"


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("overrun", "25%"),
        ("by", "2027-06-30T12:00"),
        ("commit", "4,6"),
        ("column", "max=Worst case"),
        ("gamma", "2.5"),
    ],
)
def test_an_option_can_be_typed_again(name, typed):
    option = ENRICHING[name]
    assert option.arguments(option.parse(typed)) == [option.flag, typed]


def test_every_option_has_words_of_its_own():
    assert (
        len({own.label for own in OPTIONS.values()})
        == len({own.help for own in OPTIONS.values()})
        == len(OPTIONS)
    )


def test_bytes_and_open_files_are_plans(folder):
    content = Path("minoux.csv").read_bytes()
    with Path("minoux.csv").open("rb") as binary, Path("minoux.csv").open(encoding="utf-8") as text:
        plans = [
            read(binary),
            read(text),
            read(content, name="minoux.csv"),
            read(io.BytesIO(content), name="minoux.csv"),
        ]
    assert {(plan.source, analyse(plan, gamma=3, runs=0).project.robust_duration) for plan in plans} == {
        ("minoux.csv", 29)
    }
    assert len(check(Path("house.xlsx").read_bytes()).plan.tasks) == len(read("house.xlsx").tasks)


def test_the_copies_of_bytes_stay_in_memory(folder):
    before = snapshot(folder)
    result = enrich(before["minoux.csv"], name="minoux.csv", gamma=3, report=True)
    assert snapshot(folder) == before
    written = enrich("minoux.csv", gamma=3, report=True).outputs
    assert result.files == {own.path.name: own.path.read_bytes() for own in written}


def test_they_do_so_beside_a_report_on_disk(folder):
    result = enrich(Path("minoux.csv").read_bytes(), name="a.csv", gamma=1, runs=0, report="meeting.html")
    assert (list(result.files), [own.path.name for own in result.outputs]) == (
        ["a.robust.csv"],
        ["meeting.html"],
    )


def test_bytes_cannot_be_changed_in_place(folder):
    with pytest.raises(PlanError, match="in place"):
        enrich(Path("minoux.csv").read_bytes(), name="minoux.csv", gamma=1, in_place=True)


def test_an_option_takes_an_open_file(folder):
    wet = io.BytesIO(b"ID,Wet\n6,20\n")
    assert analyse("minoux.csv", scenarios=wet).project.robust_duration == 26


def test_progress_is_reported(folder):
    steps = []
    enrich("house.xlsx", runs=100_000, progress=lambda stage, done: steps.append((stage, done)))
    assert (steps[0][0], steps[-1][0]) == ("Reading the plan", "Writing the results")
    assert any(0 < done < 1 for _, done in steps)
    assert all(0 <= done <= 1 for _, done in steps)


def test_one_threads_analysis_is_cancelled_from_another(folder):
    before, cancel, begun = snapshot(folder), threading.Event(), threading.Event()

    def note_the_simulation(stage, done):
        if done:
            begun.set()
            cancel.wait(60)

    with ThreadPoolExecutor(1) as pool:
        long = pool.submit(enrich, "house.xlsx", runs=1_000_000, cancel=cancel, progress=note_the_simulation)
        assert begun.wait(60)
        cancel.set()
        assert analyse("minoux.csv", gamma=3).project.robust_duration == 29
        with pytest.raises(Cancelled):
            long.result()
    assert snapshot(folder) == before


def test_a_batch_is_cancelled(folder):
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        batch("minoux.csv", "all", gamma=1, cancel=cancel)
    assert not Path("all/portfolio.xlsx").exists()
