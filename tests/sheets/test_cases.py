"""Whole runs: our own cases with their answers, and the public task lists."""

import csv
import json
import shlex

import pytest
from typer.testing import CliRunner

from pert_robust_plugin import PlanError, analyse, enrich, read
from pert_robust_plugin.cli import app
from tests.paths import CORPUS, FIXTURES, needs_corpus

LINKS_ONLY = {"gamma": "all", "overrun": "0%", "nominal": "likely", "planned_dates": "ignore", "runs": 0}


def rows_of(path):
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return [pytest.param(row, id=" ".join(list(row.values())[:2])) for row in csv.DictReader(file)]


@pytest.mark.parametrize("case", rows_of(FIXTURES / "cases" / "expected.csv"))
def test_our_cases(case):
    plan = str(FIXTURES / "cases" / case["file"])
    run = CliRunner().invoke(app, ["enrich", plan, "--dry-run", "--json", *shlex.split(case["options"])])
    if case["error_mentions"]:
        assert run.exit_code == 1
        assert [word for word in case["error_mentions"].split("|") if word not in run.stderr] == []
    else:
        project = json.loads(run.stdout)["project"]
        lengths = ("nominal_duration", "robust_duration")
        assert [project[key] for key in lengths] == pytest.approx([float(case[key]) for key in lengths])


@needs_corpus
@pytest.mark.parametrize("case", rows_of(CORPUS / "sheets.csv"))
def test_public_task_lists(case, tmp_path):
    path, sheet = CORPUS / "sheets" / case["file"], case["sheet"] or None
    try:
        plan = read(path, sheet=sheet)
    except PlanError as error:
        assert case["may_refuse"] == "yes" and " --" in str(error)
        return
    if not case["nominal_days"]:
        # It links to tasks that are not in it, and so has no length to compare.
        assert "unknown-links-dropped" in [notice.code for notice in plan.notices]
        return
    project = analyse(plan, **LINKS_ONLY).project
    assert project.nominal_duration == pytest.approx(float(case["nominal_days"]))
    assert project.robust_duration == pytest.approx(float(case["worst_days"] or case["nominal_days"]))
    output = tmp_path / f"out{'.csv' if path.suffix == '.csv' else '.xlsx'}"
    enrich(path, output, sheet=sheet, **LINKS_ONLY)
    again = read(output, sheet=sheet)
    assert (again.tasks, again.links) == (plan.tasks, plan.links)
