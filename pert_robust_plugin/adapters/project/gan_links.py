"""GanttProject's links: those that MPXJ leaves out, and which of them set a task's date."""

from dataclasses import replace

from pert_robust_plugin.adapters.project.java import Java, java_class, task_by_uid
from pert_robust_plugin.adapters.project.source import Source
from pert_robust_plugin.model import Constraint, ConstraintType, Task

_TYPES = {"1": "START_START", "3": "FINISH_FINISH", "4": "START_FINISH"}


def restore_links(project: Java, source: Source) -> None:
    """MPXJ reads only the links that leave a top-level task. It does not add one that it has again."""
    days = java_class("org.mpxj.TimeUnit").DAYS
    for link in source.gan_links:
        relation = (
            java_class("org.mpxj.Relation$Builder")()
            .predecessorTask(task_by_uid(project, link.predecessor))
            .type(java_class("org.mpxj.RelationType").valueOf(_TYPES.get(link.type, "FINISH_START")))
            .lag(java_class("org.mpxj.Duration").getInstance(float(link.days), days))
        )
        task_by_uid(project, link.successor).addPredecessor(relation)


def pinned_unless_driven(tasks: dict[int, Task], source: Source) -> dict[int, Task]:
    """There is no project start: a task stands where the planner put it, unless a Strong link places it.

    A Rubber link only keeps it from being earlier.
    """
    strong = {link.successor for link in source.gan_links if link.is_strong}
    driven = {task.id for uid, task in tasks.items() if uid in strong}
    summaries = {task.parent for task in tasks.values()}
    pinned = dict(tasks)
    for uid, task in tasks.items():
        if task.parent in driven:
            driven.add(task.id)
        if task.id not in driven and task.id not in summaries and task.planned_start:
            pin = Constraint(ConstraintType.START_NO_EARLIER_THAN, task.planned_start)
            pinned[uid] = replace(task, constraints=(*task.constraints, pin))
    return pinned
