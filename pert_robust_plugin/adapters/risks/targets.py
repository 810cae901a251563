"""The tasks that a cell of a register names: by ID, name, summary, WBS code or unique ID."""

import re
from functools import cached_property

from pert_robust_plugin.adapters.risks.words import meaning_of
from pert_robust_plugin.adapters.sheets.files.cells import CellError, fold, plain, quoted
from pert_robust_plugin.adapters.sheets.grammar.task_references import Names
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing
from pert_robust_plugin.model import Plan
from pert_robust_plugin.model.groups import WbsCodes, tasks_below

_KIND = re.compile(r"(wbs|uid)\b:?\s*(.+)", re.IGNORECASE)
_BETWEEN = re.compile(r"(\s*[,;|&+/]\s*|\s+(?:and|und|et|y|e|en)\s+)")
_RANGE = re.compile(r"(.+?)\s*(?:-|\.\.+|\bto\b)\s*(.+)")
_PARTS_OF_A_NAME = 6


class Targets:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._names = Names(plan.position, {task.id: task.name for task in plan.tasks})
        self._wbs = WbsCodes(plan)

    def named_in(self, text: str) -> tuple[list[int], bool]:
        """Their positions, none for the project's finish; and whether one word stood for several of them."""
        kind = ""
        if (prefixed := _KIND.fullmatch(text)) and self._one(text, "") is None:
            kind, text = prefixed[1].lower(), prefixed[2]
        if self._one(text, kind) is None:
            if (is_nothing(text) and text != "*") or meaning_of("values", text) == "the_finish":
                return [], False
            if text == "*" or meaning_of("values", text) == "every_task":
                return list(self._plan.working), True
        groups = self._list(plain(text), kind)
        below = [tasks_below(self._plan, group) for group in groups]
        is_group = any(len(own) > 1 for own in below)
        return sorted({index for own in below for index in own}), is_group

    def _list(self, text: str, kind: str) -> list[list[int]]:
        """A name may hold a comma or an "and", so the longest run of parts that names something is taken."""
        pieces, groups = _BETWEEN.split(text), []
        while pieces:
            for length in range(min(len(pieces), 2 * _PARTS_OF_A_NAME - 1), 0, -2):
                part = "".join(pieces[:length])
                # To `Names`, "3,0" is 3.
                if not (length > 1 and re.fullmatch(r"[\d,]+", part)) and (found := self._one(part, kind)):
                    groups.append(found)
                    break
            else:
                groups += self._several(pieces[0], kind) if pieces[0] else []
            pieces = pieces[length + 1 :]
        return groups

    def _several(self, text: str, kind: str) -> list[list[int]]:
        """A range such as "3-5", "3 Pour the slab", or IDs with only spaces between them."""
        ends = _RANGE.fullmatch(text)
        first, last = (self._one(ends[1], kind), self._one(ends[2], kind)) if ends else (None, None)
        if first and last and first[0] <= last[0]:
            between = range(first[0], max(tasks_below(self._plan, last)) + 1)
            return [[index] for index in between if index not in self._plan.children]
        word, _, rest = text.partition(" ")
        found = self._one(word.rstrip(":."), kind)
        if found and fold(self._plan.tasks[found[0]].name) == fold(rest.strip('-: "()')):
            return [found]
        each = [self._one(own, kind) for own in text.split()]
        if len(each) > 1 and all(each):
            return [own for own in each if own]
        what = {"wbs": "with the WBS code", "uid": "with the unique ID"}.get(
            kind, "with the ID, name or WBS code"
        )
        raise CellError(f"{self._plan.source} has no task {what} {quoted(text)}. Correct the cell.")

    @cached_property
    def _by_uid(self) -> dict[str, int]:
        return {str(task.uid): index for index, task in enumerate(self._plan.tasks) if task.uid is not None}

    def _one(self, text: str, kind: str) -> list[int] | None:
        plan = self._plan
        if kind == "uid":
            return [self._by_uid[text]] if text in self._by_uid else None
        if kind == "wbs" and (coded := self._wbs.tasks_in(text)):
            return coded
        # Where the plan has WBS codes, an ID that looks like one is another task.
        if not (kind == "wbs" and self._wbs.are_given and text.isdigit()) and (
            task_id := self._names.find(text)
        ):
            return [plan.position[task_id]]
        coded = self._wbs.tasks_in(text) if not text.isdigit() else []
        return coded or None
