"""Copying the Buffered Deadlines into Project's own Deadline field."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime

from pert_robust_plugin.adapters.document import Output
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.model import Constraint, ConstraintType, Notice, Remedy


def new_deadlines(analysis: Analysis) -> dict[int, datetime]:
    """By unique ID, for the tasks that have no Deadline."""
    return {
        task.uid: ours
        for task, ours in zip(analysis.plan.tasks, analysis.values["buffered_deadline"], strict=True)
        if ours is not None and task.uid is not None and task.deadline is None
    }


def without_deadlines(output: Output, where: str) -> Output:
    """For an output that cannot take them, with the warning that says so."""
    remedy = Remedy("Leave out {option}, and copy the Buffered Deadlines if you want them.", "set_deadlines")
    notice = Notice.of("unused-options", f"No Deadline was set {where}.", remedy)
    return replace(output, notices=(*output.notices, notice))


def deadline_warnings(analysis: Analysis, written: Collection[int]) -> Iterator[Notice]:
    plan = analysis.plan
    if written:
        yield Notice(
            "deadlines-change-slack",
            "Project counts a task's slack only up to its Deadline, so with the new Deadlines it may show less "
            "Total Slack and more critical tasks than before. To see its own again, clear the Deadline column.",
        )
    pairs = enumerate(zip(plan.tasks, analysis.values["buffered_deadline"], strict=True))
    if kept := [index for index, (task, ours) in pairs if ours and task.deadline not in (None, ours)]:
        message = (
            "The Deadline already set on {tasks} was kept, and differs from the Buffered Deadline. "
            "To replace it, clear it in the plan and run again."
        )
        yield plan.notice("deadlines-kept", message, kept)
    as_late = Constraint(ConstraintType.AS_LATE_AS_POSSIBLE)
    tasks = enumerate(plan.tasks)
    if drawn := [index for index, task in tasks if task.uid in written and as_late in task.constraints]:
        message = (
            "Project may move an As Late As Possible task to its new Deadline, which uses up its buffer: "
            "{tasks}. Check their dates, and clear the Deadline where they moved."
        )
        yield plan.notice("deadlines-on-late-tasks", message, drawn)
