"""Overruns for groups of tasks: which tasks each rule takes."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NoReturn

from pert_robust_plugin.model import Plan, PlanError, Remedy, count_of, list_some
from pert_robust_plugin.model.groups import WbsCodes, tasks_below
from pert_robust_plugin.model.intervals import has_estimate

_OPTION = "overrun_for"


@dataclass(frozen=True)
class OverrunRule:
    what: str
    overrun: float
    meaning: str
    """What the words were taken for, such as 'resource "Roofers"'."""
    tasks: int
    """How many it took."""
    estimated: int
    """How many more it matched, which keep their own estimates."""


@dataclass(frozen=True)
class _Match:
    kind: str
    """The prefix that asks for this reading alone."""
    meaning: str
    tasks: frozenset[int]
    is_one_task: bool = False


def overruns_by_rule(
    plan: Plan, rules: Mapping[str, float], remaining: Collection[int]
) -> tuple[dict[int, float], tuple[OverrunRule, ...]]:
    """By position, for the `remaining` tasks. The last rule wins, except over an earlier one for part of its group.

    A task's own estimate is better than a rule for a group, and gives way only to one that names the task.
    """
    estimated = {index for index in remaining if has_estimate(plan.tasks[index])}
    matches = {what: _match(plan, what) or _refuse_unmatched(plan, what) for what in rules}
    taken: dict[int, str] = {}
    for what, match in matches.items():
        if not (tasks := _can_take(plan, match, remaining)):
            raise _takes_none(plan, what, match, bool(match.tasks & estimated))
        narrower = {earlier for earlier in set(taken.values()) if matches[earlier].tasks < match.tasks}
        taken |= {index: what for index in tasks if taken.get(index) not in narrower}
    counts = Counter(taken.values())
    outcomes = tuple(
        OverrunRule(
            what, rules[what], match.meaning, counts[what], len((match.tasks & estimated) - taken.keys())
        )
        for what, match in matches.items()
    )
    return {index: rules[what] for index, what in taken.items()}, outcomes


def tasks_for_rule(plan: Plan, what: str) -> set[int]:
    """Those that the rule could take, finished or not. Empty too if nothing in the plan matches it."""
    match = _match(plan, what)
    return _can_take(plan, match, plan.working) if match else set()


def _can_take(plan: Plan, match: _Match, remaining: Collection[int]) -> set[int]:
    return {
        index
        for index in match.tasks.intersection(remaining)
        if (match.is_one_task if has_estimate(plan.tasks[index]) else plan.durations[index])
    }


def _match(plan: Plan, what: str) -> _Match | None:
    finder = _Finder(plan)
    for readings in (finder.prefixed, finder.exact, finder.by_name, finder.in_any_field, finder.by_word):
        found = {match.tasks: match for match in reversed(list(readings(what))) if match.tasks}
        if len(found) > 1:
            meanings = [
                f"{own.meaning} ({count_of(len(own.tasks), 'task')})" for own in reversed(found.values())
            ]
            choices = tuple(f"{own.kind}:{what}" for own in reversed(found.values()))
            raise PlanError(
                f'{plan.source}: "{what}" could mean {" or ".join(meanings)}.',
                Remedy("Say which, as in {option}.", _OPTION, f"{choices[0]}=50%"),
            )
        if found:
            return next(iter(found.values()))
    return None


def _refuse_unmatched(plan: Plan, what: str) -> NoReturn:
    fields = list_some([f'"{name}"' for name in sorted(_Finder(plan).fields)], 12)
    raise PlanError(
        f'{plan.source}: no task, summary, resource, WBS code or value in a column matches "{what}".'
        + (f" The columns are {fields}." if fields else ""),
        Remedy("Correct {option}; * stands for any text.", _OPTION),
    )


def _takes_none(plan: Plan, what: str, match: _Match, are_estimated: bool) -> PlanError:
    why = (
        "have estimates of their own, which a rule for a group leaves alone"
        if are_estimated
        else "are finished, inactive or take no time"
    )
    return PlanError(
        f'{plan.source}: the rule for "{what}" takes no task, because those of {match.meaning} {why}.',
        Remedy("Correct {option}, or leave that rule out.", _OPTION),
    )


def _folded(value: object) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value)
    return " ".join(text.casefold().split())


def _matcher(pattern: str) -> Callable[[object], bool]:
    wanted = _folded(pattern)
    glob = wanted.replace("[", "[[]") if re.search(r"[*?]", wanted) else None
    return lambda value: (text := _folded(value)) == wanted or bool(glob and text and fnmatchcase(text, glob))


class _Finder:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.fields = list(
            dict.fromkeys(name for task in plan.tasks[:1] + plan.tasks[-1:] for name in task.fields or ())
        )

    def prefixed(self, what: str) -> Iterator[_Match]:
        """As in "resource:Roofers" or "Phase=Civil"."""
        kinds = {
            "id": self._id,
            "summary": self._summary,
            "task": self._task,
            "resource": self._resource,
            "wbs": self._wbs,
            "name": self._name,
        }
        for sign in re.finditer("[:=]", what):
            kind, value = _folded(what[: sign.start()]), what[sign.end() :].strip()
            fields = [self._field(name, value) for name in self.fields if _folded(name) == kind]
            if matches := [
                own for own in ([kinds[kind](value)] if kind in kinds else []) + fields if own.tasks
            ]:
                yield matches[0]
                return

    def exact(self, what: str) -> Iterator[_Match]:
        if (by_id := self._id(what)).tasks:
            yield by_id
        elif not re.search(r"[*?]", what):
            yield from (self._summary(what), self._task(what), self._resource(what), self._wbs(what))

    def by_name(self, what: str) -> Iterator[_Match]:
        named = self._name(what)
        yield next((own for own in (named, self._summary(what), self._resource(what)) if own.tasks), named)

    def in_any_field(self, what: str) -> Iterator[_Match]:
        # A bare number is a mistyped ID far more often than a duration to look for.
        if not re.fullmatch(r"[\d.,]+", what):
            yield from (self._field(name, what) for name in self.fields)

    def by_word(self, what: str) -> Iterator[_Match]:
        word = re.compile(rf"(?<!\w){re.escape(_folded(what))}(?!\w)")
        if not re.fullmatch(r"[\d.,]+", what):
            tasks = [
                index for index in self.plan.working if word.search(_folded(self.plan.tasks[index].name))
            ]
            yield _Match("name", f'the names with "{what}"', frozenset(tasks))

    def _id(self, what: str) -> _Match:
        index = self.plan.position.get(what)
        if index is None:
            return _Match("id", "", frozenset())
        is_task = index not in self.plan.children
        meaning = f"{'task' if is_task else 'the summary'} {self.plan.tasks[index].label}"
        return _Match("id", meaning, frozenset(tasks_below(self.plan, [index])), is_task)

    def _summary(self, what: str) -> _Match:
        fits, tasks = _matcher(what), self.plan.tasks
        found = [index for index in self.plan.children if fits(tasks[index].name) or tasks[index].id == what]
        return _Match("summary", f'the summary "{what}"', frozenset(tasks_below(self.plan, found)))

    def _task(self, what: str) -> _Match:
        found = self._name(what).tasks
        return _Match("task", f'the task "{what}"', found, len(found) == 1) if found else self._id(what)

    def _name(self, what: str) -> _Match:
        fits = _matcher(what)
        tasks = frozenset(index for index in self.plan.working if fits(self.plan.tasks[index].name))
        return _Match("name", f'the names like "{what}"', tasks)

    def _resource(self, what: str) -> _Match:
        fits, tasks = _matcher(what), enumerate(self.plan.tasks)
        found = [index for index, task in tasks if any(fits(own.resource) for own in task.assignments)]
        return _Match("resource", f'the resource "{what}"', frozenset(tasks_below(self.plan, found)))

    def _wbs(self, what: str) -> _Match:
        return _Match(
            "wbs", f"WBS {what}", frozenset(tasks_below(self.plan, WbsCodes(self.plan).tasks_in(what)))
        )

    def _field(self, name: str, value: str) -> _Match:
        fits, tasks = _matcher(value), enumerate(self.plan.tasks)
        own = {index: task.fields.get(name) for index, task in tasks if task.fields}
        found = [index for index, cell in own.items() if fits(cell)]
        # A task with no value of its own has its summary's.
        below = [
            index
            for index in tasks_below(self.plan, found)
            if fits(own.get(index)) or not _folded(own.get(index))
        ]
        return _Match(name, f'"{value}" in {name}', frozenset(below))
