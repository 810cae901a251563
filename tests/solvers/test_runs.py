"""Neither the number of cores nor the size of a block changes what a seed gives."""

import threading

import pytest

from pert_robust_plugin import Cancelled, analyse
from pert_robust_plugin.model import cores
from pert_robust_plugin.solvers import runs, simulation
from tests.benchmarks.networks import layered_plan, with_random_risks


@pytest.fixture
def threads_used(monkeypatch):
    """On a computer with four cores, and with every plan taken to be worth threads."""
    used, ready = set(), runs.Runs.ready

    def noted(*arguments):
        used.add(threading.current_thread())
        return ready(*arguments)

    monkeypatch.setattr(runs.Runs, "ready", noted)
    monkeypatch.setattr(runs, "_LONG_STEP", 1)
    monkeypatch.setattr(runs, "_BEST_STEP", 1)
    monkeypatch.setattr(runs, "_THREADED_STEP", 1)
    monkeypatch.setattr(cores, "core_count", lambda: 4)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    return used


def test_one_core_gives_what_four_do(threads_used, monkeypatch):
    plan = with_random_risks(layered_plan(40), 2)
    on_four = analyse(plan, runs=4001).to_dict()
    assert threading.current_thread() not in threads_used
    threads_used.clear()
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert analyse(plan, runs=4001).to_dict() == on_four
    assert threads_used == {threading.current_thread()}


@pytest.mark.parametrize("kept_bytes", [0, 2**28])
def test_narrow_blocks_have_the_same_runs(threads_used, monkeypatch, kept_bytes):
    plan = with_random_risks(layered_plan(40), 2)
    whole = analyse(plan, runs=2001)
    monkeypatch.setattr(runs, "_BLOCK_BYTES", 80_000)
    monkeypatch.setattr(simulation, "_KEPT_BYTES", kept_bytes)
    narrow = analyse(plan, runs=2001)
    assert (narrow.project, narrow.distribution, narrow.values) == (
        whole.project,
        whole.distribution,
        whole.values,
    )


@pytest.mark.parametrize("count", [2001, 5003])
def test_wide_blocks_have_the_same_runs(monkeypatch, count):
    plan = with_random_risks(layered_plan(40), 2)
    monkeypatch.setattr(runs, "_BEST_STEP", 1)
    apart = analyse(plan, runs=count)
    monkeypatch.setattr(runs, "_BEST_STEP", 30_000)
    joined = analyse(plan, runs=count)
    assert (joined.distribution, joined.values, joined.risks) == (
        apart.distribution,
        apart.values,
        apart.risks,
    )


def test_cancelling_leaves_no_thread_at_work(threads_used):
    cancel = threading.Event()

    def progress(stage, share):
        if stage == "Simulating the plan" and share > 0.5:
            cancel.set()

    with pytest.raises(Cancelled):
        analyse(layered_plan(40), progress=progress, cancel=cancel)
    assert threads_used and not any(thread.is_alive() for thread in threads_used)
