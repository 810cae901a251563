"""Tasks that are placed as copies of one another get what the rules would have given each."""

from dataclasses import replace
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from pert_robust_plugin import analyse
from pert_robust_plugin.model import Rules
from pert_robust_plugin.solvers import reuse
from pert_robust_plugin.solvers.task_rules import TaskRules
from tests.benchmarks.networks import layered_plan
from tests.solvers.random_plans import START, plans


@st.composite
def plans_with_twins(draw):
    """Some tasks become the twin of another, and keep their own links and place in the outline."""
    plan = draw(plans())
    leaves = [task for index, task in enumerate(plan.tasks) if index not in plan.children]
    models = st.sampled_from(leaves[:2])
    twins = [replace(draw(models), id=task.id, parent=task.parent) for task in leaves]
    summaries = [plan.tasks[index] for index in plan.children]
    rules = draw(st.sampled_from(Rules))
    return replace(plan, tasks=(*summaries, *twins), rules=rules, status_date=START)


@settings(max_examples=100)
@given(plans_with_twins())
def test_copying_changes_no_result(plan):
    copied = analyse(plan, gamma=1.5, runs=0).values
    with (
        patch.object(TaskRules, "kinds", return_value=range(len(plan.tasks))),
        patch.object(reuse, "_kept", {}),
    ):
        assert analyse(plan, gamma=1.5, runs=0).values == copied


def test_the_rules_run_once_for_each_kind_of_task():
    plan = layered_plan(200)
    with patch.object(TaskRules, "place", autospec=True, side_effect=TaskRules.place) as place:
        analyse(plan, gamma=1, runs=0)
    assert place.call_count == len({task.estimate.likely for task in plan.tasks})
