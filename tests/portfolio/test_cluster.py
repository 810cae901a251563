"""Batches on a Dask scheduler and two workers, each a process of its own on loopback."""

import csv
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest

from pert_robust_plugin import OptionError, PlanError, batch
from pert_robust_plugin.portfolio import cluster
from tests.paths import CORPUS, FIXTURES, needs_corpus
from tests.portfolio.plans import (
    PAPER,
    QUICK,
    chain,
    endless,
    is_running,
    lay_out,
    one_task,
    until,
    workers_of,
)
from tests.wine import UNDER_WINE

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(
    UNDER_WINE, reason="Dask waits for ever for equal readings of the clock, which Wine never gives"
)

LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def dask_workers(folder):
    """The address and the two worker processes. They run in a folder from which no plan can be found."""
    folder.mkdir()
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as scheduler:
        address = scheduler.scheduler_address
        line = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny", "--nthreads", "1"]
        line += [*LOCAL, "--local-directory", "."]
        workers = [psutil.Popen(line, cwd=folder, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            until(lambda: len(scheduler.scheduler.workers) == 2)
            yield address, workers
        finally:
            for worker in filter(is_running, workers):
                worker.kill()
                worker.wait()


@pytest.fixture
def dask(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with dask_workers(tmp_path / "elsewhere") as started:
        yield started


def text_outputs(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.robust.csv")}


def test_results_equal_local_ones_although_a_worker_is_killed(dask, tmp_path):
    address, workers = dask
    files = {f"chain {length}.csv": chain(length) for length in range(20, 32)} | {
        "house.xlsx": (FIXTURES / "house.xlsx").read_bytes(),
        "cut.xlsx": (FIXTURES / "house.xlsx").read_bytes()[:3000],
        "dated/a.csv": one_task(3),
        "dated/off.csv": "2027-03-03",
        "dated/pert-robust.toml": "start = 2027-03-01\nholidays = 'off.csv'",
    }
    lay_out(tmp_path / "p", files)

    def kill_a_busy_worker():
        (child, *_) = until(lambda: workers_of(workers[0].pid))
        workers[0].kill()
        until(lambda: not is_running(child))

    with ThreadPoolExecutor() as beside:
        killing = beside.submit(kill_a_busy_worker)
        remote = batch("p", "remote", scheduler=address, gamma=2, runs=200)
        killing.result()
    assert [row.plan for row in remote.failures] == ["cut.xlsx"]
    assert remote.to_dict() == batch("p", "local", gamma=2, runs=200).to_dict()
    assert text_outputs(tmp_path / "remote") == text_outputs(tmp_path / "local") != {}
    assert not workers_of(workers[1].pid)


def test_a_hung_plan_a_frozen_worker_and_at_last_no_worker(dask, tmp_path, monkeypatch):
    address, workers = dask
    monkeypatch.setattr(cluster, "_MOST_PATIENCE", 4)
    lay_out(tmp_path / "p", {f"{number}.csv": PAPER for number in range(4)} | endless("timeout = 1"))
    workers[0].suspend()
    portfolio = batch("p", "out", scheduler=address, gamma=3)
    assert [row.robust_duration for row in portfolio.projects] == [29, 29, 29, 29, None]
    assert "not done after 1 s" in portfolio.failures[0].error

    monkeypatch.setattr(cluster, "_MOST_PATIENCE", 0.1)
    for worker in workers:
        worker.kill()
    errors = [row.error for row in batch("p", "again", scheduler=address, gamma=3).projects]
    assert all("no Dask worker answers" in error for error in errors)


def test_a_scheduler_that_is_not_there(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    lay_out(tmp_path, {"a.csv": PAPER})
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(PlanError, match="No Dask scheduler answers"):
            batch(tmp_path, tmp_path / "out", scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}")
    with pytest.raises(OptionError, match="Give an address"):
        batch(tmp_path, tmp_path / "out", scheduler="nonsense://127.0.0.1")
    assert not (tmp_path / "out").exists()


def test_without_dask_the_message_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(PlanError, match='"cluster" extra'):
        batch(lay_out(tmp_path, {"a.csv": PAPER}), tmp_path / "out", scheduler="unused")


@needs_corpus
def test_each_format_gives_the_same_locally_and_on_dask(dask, tmp_path):
    """The smallest plan of each. The readers' and writers' own tests take the whole corpus."""
    listed = csv.DictReader((CORPUS / "sheets.csv").read_text(encoding="utf-8").splitlines())
    lists = (CORPUS / "sheets" / row["file"] for row in listed if row["may_refuse"] == "no")
    found = [*(CORPUS / "plans").iterdir(), *lists]
    smallest = {path.suffix: path for path in sorted(found, key=lambda path: -path.stat().st_size)}
    cut = {"cut.mpp": (CORPUS / "plans/wedding.mpp").read_bytes()[:50_000]}
    lay_out(tmp_path / "p", {path.name: path.read_bytes() for path in smallest.values()} | cut)
    # One worker here, and one plan at a time there, start the fewest Java runtimes.
    options = {"overrun": "25%", "jobs": 1, **QUICK}
    local = batch("p", "local", **options)
    assert batch("p", "remote", scheduler=dask[0], **options).to_dict() == local.to_dict()
    assert text_outputs(tmp_path / "remote") == text_outputs(tmp_path / "local") != {}
    assert [row.plan for row in local.failures] == ["cut.mpp"]
