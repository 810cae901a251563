"""The groups of tasks that a planner can name with one word."""

from collections.abc import Iterable, Iterator
from itertools import accumulate

from pert_robust_plugin.model.plan import Plan


def tasks_below(plan: Plan, positions: Iterable[int]) -> list[int]:
    """Each summary gives way to all the tasks below it that are not summaries."""
    found, waiting = set(), list(positions)
    while waiting:
        index = waiting.pop()
        if index in plan.children:
            waiting += plan.children[index]
        else:
            found.add(index)
    return sorted(found)


def with_summaries_above(plan: Plan, position: int) -> Iterator[int]:
    """The task's own position, and then those of its summaries, from the nearest up."""
    yield position
    while (parent := plan.tasks[position].parent) is not None:
        yield (position := plan.position[parent])


def outline_depths(plan: Plan) -> list[int]:
    """For each task, the number of summaries above it."""
    return [len(list(with_summaries_above(plan, position))) - 1 for position in range(len(plan.tasks))]


class WbsCodes:
    """A plan without WBS codes has its dotted IDs for them."""

    def __init__(self, plan: Plan) -> None:
        self.are_given = any(task.wbs for task in plan.tasks)
        self._tasks: dict[str, list[int]] = {}
        for index, task in enumerate(plan.tasks):
            code = task.wbs if self.are_given else task.id if "." in task.id else ""
            for above in accumulate(code.casefold().split("."), "{}.{}".format) if code else ():
                self._tasks.setdefault(above, []).append(index)

    def tasks_in(self, code: str) -> list[int]:
        """Those with that code or one below it: 1.2 has 1.2.3, but not 1.20."""
        return self._tasks.get(code.strip().rstrip(".").casefold().removesuffix(".0"), [])
