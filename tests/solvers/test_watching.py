"""Long work in the solvers says how far it is, and stops when it is asked to."""

from threading import Event

import pytest

from pert_robust_plugin.analysis.analyse import analyse_plan
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.model.watching import Cancelled, watched
from pert_robust_plugin.solvers import runs
from tests.builders import plan_of, task

PLAN = plan_of(task("a", 1, 2), task("b", 2, 3))


def test_the_simulation_and_the_commitment_search_report_their_progress(monkeypatch):
    monkeypatch.setattr(runs, "_BEST_STEP", 1)
    shares = {}
    with watched(lambda stage, done: shares.setdefault(stage, []).append(done), None):
        analyse_plan(PLAN, Options(gamma=1, runs=4000, commit="auto", by=3))
    assert shares["Simulating the plan"][:4] == [0, 0.25, 0.5, 0.75]
    assert all(0 <= done <= 1 for done in shares["Choosing the tasks to commit"])


def test_a_pass_stops_when_it_is_cancelled():
    cancel = Event()
    cancel.set()
    with watched(None, cancel), pytest.raises(Cancelled):
        analyse_plan(PLAN, Options(gamma=1, runs=0))
