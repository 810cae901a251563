"""The ways in which a cell may refer to a task: by ID however it is typed, or by name."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

from pert_robust_plugin.adapters.sheets.files.cells import CellError, fold, plain
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings

_PADDED = re.compile(r"0*(\d+)(?:[.,]0+|\.)?")
_LAST_PART = re.compile(r"(?:\d{1,9}|^[A-Z])$")
_LONGEST_RUN = 100
_LOOK_ALIKES = str.maketrans("авсенкмортх", "abcehkmoptx")


def _as_seen(text: str) -> str:
    """In any case, and whether a letter such as B was typed on a Latin or a Cyrillic keyboard."""
    return fold(text).translate(_LOOK_ALIKES)


def _loose(text: str) -> str:
    """0010 as 10, 2.0 as 2, and letters in any case. 5.10 stays apart from 5.1."""
    number = _PADDED.fullmatch(text)
    return number[1] if number else _as_seen(text)


def _code_in(task: str) -> str:
    """The B of "B - Pour the slab", "B Pour the slab", "Pour the slab (B)" or "Activity B"."""
    if " " not in task:
        return ""
    if leading := re.match(r"(\w{1,4})(?: ?[-–:.)]) ", task) or re.match(r"([A-Z]|[A-Z]+\d+) ", task):
        return leading[1]
    if trailing := re.search(r" \((\w{1,4})\)$", task):
        return trailing[1]
    word, _, code = task.partition(" ")
    return code if len(code) <= 4 and "task" in meanings("headers", word) else ""


class Names:
    def __init__(self, ids: Iterable[str], titles: Mapping[str, str] | None = None) -> None:
        """`titles` are the tasks' names, by ID."""
        self.position = {task: place for place, task in enumerate(ids) if task}
        self._titles = titles or {}

    @cached_property
    def _by_loose_form(self) -> dict[str, list[str]]:
        by_title: dict[str, list[str]] = {}
        for task, title in self._titles.items():
            # A name that is a bare number would turn a wrong ID into a wrong link.
            if title and not title.isdigit():
                by_title.setdefault(_as_seen(title), []).append(task)
        by_id: dict[str, list[str]] = {}
        for task in self.position:
            by_id.setdefault(_loose(task), []).append(task)
            if code := _code_in(task):
                by_title.setdefault(_loose(code), []).append(task)
        return by_title | by_id

    @cached_property
    def longest(self) -> int:
        return max(map(len, (*self.position, *self._titles.values())), default=0) + 4

    @cached_property
    def all_numbers(self) -> bool:
        return all(map(str.isdigit, self.position))

    @cached_property
    def dotted(self) -> bool:
        return any("." in task.rstrip(".") for task in self.position)

    @cached_property
    def _by_position(self) -> dict[int, str]:
        return {place: task for task, place in self.position.items()}

    def run(self, first: str, last: str) -> list[str]:
        """From one to the other, if all are of a series such as 5.1, 5.2 or A, B. Plain numbers are none."""
        places = range(self.position[first], self.position[last] + 1)
        if last.isdigit() or len(places) > _LONGEST_RUN:
            return []
        tasks = list(filter(None, map(self._by_position.get, places)))
        return tasks if len({_LAST_PART.sub("#", task) for task in tasks}) == 1 else []

    def find(self, text: str) -> str | None:
        if text in self.position:
            return text
        found = self._by_loose_form.get(_loose(plain(text)), ())
        if len(found) > 1:
            raise CellError(f'"{text}" could mean task {found[0]} or task {found[1]}. Write the exact ID.')
        return found[0] if found else None
