"""Which task of one version is which task of the next, after renumbering, renaming and moving."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeAlias

from pert_robust_plugin.model import Plan, Rules, Task
from pert_robust_plugin.model.groups import with_summaries_above

Matches: TypeAlias = dict[int, int]
"""A task's position in the earlier version, by its position in the later one."""

_Key: TypeAlias = Callable[[Plan, Task], Hashable | None]


def match_tasks(earlier: Plan, later: Plan) -> Matches:
    """From the surest evidence to the weakest. A number alone is the weakest: inserting a row shifts it."""
    matches: Matches = {}

    def match_by(key: _Key, in_order: bool = False) -> None:
        old = _grouped(earlier, key, matches.values())
        for value, new in _grouped(later, key, matches).items():
            if len(new) == len(old.get(value, ())) and (in_order or len(new) == 1):
                matches.update(zip(new, old[value], strict=True))

    def is_kept(identity: Callable[[Task], object]) -> bool:
        pairs = ((earlier.tasks[old], later.tasks[new]) for new, old in matches.items())
        return all(identity(old) == identity(new) for old, new in pairs)

    # P6 keeps the Activity ID, but gives a copied project new unique IDs. Project does the opposite.
    is_p6 = earlier.rules is later.rules is Rules.P6
    lasting: Callable[[Task], object] = (lambda task: task.id) if is_p6 else (lambda task: task.uid)
    match_by(lambda _, task: None if lasting(task) is None else (lasting(task), _name(task)))
    match_by(lambda _, task: _name(task) or None)
    match_by(_outline, in_order=True)
    if is_p6 or is_kept(lasting):
        match_by(lambda _, task: lasting(task))
    match_by(lambda _, task: (task.id, _name(task)))
    if is_kept(lambda task: task.id):
        match_by(lambda _, task: None if lasting(task) is not None else task.id)
    return matches


def share_in_common(earlier: Plan, later: Plan, matches: Matches) -> float:
    """Of the smaller version's tasks, those with the same name in both. Any two plans share numbers."""
    same = sum(_name(earlier.tasks[old]) == _name(later.tasks[new]) for new, old in matches.items())
    return same / min(len(earlier.tasks), len(later.tasks))


def _grouped(plan: Plan, key: _Key, matched: Iterable[int]) -> dict[Hashable, list[int]]:
    taken = set(matched)
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for index, task in enumerate(plan.tasks):
        if index not in taken and (value := key(plan, task)) is not None:
            groups[value, index in plan.children].append(index)
    return groups


def _name(task: Task) -> str:
    return " ".join(task.name.casefold().split())


def _outline(plan: Plan, task: Task) -> tuple[str, ...] | None:
    """Its name and those of the summaries above it, which tell one floor's "Paint" from another's."""
    above = with_summaries_above(plan, plan.position[task.id])
    return tuple(_name(plan.tasks[index]) for index in above) if _name(task) else None
