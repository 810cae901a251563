"""The manual's example plugin, built and installed by pip, and plugins that go wrong."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from pert_robust_plugin import PlanError, analyse, enrich
from pert_robust_plugin.adapters import opening
from tests.paths import FIXTURES, ROOT

BLOCKS = dict(
    re.findall(
        r"^```(\w+)\n(.*?)^```",
        (ROOT / "docs/how-to/plugins.md").read_text(encoding="utf-8"),
        re.DOTALL | re.MULTILINE,
    )
)


def test_the_manuals_plugin_installs_and_runs(tmp_path):
    pytest.importorskip("pip")
    for name, language in {
        "pyproject.toml": "toml",
        "pert_robust_steps.py": "python",
        "shed.steps": "steps",
    }.items():
        (tmp_path / name).write_text(BLOCKS[language], encoding="utf-8")
    path = os.pathsep.join(filter(None, (str(tmp_path / "site"), os.environ.get("PYTHONPATH"))))

    def run(*arguments):
        command = [sys.executable, "-X", "utf8", "-P", "-m", *arguments]
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": path},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    run("pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--target", "site", ".")
    assert BLOCKS["text"] in run("pert_robust_plugin", *shlex.split(BLOCKS["sh"])[1:])
    assert (tmp_path / "shed.robust.xlsx").is_file()
    portfolio = json.loads(run("pert_robust_plugin", "batch", ".", "-o", "all", "--gamma", "2", "--json"))
    assert [(row["plan"], row["robust_duration"], row["outputs"]) for row in portfolio["projects"]] == [
        ("shed.steps", 15, ["shed.robust.xlsx"])
    ]


@pytest.fixture
def install(folder, monkeypatch):
    def install(code):
        (folder / "odd_plugin.py").write_text(code, encoding="utf-8")
        about = folder / "odd-1.0.dist-info"
        about.mkdir()
        (about / "METADATA").write_text("Name: odd\nVersion: 1.0\n", encoding="utf-8")
        (about / "entry_points.txt").write_text(
            "[pert_robust.adapters]\nodd = odd_plugin\n", encoding="utf-8"
        )
        monkeypatch.syspath_prepend(folder)
        opening._installed.cache_clear()

    yield install
    sys.modules.pop("odd_plugin", None)
    opening._installed.cache_clear()


TAKES_ALL = "suffixes = ['.odd']\nrecognises = lambda name, content: True\n"


@pytest.mark.parametrize(
    "code",
    [
        "import not_installed",
        "raise SystemExit(3)",
        "suffixes = ['.odd']",
        "suffixes = ['.odd']\nrecognises = open = lambda *arguments: 1 / 0",
        TAKES_ALL + "open = lambda *arguments: 1 / 0",
        TAKES_ALL + "open = lambda *arguments: None",
    ],
)
def test_a_broken_plugin_is_a_warning(install, code):
    install(code)
    result = analyse("minoux.csv", gamma=3, runs=0)
    assert result.project.robust_duration == 29
    assert ["package odd" in own.message for own in result.warnings if own.code == "broken-plugin"] == [True]
    Path("plan.odd").write_bytes(b"\0\1\2")
    with pytest.raises(PlanError, match='The plugin "odd"'):
        analyse("plan.odd", gamma=1)


def test_a_broken_plugin_leaves_all_that_our_own_adapters_write(install):
    install("import not_installed")
    result = enrich((FIXTURES / "house.mpp").read_bytes(), name="house.mpp", gamma=1, runs=0, mpp=True)
    assert "house.robust.mpp" in result.files
    assert "broken-plugin" in [own.code for own in result.warnings]


WRITER = (
    TAKES_ALL
    + """
from pert_robust_plugin.adapters.document import Output
from pert_robust_plugin.model import Plan, Task

class Document:
    plan, suffixes, patches_itself = Plan((Task("1", "Dig", 4800),)), (".odd",), True

    def enriched(self, analysis, *, set_deadlines=False):
        return [Output(".odd", b"%d" % (60 / analysis.project.buffer), "Read the number.")]

open = lambda *arguments: Document()
"""
)


def test_a_plugin_writes_its_own_format(install):
    install(WRITER)
    Path("plan.odd").write_bytes(b"?")
    assert enrich("plan.odd", gamma=1, overrun=0.5, in_place=True).plan.source == "plan.odd"
    assert Path("plan.odd").read_bytes() == b"12"
    with pytest.raises(PlanError, match=r'"odd" cannot write plan\.odd.*ZeroDivisionError'):
        enrich("plan.odd", gamma=0, in_place=True)
