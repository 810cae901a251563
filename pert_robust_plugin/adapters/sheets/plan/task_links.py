"""A table's links: from predecessor and successor columns, from arrows, or from a sheet of their own."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from pert_robust_plugin.adapters.sheets.files.cells import (
    Cell,
    CellError,
    UnknownLink,
    plain,
    quoted,
    text_of,
)
from pert_robust_plugin.adapters.sheets.files.grid import Grid
from pert_robust_plugin.adapters.sheets.grammar.durations import Length, Units, parse_length
from pert_robust_plugin.adapters.sheets.grammar.headers import LINKS
from pert_robust_plugin.adapters.sheets.grammar.links import LinkGrammar, Reference, link_type
from pert_robust_plugin.adapters.sheets.grammar.task_references import Names
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing
from pert_robust_plugin.adapters.sheets.plan.arrows import arrow_links
from pert_robust_plugin.adapters.sheets.plan.calendars import day_of
from pert_robust_plugin.adapters.sheets.plan.entries import Entry
from pert_robust_plugin.adapters.sheets.plan.task_durations import column_units
from pert_robust_plugin.adapters.sheets.table.corrections import Corrections
from pert_robust_plugin.adapters.sheets.table.header_row import candidates
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Link, LinkType, Remedy, limits, list_some

_NO_LAG = Length(0.0)
_DETAILS = ("link_type", "lag")
_DELETED = re.compile(r"#REF\b!?")
_JOINTS = {"-": ("a range", "list every task in it"), "+": ("a lag", 'write it like "3FS+2 days"')}


@dataclass
class LinkReader:
    table: Table
    entries: Sequence[Entry]
    starts: Mapping[int, date]
    """By row."""
    units: Units
    drop_unknown: bool

    def __post_init__(self) -> None:
        self.titles = {entry.id: entry.name for entry in self.entries}
        self._names = Names(self.titles, self.titles)
        self._namesakes = {entry.key: entry for entry in self.entries if entry.key and entry.id != entry.key}
        self._rows = {entry.id: entry.row for entry in self.entries}
        self._dropped: dict[tuple[str, str], None] = {}
        self._words_for_none: set[str] = set()

    def read(self, owners: dict[int, str], link_table: Table | None) -> list[Link]:
        """`owners` gives the task to which each row's links belong."""
        if link_table is not None:
            links = list(self._from_columns(link_table, self._owners_in(link_table), "predecessors"))
        elif self.table.link_columns:
            links = self._from_both_sides(owners)
        else:
            links = arrow_links(self.table, owners) if self.table.has_links else []
        if self._dropped:
            pairs = list_some([f'"{unknown}" (at task {owner})' for owner, unknown in self._dropped])
            tasks = list(dict.fromkeys(owner for owner, _ in self._dropped))
            message = (
                f"Links to unknown tasks were dropped: {pairs}. The dates may be too early; correct them."
            )
            self.table.warn("unknown-links-dropped", message, tasks)
        return links

    def _from_both_sides(self, owners: dict[int, str]) -> list[Link]:
        before = list(self._from_columns(self.table, owners, "predecessors"))
        after = list(self._from_columns(self.table, owners, "successors"))
        if len(self.table.link_columns) == 1:
            return self._the_right_way_round(before + after)
        if not (before and after):
            return before + after
        # A successor column often repeats a link without its type and lag.
        pairs = {(link.predecessor, link.successor) for link in before}
        detailed = {link for link in after if link != Link(link.predecessor, link.successor)}
        extra = [link for link in after if (link.predecessor, link.successor) not in pairs]
        restated = {(link.predecessor, link.successor) for link in detailed}
        before = [
            link
            for link in before
            if link != Link(link.predecessor, link.successor)
            or (link.predecessor, link.successor) not in restated
        ]
        if extra and not self.table.layout.relations:
            self.table.warn(
                "link-columns-differ",
                "The successors of {tasks} are missing from the predecessor column. The links of both columns "
                "were used; correct the one that is wrong.",
                list(dict.fromkeys(link.predecessor for link in extra)),
            )
        return list(dict.fromkeys(before + extra + [link for link in after if link in detailed]))

    def _the_right_way_round(self, links: list[Link]) -> list[Link]:
        """ "Dependent tasks" is written for either side. The dates tell which, or else the order of the rows."""
        table = self.table
        (role, columns), *_ = table.link_columns.items()
        days = {
            entry.id: day_of(self.starts[entry.row]).toordinal()
            for entry in self.entries
            if entry.row in self.starts
        }
        for order, evidence in ((days, "the dates"), (self._names.position, "the order of the rows")):  # noqa: B007
            steps = [
                order[link.successor] - order[link.predecessor]
                for link in links
                if link.predecessor in order and link.successor in order
            ]
            if any(steps):
                break
        backward = sum(step < 0 for step in steps)
        other = LINKS[1 - LINKS.index(role)]
        is_open = other in table.headers[columns[0]].scores
        is_reversed = 2 * backward > len(steps) - steps.count(0)
        if role in table.named:
            return links
        choices = [table.choice(side, columns[0]) for side in (role, other)]
        if is_open and links:
            text = f"Does {table.label(columns[0])} name the tasks before or after?"
            table.ask(text, "column", choices, choices[is_reversed], f"going by {evidence}")
        if is_open and is_reversed:
            table.link_columns = {other: columns}
            return [replace(link, predecessor=link.successor, successor=link.predecessor) for link in links]
        if backward == len(links) > (0 if order is days else 2):
            table.warn(
                "links-point-up",
                f"With {table.label(columns[0])} read as {role}, every link runs against {evidence}.",
                (),
                Remedy(f"If it holds the {other}, use {{option}}.", "column", choices[1], tuple(choices)),
            )
        return links

    def _warn_of_joints(self, cells: Sequence[Cell]) -> None:
        """Only a cell such as "2-5-9" shows that dashes list tasks: "2-5" may be a range, and "2+5" a lag."""
        position = self._names.position
        texts = dict.fromkeys(plain(text_of(cell)) for cell in cells if isinstance(cell, str))
        for sign, (other, remedy) in _JOINTS.items():
            split = (
                re.split(rf" ?\{sign} ?", text) for text in texts if sign in text and text not in position
            )
            lists = [tasks for tasks in split if all(task in position for task in tasks)]
            doubtful = [
                tasks
                for tasks in lists
                if (position[tasks[1]] - position[tasks[0]] > 1 if sign == "-" else tasks[1].isdigit())
            ]
            if doubtful and all(len(tasks) == 2 for tasks in lists):
                message = f'"{sign.join(doubtful[0])}" was read as two tasks. If it is {other}, {remedy}.'
                self.table.warn("dash-as-separator" if sign == "-" else "plus-as-separator", message)

    def _from_columns(self, table: Table, owners: dict[int, str], role: str) -> Iterator[Link]:
        columns, rows = table.link_columns.get(role, []), table.grid.rows
        cells = [rows[row][column] for column in columns for row in owners]
        grammar = LinkGrammar(self._names, self.units, cells)
        if not grammar.lists_without_joints:
            self._warn_of_joints(cells)
        groups = _link_groups(table, role)
        count = 0
        for row, owner in owners.items() if columns else ():
            parser = partial(self._references, grammar, owner, role)
            references: list[Reference] = []
            for group, details in groups:
                found = [link for c in group if rows[row][c] != "" for link in table.parse(row, c, parser)]
                for detail, column in details.items() if found else ():
                    found = table.parse(row, column, partial(self._with_detail, table, detail, column, found))
                references += found
            if (count := count + len(references)) > limits.LINKS:
                limits.refuse_above(limits.LINKS, count, "links", table.grid.title, "Split the plan.")
            for task, known, kind, lag, share in dict.fromkeys(references):
                if known:
                    ends = (task, owner) if role == "predecessors" else (owner, task)
                    minutes, elapsed = lag or _NO_LAG
                    yield Link(*ends, kind or LinkType.FS, minutes, share, elapsed)

    def _references(self, grammar: LinkGrammar, owner: str, role: str, cell: Cell) -> list[Reference]:
        if words := self.table.layout.relations.get(role):
            cell = ",".join(re.findall(rf"(?:{'|'.join(words)}) #(\d+)", text_of(cell), re.IGNORECASE))
        verb = "follows" if role == "predecessors" else "leads to"
        if isinstance(cell, str) and _DELETED.search(cell):
            # What Smartsheet leaves of a link to a deleted row. Dates stand in for it, as for any formula's error.
            self._unknown(owner, verb, "#REF", is_dispensable=self._is_placed(owner))
            cell = _DELETED.sub("", cell)
        references = grammar.parse(cell, owner)
        for reference in references:
            if self._namesakes:
                self._refuse_namesakes(reference.task)
            if reference.task == owner:
                raise CellError("the task is linked to itself. Correct the cell.")
            if not reference.known and not self._means_none(owner, role, text_of(cell), references):
                self._unknown(owner, verb, reference.task)
        return references

    def _refuse_namesakes(self, task: str) -> None:
        if second := self._namesakes.get(task):
            first = self.entries[self._names.position[task]]
            both = " and ".join(
                f"{quoted(own.name or task)} ({self.table.grid.row_name(own.row)})" for own in (first, second)
            )
            raise CellError(
                f"the link to {quoted(task)} is unclear: {both} have the same ID. Give each task its own."
            )

    def _means_none(self, owner: str, role: str, text: str, references: list[Reference]) -> bool:
        """A word that names no task, where the first task's predecessors stand, is the list's own "none"."""
        is_outermost = self._names.position[owner] == (0 if role == "predecessors" else len(self.titles) - 1)
        is_like_an_id = re.search(r"\d|^[^\WXx]{1,2}$", text) or any(link.known for link in references)
        if is_outermost and not is_like_an_id and text not in self._words_for_none:
            self._words_for_none.add(text)
            message = f"{quoted(text)} names no task, and was read as no link. If it is one, add its task."
            self.table.warn("no-link-guessed", message)
        return text in self._words_for_none

    def _is_placed(self, task: str) -> bool:
        """Its own dates say when it runs, so it can do without a link."""
        placed = self.table.dispensable.get(min(self.table.all_link_columns, default=-1), ())
        return self._rows.get(task, -1) in placed

    def _unknown(self, owner: str, verb: str, task: str, *, is_dispensable: bool = False) -> None:
        if not (self.drop_unknown or is_dispensable):
            name = self.titles.get(owner, owner)
            label = f'{owner} "{name}"' if name not in ("", owner) else owner
            raise UnknownLink(
                f"task {label} {verb} {quoted(task)}, but no task has that ID.",
                Remedy("Correct the cell, or use {option} to go on without the link.", "drop_unknown_links"),
            )
        self._dropped[owner, task] = None

    def _with_detail(
        self, table: Table, role: str, column: int, links: list[Reference], cell: Cell
    ) -> list[Reference]:
        """A type or a lag from a column of its own: one for all of the links, or one for each."""
        parts = zip(links, _one_each(cell, len(links)), strict=True)
        if role == "link_type":
            return [self._typed(link, part) for link, part in parts]
        units = column_units(table, column, self.units)
        return [self._lagged(units, link, part) for link, part in parts]

    def _typed(self, reference: Reference, cell: Cell) -> Reference:
        text = text_of(cell)
        if is_nothing(text):
            return reference
        if kind := link_type(text, self.units.languages) if not re.search(r"\d", text) else None:
            return reference._replace(type=reference.type or kind)
        read = LinkGrammar(Names(["1"]), self.units).parse(f"1 {text}")
        if len(read) != 1 or read[0].type is None:
            raise CellError(f"{quoted(cell)} is not a link type. Write FS, SS, FF or SF.")
        return read[0]._replace(task=reference.task, known=reference.known)

    def _lagged(self, units: Units, reference: Reference, cell: Cell) -> Reference:
        text = plain(text_of(cell))
        if is_nothing(text):
            return reference
        sign, size = (-1, text[1:]) if text.startswith("-") else (1, text)
        if size.endswith("%"):
            share = parse_length(size.rstrip("e%"), Units("minute", decimal=self.units.decimal)) or _NO_LAG
            return reference._replace(lag=Length(0.0, "e%" in size), lag_share=sign * share.minutes / 100)
        lag = parse_length(abs(cell) if isinstance(cell, float) else size, units) or _NO_LAG
        return reference._replace(lag=Length(sign * lag.minutes, lag.elapsed)) if lag.minutes else reference

    def _owners_in(self, link_table: Table) -> dict[int, str]:
        column = link_table.link_columns.get("successors", [link_table.columns.get("id", 0)])[0]

        def owner(cell: Cell) -> str:
            task = self._names.find(text_of(cell))
            if task is None and text_of(cell):
                self._unknown("in the list of links", "is", text_of(cell))
            self._refuse_namesakes(task or "")
            return task or ""

        rows = range(link_table.first_row, len(link_table.grid.rows))
        return {row: task for row in rows if (task := link_table.parse(row, column, owner))}


