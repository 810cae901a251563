"""Finding a Java runtime and starting it, or saying why not."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from pert_robust_plugin.adapters.project import java_on_windows
from pert_robust_plugin.adapters.project.java_on_windows import copy_once
from pert_robust_plugin.adapters.project.java_runtimes import bundled_runtime
from tests.paths import FIXTURES
from tests.portfolio.plans import lay_out

PRELUDE = f"""
import sys, threading
from pert_robust_plugin.adapters.project import document, java
assert "jpype" not in sys.modules
def count():
    with open({str(FIXTURES / "house.xml")!r}, "rb") as file:
        print(len(document.open_project("house.xml", file.read(), document.ReadOptions()).plan.tasks))
"""
LOAD_A_CLASS = 'print(java.java_class("org.mpxj.TimeUnit").DAYS.name())'
"""For the tests of which Java starts. Reading a plan takes several times as long."""


BLOCKED = "java.bundled_runtime = lambda: 'no-such-folder/libjvm.so'\n"


def run(script, **variables):
    command = [sys.executable, "-c", PRELUDE + script]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200, env=os.environ | variables)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    "script",
    [
        "thread = threading.Thread(target=count); thread.start(); thread.join()",
        "import jpype; jpype.startJVM(java.bundled_runtime(), *java._FLAGS); count()",
    ],
    ids=["from a thread", "in a host that started Java"],
)
def test_reading_is_silent_and_the_process_ends(script):
    assert run(script) == (0, "33\n", "")


def test_the_writer_can_be_set_up_in_the_background():
    script = f"""
from pert_robust_plugin.adapters.project.writing import conversion
project = java.java_class("org.mpxj.mspdi.MSPDIReader")().read({str(FIXTURES / "house.xml")!r})
conversion.prepare_conversion()
print(conversion.as_project_xml("house.xml", project).text.count("<Task>"))
"""
    assert run(script) == (0, "33\n", "")


def test_java_home_is_used_when_our_own_java_cannot_start():
    home = str(Path(bundled_runtime()).parents[2])
    assert run(BLOCKED + LOAD_A_CLASS, JAVA_HOME=home) == (0, "DAYS\n", "")


def test_a_stale_java_home_does_no_harm(tmp_path):
    for name in ("libjvm.so", "libjli.dylib", "jvm.dll"):
        (tmp_path / name).write_bytes(b"not a library")
    assert run(LOAD_A_CLASS, JAVA_HOME=str(tmp_path)) == (0, "DAYS\n", "")


def test_missing_java_is_explained():
    _, _, error = run(BLOCKED + "java.system_runtime = lambda: None; count()")
    assert "PlanError: Project files are read with Java, which could not be started" in error
    assert "set JAVA_HOME" in error


def test_a_jpype_that_cannot_be_loaded_is_explained(tmp_path):
    (tmp_path / "_jpype.py").write_text("raise ImportError('DLL load failed')", encoding="utf-8")
    script = f"""
sys.path.insert(0, {str(tmp_path)!r})
from pert_robust_plugin.cli import main
sys.argv[1:] = ["check", {str(FIXTURES / "house.xml")!r}]
main()
"""
    status, _, error = run(script)
    assert status == 1
    assert "JPype, which could not be loaded (DLL load failed)" in error
    assert "Traceback" not in error


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """A distribution, one of whose files was trimmed away and another installed outside site-packages."""
    record = "coffee/jvm.dll,,\ncoffee/trimmed.h,,\n../coffee.exe,,\n"
    files = {"coffee/jvm.dll": "first", "../coffee.exe": "", "coffee.dist-info/RECORD": record}
    folder = lay_out(tmp_path / "Иван", files | {"coffee.dist-info/METADATA": "Name: coffee\nVersion: 25\n"})
    monkeypatch.syspath_prepend(folder)
    return folder


def test_a_distribution_is_copied_once_for_each_version(installed, tmp_path):
    def library():
        return (copy_once("coffee", tmp_path / "copies") / "coffee/jvm.dll").read_bytes()

    assert library() == b"first"
    lay_out(installed, {"coffee/jvm.dll": "second"})
    assert library() == b"first"
    lay_out(installed, {"coffee.dist-info/METADATA": "Name: coffee\nVersion: 26\n"})
    assert library() == b"second"
    assert [file.name for file in (tmp_path / "copies").rglob("*") if file.is_file()] == ["jvm.dll"] * 2


def test_with_nowhere_to_copy_it_the_remedy_is_to_move_it(installed, tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "gone"))
    monkeypatch.setattr(java_on_windows, "is_in_code_page", lambda folder: True)
    with pytest.raises(OSError, match="move pert-robust to a folder such as"):
        java_on_windows.copy_in_code_page("coffee")
