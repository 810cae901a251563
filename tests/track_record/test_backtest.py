"""The back-test's arithmetic on made-up projects, and its claims on the real ones."""

import pandas as pd
import pytest

from pert_robust_plugin.analysis.track_record.record import FITTED_FILE
from pert_robust_plugin.analysis.track_record.result import LONGEST_ON_RECORD
from tests.benchmarks import backtest, fit_record
from tests.benchmarks.outcomes import LEAST_COMPLETE, read_projects
from tests.paths import CORPUS

# Two tasks of 50 hours in a row. The first begins so many hours late, and both then run as planned.
LATE = {"a": ("S1", 0), "b": ("S1", 60), "c": ("S2", 10), "d": ("S2", 30)}


@pytest.fixture
def folder(tmp_path):
    rows = {
        "projects": ["code,source,planned_finish_t,recorded_finish_t,share_complete", "open,S1,100,100,0.5"],
        "tasks": ["code,id,optimistic_h,likely_h,pessimistic_h"],
        "dates": ["code,id,baseline_start_t,baseline_finish_t,actual_start_t,actual_finish_t"],
        "links": ["code,pred,succ,type,lag_h"],
    }
    for code, (source, late) in LATE.items():
        rows["projects"] += [f"{code},{source},100,{100 + late},1"]
        rows["tasks"] += [f"{code},{task},50,50,52" for task in (1, 2)]
        rows["dates"] += [f"{code},1,0,50,{late},{late + 50}", f"{code},2,50,100,{late + 50},{late + 100}"]
        rows["links"] += [f"{code},1,2,FS,0"]
    for name, lines in rows.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    return tmp_path


def test_a_plan_knows_nothing_of_later_days(folder):
    project = read_projects(folder)[-1]
    assert [task.progress for task in project.known_at(25).tasks] == [None, None]
    running, waiting = project.known_at(75).tasks
    assert (running.progress.actual_start.hour, running.finished, waiting.progress) == (6, False, None)


def test_each_project_is_dated_by_the_other_sources(folder):
    before, during = backtest.cases_of(read_projects(folder))
    assert [backtest.track_record(case)[-1] for case in before] == [130, 130, 160, 160]
    assert len(during) == 12
    # Of two projects, every level from 50% up takes the later. Only b is late: 30 hours, weighed 0.5, 0.8, 0.9.
    found = backtest.score(before, backtest.track_record)
    assert found.held == [0.75] * 3
    assert found.buffer == pytest.approx(0.45)
    assert found.loss == pytest.approx((0.3 * 2.2 + (0.3 + 0.5 + 0.3) * 0.8) / 12)


def test_the_tables_are_printed(folder, capsys):
    backtest.main([str(folder)])
    printed = capsys.readouterr().out
    assert "4 projects from 2 sources." in printed
    assert "| Buffered Deadline, own estimates |  |  | 25.0% |" in printed
    assert "| Track record of a milestone |  |  | 75.0% |" in printed


def test_a_folder_without_the_data_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit):
        backtest.main([str(tmp_path)])
    assert "lacks projects.csv" in capsys.readouterr().err


@pytest.mark.skipif(not (CORPUS / "outcomes").is_dir(), reason="the finished projects are not distributed")
def test_the_shipped_figures_are_those_that_the_script_derives():
    assert fit_record.fitted_text(read_projects(CORPUS / "outcomes")) == FITTED_FILE.read_text(
        encoding="utf-8"
    )
    projects = pd.read_csv(CORPUS / "outcomes/projects.csv").query(f"share_complete >= {LEAST_COMPLETE}")
    assert (projects.planned_finish_t / projects.hours_per_day).max() == LONGEST_ON_RECORD