def _link_groups(table: Table, role: str) -> list[tuple[list[int], dict[str, int]]]:
    """The link columns that share a type and a lag, with the columns of those."""
    columns = table.link_columns.get(role, [])
    if role == "successors" and "predecessors" in table.link_columns:
        return [(columns, {})]
    shared = {detail: table.columns[detail] for detail in _DETAILS if detail in table.columns}
    if not table.link_details:
        return [(columns, shared)]
    return [
        ([column], shared | {detail: own[place] for detail, own in table.link_details.items()})
        for place, column in enumerate(columns)
    ]


def _one_each(cell: Cell, count: int) -> Sequence[Cell]:
    parts = re.split(r"[;/\n]" if ";" in str(cell) else r"[,/\n]", cell) if isinstance(cell, str) else [cell]
    if count == 1 or len(parts) == 1 or is_nothing(text_of(cell)):
        return [cell] * count
    if len(parts) != count:
        raise CellError(
            f"there are {len(parts)} values here for {count} links. Give one, or one for each link."
        )
    return parts


def find_link_table(grids: Sequence[Grid]) -> Table | None:
    """A sheet with a row per link, such as TASKPRED in P6's export. One with dates or durations is another plan."""
    for grid in grids:
        tables: list[Table] = []
        for table in candidates(grid, Corrections()):
            if table.has_lengths or table.date_columns:
                tables = []
                break
            tables.append(table)
        for table in tables:
            if "predecessors" in table.link_columns and (
                "successors" in table.link_columns or "id" in table.columns
            ):
                # P6 heads its columns twice: with their codes, and then in words.
                below = (
                    own for own in tables if own.header_row == table.first_row and len(own.link_columns) > 1
                )
                return next(below, table)
    return None
