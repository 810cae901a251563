"""Which tasks are summaries: by outline level, parent column, WBS code, indent or row grouping."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, fold, quoted, text_of
from pert_robust_plugin.adapters.sheets.grammar.headers import SURE
from pert_robust_plugin.adapters.sheets.grammar.task_references import Names
from pert_robust_plugin.adapters.sheets.plan.nesting import Parents, by_code, by_depth
from pert_robust_plugin.adapters.sheets.plan.outline_evidence import OutlineEvidence
from pert_robust_plugin.adapters.sheets.plan.outline_guesses import OutlineGuesses
from pert_robust_plugin.adapters.sheets.plan.phases import (
    Days,
    covers,
)
from pert_robust_plugin.adapters.sheets.table import contents

_LEADING_CODE = re.compile(r"(\d{1,3}(?:[._]\d{1,3})*)(?:\.? |[.、](?=[^\W\d]))")
_NUMBERED_NAME = re.compile(r"[^.,]*(?:\.\d+)*\.?")
_JOINED_NUMBERS = re.compile(r"\d+(?:[-_]\d+)+")
_DATES = "the rows' dates, durations and looks"
_MARGIN = re.compile(r"[\s\u200b]*")


class Outline:
    def __init__(self, evidence: OutlineEvidence) -> None:
        self.evidence, self.guesses = evidence, OutlineGuesses(evidence)
        self.table, self.entries, self.rows, self.ids = (
            evidence.table,
            evidence.entries,
            evidence.rows,
            evidence.ids,
        )
        self._coded: set[int] = set()

    def read(self) -> str:
        """Gives the entries their parents, and returns the name of what showed the outline."""
        parents, sign = next(((parents, sign) for parents, sign in self._signs() if parents), ({}, ""))
        columns = self.table.columns
        if sign not in ("", _DATES) and columns.keys().isdisjoint(("outline_level", "parent", "summary")):
            parents |= self.guesses.further_phases(parents, self._coded)
        if columns.keys().isdisjoint(("outline_level", "parent", "summary")):
            self.guesses.warn_of_headings(parents)
        for place, above in parents.items():
            self.entries[place].parent = self.entries[above]
        return sign

    def _signs(self) -> Iterator[tuple[Parents, str]]:
        """What the list states comes first, and ends the search even if it says that there is no outline."""
        table, columns = self.table, self.table.columns
        if (column := columns.get("outline_level")) is not None:
            yield self._by_level(column), table.label(column)
            if self._is_stated("outline_level"):
                return
        if (column := columns.get("parent")) is not None:
            yield self._by_parent_column(column), table.label(column)
            if table.layout.name:
                return
        for column in self._code_columns():
            by_codes = self._by_codes(column)
            if by_codes and len(set(depths := [self._indent(row, column) for row in self.rows]) - {None}) > 2:
                # An export that indents its codes shows the depth by that; the codes may only look nested.
                yield (
                    self.evidence.borne_out(by_depth(depths), check_size=False),
                    f"the indents of {table.label(column)}",
                )
            yield by_codes, table.label(column)
        column = columns.get("summary")
        marks = [
            column is not None and contents.marks_summary(table.grid.rows[row][column]) for row in self.rows
        ]
        is_stated = column is not None and self._is_stated("summary")
        marked = {place for place, mark in enumerate(marks) if mark}
        for parents, sign in self._looks():
            # Where a column says which rows are summaries, their looks count only if they say much the same.
            if not is_stated or 2 * len(marked.intersection(parents.values())) >= len(marked):
                yield parents, sign
        if column is not None and (marked or is_stated):
            by_dates = self.guesses.by_dates() if marked else {}
            is_same = set(by_dates.values()) == marked
            yield self.evidence.announced(by_dates if is_same else self._by_marks(marks)), table.label(column)
        else:
            yield self.evidence.announced(self.guesses.by_dates()), _DATES

    def _looks(self) -> Iterator[tuple[Parents, str]]:
        table, columns = self.table, self.table.columns
        for column in dict.fromkeys(columns[role] for role in ("name", "id") if role in columns):
            cells = (table.grid.rows[row][column] for row in self.rows)
            if table.grid.indents or any(isinstance(cell, str) and cell[:1].isspace() for cell in cells):
                depths = [self._indent(row, column) for row in self.rows]
                if not self._are_stray_spaces(depths):
                    yield self.evidence.borne_out(by_depth(depths)), f"the indents of {table.label(column)}"
        yield self.evidence.borne_out(self._by_name_columns()), "the columns of the names"
        levels = [table.grid.row_levels.get(row, 0) for row in self.rows]
        if table.grid.groups_are_outline:
            yield self.evidence.borne_out(by_depth(levels)), "the grouping of rows"
        elif not levels[0] and 2 * levels.count(0) <= len(levels) and any(self.evidence.spans):
            yield self.evidence.borne_out(by_depth(levels), whole=True), "the grouping of rows"
        if any(self.evidence.spans) and 2 * self._codes_in_names.count("") <= len(self.rows):
            yield (
                self.evidence.borne_out(by_code(self._codes_in_names), not self.evidence.dates["finish"]),
                "the numbers in the names",
            )

    @cached_property
    def _codes_in_names(self) -> list[str]:
        numbered = (_LEADING_CODE.match(entry.name) for entry in self.entries)
        return [code[1].replace("_", ".") if code else "" for code in numbered]

    def _are_stray_spaces(self, depths: Sequence[int | None]) -> bool:
        """In an outline, most rows are indented. One space before some names is a slip of the hand."""
        return set(depths) <= {None, 0, 1} and 2 * depths.count(1) < len(depths)

    def _is_stated(self, role: str) -> bool:
        table = self.table
        return role in table.named or table.headers[table.columns[role]].scores.get(role, 0) >= SURE

    def _code_columns(self) -> list[int]:
        table = self.table
        roles = ("id",) if table.layout.flat_wbs else ("wbs", "id")
        before_names = max([table.columns.get("name", 0), *table.name_columns])
        unheaded = [
            c
            for c in table.unread_columns
            if c < before_names and (not table.titles[c] or any(self.evidence.spans))
        ]
        return list(
            dict.fromkeys([*(table.columns[role] for role in roles if role in table.columns), *unheaded[:3]])
        )

    def _by_codes(self, column: int) -> Parents:
        table = self.table
        codes = [text_of(table.grid.rows[row][column]) for row in self.rows]
        if column == table.columns.get("name"):
            # "Paint, second coat" is not below "Paint".
            codes = [code if _NUMBERED_NAME.fullmatch(code) else "" for code in codes]
        if not table.has_links:
            codes = [re.sub("[-_]", ".", code) if _JOINED_NUMBERS.fullmatch(code) else code for code in codes]
        if table.titles[column] and column not in table.columns.values():
            # Under some other header, only numbers are taken for codes.
            codes = [code if code.replace(".", "").isdigit() else "" for code in codes]
        parents = by_code(codes) and by_code(
            [a or b for a, b in zip(codes, self._codes_in_names, strict=True)]
        )
        if parents:
            self._coded = {place for place, code in enumerate(codes) if code[:1] in set("123456789")}
        # Of dated rows, the codes are as good as a WBS: their durations are seldom kept in step.
        return self.evidence.borne_out(
            parents, check_size=column != table.columns.get("wbs") and not self.evidence.dates["finish"]
        )

    def _by_name_columns(self) -> Parents:
        """A row is below the one whose names its own go on from. A blank to their left repeats the name above."""
        cells, columns = self.table.grid.rows, self.table.name_columns
        parents: Parents = {}
        places: dict[tuple[Cell, ...], int] = {}
        path: tuple[Cell, ...] = ()
        for place, row in enumerate(self.rows if columns else ()):
            names = [cells[row][column] for column in columns]
            if not (used := [level for level, name in enumerate(names) if name != ""]):
                continue
            path = (*(*path, *[""] * len(names))[: used[0]], *names[used[0] : used[-1] + 1])
            starts = (path[:size] for size in reversed(range(1, len(path))))
            if (above := next((places[start] for start in starts if start in places), None)) is not None:
                parents[place] = above
            places = {own: other for own, other in places.items() if own == path[: len(own)]} | {path: place}
        return parents

    def _by_marks(self, marks: list[bool]) -> Parents:
        """A row marked as a summary holds the rows up to the next; several in a row are nested."""
        depths = accumulate(reversed(marks), lambda below, mark: below - 1 if mark else 0, initial=0)
        return self.evidence.borne_out(
            by_depth(list(depths)[:0:-1]), check_size=not self._is_stated("summary")
        )

    def _by_level(self, column: int) -> Parents:
        levels = self.table.parse_column(self.rows, column, _level)
        if parents := self._by_levels_of_summaries(levels):
            return parents
        if self._is_stated("outline_level"):
            return by_depth(levels)
        # A bare "Level" may be a priority, or a task's rank in the network, which rises along every link.
        level = dict(zip(self.ids, levels, strict=True))
        is_rank = self.evidence.links and all(
            (level[a] or 0) < (level[b] or 0) for a, b in self.evidence.linked_pairs
        )
        return {} if is_rank else self.evidence.borne_out(by_depth(levels), whole=True)

    def _by_levels_of_summaries(self, levels: Sequence[int | None]) -> Parents:
        """A blank may repeat the level above, or only summaries may have one. Then their dates cover the blanks."""
        parents = by_depth([math.inf if level is None else level for level in levels])
        guessed = {place: above for place, above in parents.items() if levels[place] is None}
        below: dict[int, list[Days | None]] = {}
        for place, above in guessed.items():
            below.setdefault(above, []).append(self.evidence.spans[place])
        if not below or not all(
            (span := self.evidence.spans[a]) and covers(span, own) for a, own in below.items()
        ):
            return {}
        self.evidence.announced(guessed)
        return parents

    def _indent(self, row: int, column: int) -> int | None:
        cell = self.table.grid.rows[row][column]
        if not text_of(cell):
            return None
        margin = _MARGIN.match(cell) if isinstance(cell, str) else None
        return 3 * self.table.grid.indents.get((row, column), 0) + (
            len(margin[0].expandtabs(4)) if margin else 0
        )

    def _by_parent_column(self, column: int) -> Parents:
        """It may give an ID, a unique ID or a name. Of namesakes, the nearest above is meant."""
        table, names = self.table, Names(self.ids)
        known = [
            {fold(label) for label in (entry.name, table.text(entry.row, "uid")) if label}
            for entry in self.entries
        ]
        nearest = {label: place for place in reversed(range(len(known))) for label in known[place]}
        parents = {}
        for place, cell in enumerate(table.parse_column(self.rows, column, text_of)):
            numbered = re.match(r"(?:\w+ )?#(\d+)", cell)
            task = names.find(numbered[1] if numbered else cell) if contents.filled(cell) else None
            is_name = task is not None and self.entries[names.position[task]].name == cell
            above = names.position[task] if task and not is_name else nearest.get(fold(cell))
            if above is not None and above != place:
                parents[place] = above
            nearest |= dict.fromkeys(known[place], place)
        return self.evidence.borne_out(parents, check_size=False)


def _level(cell: Cell) -> int | None:
    if contents.filled(cell) and not contents.is_whole(cell):
        raise CellError(f"{quoted(cell)} is not an outline level. Write a whole number.")
    return int(float(text_of(cell))) if contents.filled(cell) else None
