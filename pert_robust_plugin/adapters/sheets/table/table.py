"""A task table within a grid: its header, the role of each column, and access to its cells."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from pert_robust_plugin.adapters.addresses import column_letters
from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, Uncalculated, UnknownLink, text_of
from pert_robust_plugin.adapters.sheets.files.grid import Grid
from pert_robust_plugin.adapters.sheets.grammar.dates import day_number, looks_like_date, split_range
from pert_robust_plugin.adapters.sheets.grammar.headers import LENGTHS, LINKS, Header
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.corrections import Corrections, locate
from pert_robust_plugin.adapters.sheets.table.known_layouts import NO_LAYOUT, KnownLayout
from pert_robust_plugin.model import Notice, PlanError, Remedy, list_some
from pert_robust_plugin.model.reading import Fate, Question, RowReading

Value = TypeVar("Value")

WHEN = ("start", "finish", "actual_start", "actual_finish", "deadline")
_ENDS = ("start", "finish")
_ROWS_OF_FIGURES = 2000
ERROR_VALUES = ("#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#N/A", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")


@dataclass
class Table:
    grid: Grid
    header_row: int | None
    """The header's last row."""
    titles: Sequence[str]
    headers: Sequence[Header]
    columns: dict[str, int] = field(default_factory=dict)
    """Role → column."""
    link_columns: dict[str, list[int]] = field(default_factory=dict)
    """Predecessors and successors may each spread over several columns."""
    result_columns: set[int] = field(default_factory=set)
    """Written by an earlier run, and never input."""
    rivals: dict[str, int] = field(default_factory=dict)
    """Role → a second column that fits it as well as the first, and holds other values."""
    link_details: dict[str, list[int]] = field(default_factory=dict)
    """Where each of several link columns has its own "link_type" or "lag": those, in the same order."""
    side_table: int | None = None
    """The ID column of a second table alongside, from which the estimates or the links may come."""
    corrections: Corrections = field(default_factory=Corrections)
    named: frozenset[str] = frozenset()
    """The roles whose columns the user gave."""
    layout: KnownLayout = NO_LAYOUT
    ignored: dict[int, str] = field(default_factory=dict)
    """Column → why no role may fall to it."""
    doubts: dict[int, str] = field(default_factory=dict)
    """Column → why it is not read, though it looks as if it matters."""
    name_columns: list[int] = field(default_factory=list)
    """From left to right, where names stand in several columns, as phases beside their tasks do."""
    day_columns: dict[str, int] = field(default_factory=dict)
    """The "start" and "finish" of a list with no links, where they are numbers such as "Week 3"."""
    fates: dict[int, RowReading] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    languages: frozenset[str] = frozenset({"en"})
    unit_note: str = ""
    """The unit in a remark above the table, such as "Times in weeks"."""
    notices: list[Notice] = field(default_factory=list)
    explained: set[int] = field(default_factory=set)
    """The rows that were passed over on no guess: the user or the row itself says what it is."""
    dispensable: dict[int, Container[int]] = field(default_factory=dict)
    """Column → the rows that can do without it, as their dates say when they run."""
    faults: dict[int, dict[int, PlanError]] = field(default_factory=dict)
    """Column → row → why that dispensable cell was taken as blank."""
    _samples: dict[int, list[Cell]] = field(default_factory=dict)

    @property
    def first_row(self) -> int:
        return 0 if self.header_row is None else self.header_row + 1

    @property
    def length_columns(self) -> list[int]:
        return [self.columns[role] for role in LENGTHS if role in self.columns]

    @property
    def all_link_columns(self) -> list[int]:
        return [column for role in LINKS for column in self.link_columns.get(role, ())]

    @property
    def read_columns(self) -> list[int]:
        details = (column for columns in self.link_details.values() for column in columns)
        return [*self.columns.values(), *self.all_link_columns, *details, *self.day_columns.values()]

    @property
    def unread_columns(self) -> list[int]:
        taken = {*self.read_columns, *self.result_columns, *self.ignored}
        return [column for column in range(self.side_table or len(self.titles)) if column not in taken]

    @property
    def has_lengths(self) -> bool:
        return bool(self.length_columns) or {"start", "finish"} <= {*self.columns, *self.day_columns}

    @property
    def has_links(self) -> bool:
        return bool(self.link_columns) or "from" in self.columns or "arrow" in self.columns

    @property
    def is_linked(self) -> bool:
        """Some task has a link: a column for links may be empty."""
        return any(map(self.sample, self.all_link_columns)) if self.link_columns else self.has_links

    @property
    def has_names(self) -> bool:
        """Beside the IDs."""
        return self.columns.get("name") not in (None, self.columns.get("id"))

    @property
    def date_columns(self) -> list[int]:
        """Those that say when a task runs."""
        return [self.columns[role] for role in WHEN if role in self.columns]

    @property
    def timed_columns(self) -> list[int]:
        return [*self.length_columns, *self.date_columns, *self.day_columns.values()]

    @property
    def is_dated(self) -> bool:
        starts = self.sample(self.columns["start"]) if "start" in self.columns else ()
        return any(looks_like_date(split_range(cell)[0]) for cell in starts)

    @property
    def is_schedule(self) -> bool:
        """Something says when the tasks run."""
        return self.has_links or self.is_dated or bool(self.day_columns)

    def has_date(self, row: int) -> bool:
        return any(looks_like_date(self.cell(row, role)) for role in WHEN if role in self.columns)

    def is_placed(self, row: int) -> bool:
        """It has a date, or the number of the day on which it starts."""
        return bool(day_number(self.cell(row, "start"))) if self.day_columns else self.has_date(row)

    def name(self, row: int) -> str:
        if name := self.text(row, "name"):
            return name
        others = (text_of(self.grid.rows[row][column]) for column in reversed(self.name_columns))
        return next(filter(None, others), "")

    def choice(self, role: str, column: int) -> str:
        """As the `column` option takes it. A lone letter would mean a header, if one is that letter."""
        letter = column_letters(column)
        return f"{role}={letter}" if locate(letter, self.titles) == [column] else f"{role}={letter}:{letter}"

    def label(self, column: int) -> str:
        """A column as the user knows it: 'Duration (column D)'."""
        if self.grid.row_labels:
            return self.titles[column] or "the index"
        letter = f"column {column_letters(column)}"
        return f"{self.titles[column]} ({letter})" if self.titles[column] else letter

    def sample(self, column: int) -> list[Cell]:
        if column not in self._samples:
            self._samples[column] = contents.sample(self.grid, self.first_row, column)
        return self._samples[column]

    def figures(self, columns: Sequence[int]) -> list[list[float]]:
        """These columns' numbers, from the first rows that have a plain number in each."""
        rows = self.grid.rows[self.first_row : self.first_row + _ROWS_OF_FIGURES]
        texts = ([text_of(row[column]) for column in columns] for row in rows)
        plain = (row for row in texts if all(contents.is_number(text) and "%" not in text for text in row))
        return [[float(text.replace(",", ".")) for text in row] for row in plain]

    def cell(self, row: int, role: str) -> Cell:
        columns = self.day_columns if role in self.day_columns else self.columns
        if role not in columns:
            return ""
        cell = self.grid.rows[row][columns[role]]
        return split_range(cell)[role == "finish"] if isinstance(cell, str) and role in _ENDS else cell

    def text(self, row: int, role: str) -> str:
        return text_of(self.cell(row, role))

    def parse(self, row: int, column: int, parser: Callable[[Cell], Value]) -> Value:
        """One cell through a parser, whose complaint gains the cell's address."""
        cell = self.grid.rows[row][column]
        try:
            if isinstance(cell, Uncalculated):
                raise CellError(
                    "the file holds a formula here, but not its result. "
                    "Open the file in Excel or LibreOffice, recalculate it and save it."
                )
            if cell in ERROR_VALUES:
                raise CellError(f"the formula gives the error {cell}. Correct it.")
            return parser(cell)
        except CellError as error:
            fault = self.grid.error(row, column, error.problem, *error.remedies)
            can_do_without = row in self.dispensable.get(column, ()) and not isinstance(error, UnknownLink)
        if not can_do_without:
            raise fault
        self.faults.setdefault(column, {})[row] = fault
        return parser("")

    def parse_column(self, rows: Iterable[int], column: int, parser: Callable[[Cell], Value]) -> list[Value]:
        """As `parse`, reading each distinct cell once."""
        known: dict[tuple[type, Cell], Value] = {}
        values = []
        for row in rows:
            cell = self.grid.rows[row][column]
            key = (type(cell), cell)
            value = known[key] if key in known else self.parse(row, column, parser)
            if column not in self.faults or row not in self.faults[column]:
                known[key] = value
            values.append(value)
        return values

    def warn(self, code: str, problem: str, tasks: Sequence[str] = (), *remedies: Remedy) -> None:
        """The IDs take the place of `{tasks}` in the message."""
        notice = Notice.of(code, problem.replace("{tasks}", list_some(tasks), 1), *remedies, tasks=tasks)
        if notice not in self.notices:
            self.notices.append(notice)

    def ask(self, text: str, option: str, choices: Sequence[str], taken: str, reason: str) -> None:
        self.questions.append(Question(text, option, tuple(dict.fromkeys((*choices, taken))), taken, reason))

    def pass_over(
        self, rows: Iterable[int], reason: str, fate: Fate = Fate.SKIPPED, *, is_sure: bool = False
    ) -> None:
        """Unless it `is_sure`, a warning will name those that might be tasks."""
        fates = {row: RowReading(row + 1, fate, reason=reason) for row in rows}
        self.fates |= fates
        if is_sure:
            self.explained.update(fates)
