"""Which rows below the header are the table, and which are totals, notes or another table."""

import re
from functools import cached_property
from itertools import dropwhile

from pert_robust_plugin.adapters.sheets.files.cells import CellError, fold, text_of
from pert_robust_plugin.adapters.sheets.grammar.dates import looks_like_date
from pert_robust_plugin.adapters.sheets.grammar.durations import Units
from pert_robust_plugin.adapters.sheets.grammar.headers import SURE, read_header, senses_of
from pert_robust_plugin.adapters.sheets.grammar.links import LinkGrammar
from pert_robust_plugin.adapters.sheets.grammar.task_references import Names
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import means, words_of
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.row_checks import check_field_counts, check_side_table
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import limits
from pert_robust_plugin.model.reading import Fate

_TOTAL, _SPARE = "a total", "the template's spare rows"
_ROWS_AHEAD = 12
_CODE = re.compile(r"\S*\d\S*|\S{1,2}|[^\sa-z]{3}|\w+ \w?\d*")
_UNSPACED_WORD = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff]{2}")
"""In Thai, Japanese and Chinese, a name that is short or has a digit is no code."""


def used_rows(table: Table) -> list[int]:
    """The rows below the header with anything in the table's columns but a ruled line."""
    last = max(*table.read_columns, *table.name_columns, 0) + 1
    rows = [
        number
        for number, row in enumerate(table.grid.rows)
        if number >= table.first_row and any(cell != "" and text_of(cell).strip("-=:") for cell in row[:last])
    ]
    limits.refuse_above(limits.TASKS, len(rows), "tasks", table.grid.title, "Split the plan.")
    if rows and _numbers_the_columns(table, rows[0]):
        table.pass_over([rows.pop(0)], "it numbers the columns", Fate.HEADING, is_sure=True)
    if table.corrections.skipped_rows:
        table.pass_over(filter(table.corrections.skips, rows), "left out by an option", is_sure=True)
    return [row for row in rows if row not in table.fates]


def _numbers_the_columns(table: Table, row: int) -> bool:
    """Forms have "1, 2, 3, 4" under the header. A task with such figures has an ID like those below it."""
    cells = [text_of(cell).strip("()-") for cell in table.grid.rows[row][: max(table.read_columns) + 1]]
    figures = list(dropwhile(lambda text: not text, cells))
    if len(figures) < 3 or figures != [str(number + 1) for number in range(len(figures))]:
        return False
    keys = [table.sample(table.columns[role]) for role in ("id", "wbs", "name") if role in table.columns]
    pairs = [(text_of(key[0]).strip("()-"), text_of(key[1])) for key in keys if len(key) > 1]
    return any(below == own or not below.isdigit() for own, below in pairs)


def task_rows(table: Table, keys: dict[int, str], units: Units) -> list[int]:
    """The table ends with the last row that is plainly a task. Whatever stands above that is read strictly."""
    rows = _without_overview(table, _Rows(table, keys, units).select(), keys)
    check_field_counts(table, rows)
    check_side_table(table, rows, keys)
    return rows


def _without_overview(table: Table, rows: list[int], keys: dict[int, str]) -> list[int]:
    """An overview lists the phases, and each is listed again, with its dates, at the top of its own table."""

    def said(row: int) -> tuple[str, ...]:
        return keys[row], table.name(row), table.text(row, "start"), table.text(row, "finish")

    tops = {
        said(row): row for row in rows if row - 1 in table.fates and table.is_placed(row) and table.name(row)
    }
    tops = {own: row for own, row in tops.items() if table.fates[row - 1].fate is Fate.HEADING}
    for row in rows if tops else ():
        if (again := tops.get(said(row), row)) > row and not table.corrections.keeps(row):
            table.pass_over([row], f"listed again in row {again + 1}", is_sure=True)
    return [row for row in rows if row not in table.fates]


def _shape(key: str) -> str:
    if _UNSPACED_WORD.search(key):
        return "words"
    return "number" if key[0].isdigit() and " " not in key else "code" if _CODE.fullmatch(key) else "words"


def _senses_if_all_known(label: str) -> set[str]:
    """For labels made of header words alone, such as "Project length" and "Variance"."""
    phrases = read_header(label).phrases if label.count(" ") < 5 else ()
    return senses_of(phrases) if all(senses_of([phrase]) - {"task"} for phrase in phrases) else set()


class _Rows:
    def __init__(self, table: Table, keys: dict[int, str], units: Units) -> None:
        self.table, self.keys, self.units = table, keys, units
        self.cells = table.grid.rows
        self.lengths, self.links = table.length_columns, table.all_link_columns
        self.seen: dict[str, int] = {}
        self.shapes: set[str] = set()
        self._is_dated = table.is_dated or bool(table.day_columns)
        self._has_names = table.has_names

    def select(self) -> list[int]:
        kept: list[int] = []
        pending: list[int] = []
        previous, cluttered, broken = self.table.first_row - 1, False, False
        rows = list(self.keys)
        for place, row in enumerate(rows):
            adjacent, previous = row == previous + 1, row
            broken = broken or not adjacent
            has_length = self._has_length(row)
            is_asked_for = self.table.corrections.keeps(row)
            is_wording = not has_length and not is_asked_for
            if is_wording and self._is_header_again(row, rows, place, adjacent, bool(pending)):
                self.table.pass_over([row], "the header again", Fate.HEADING, is_sure=True)
                broken = cluttered = False
            elif is_wording and kept and (rest := self._what_starts(row, adjacent, bool(pending))):
                self.table.pass_over([row], rest, Fate.HEADING, is_sure=True)
                for below in rows[place + 1 :]:
                    self.table.pass_over(
                        [below],
                        rest,
                        is_sure=rest == _SPARE and contents.is_sample_name(self.table.name(below)),
                    )
                kept += filter(self.table.corrections.keeps, rows[place + 1 :])
                break
            elif not is_asked_for and (total := self._as_total(row)):
                self.table.pass_over([row], total, is_sure=total == _TOTAL)
                broken = True
            elif is_asked_for or self._is_task(
                row, has_length, not broken and not pending, cluttered and broken
            ):
                kept += [*pending, row]
                pending, cluttered, broken = [], False, False
                self.seen.setdefault(self.keys[row], row)
                if self.keys[row]:
                    self.shapes.add(_shape(self.keys[row]))
            else:
                pending.append(row)
                cluttered = cluttered or (bool(kept) and self._has_data(row))
        if not kept:
            return pending
        self.table.pass_over(pending, "below the last task, and not like one")
        return kept

    def _has_length(self, row: int) -> bool:
        cells = self.cells[row]
        return any(map(contents.is_length, map(cells.__getitem__, self.lengths))) or self.table.is_placed(row)

    def _has_data(self, row: int) -> bool:
        return any(contents.filled(self.cells[row][column]) for column in (*self.lengths, *self.links))

    def _name(self, row: int) -> str:
        name = self.table.name(row) if self._has_names else ""
        return name if not contents.is_number(name) else ""

    @cached_property
    def _grammar(self) -> LinkGrammar:
        return LinkGrammar(Names(self.keys.values()), self.units)

    def _targets(self, row: int) -> set[str]:
        try:
            found = [self._grammar.parse(self.cells[row][column]) for column in self.links]
        except CellError:
            return set()
        return {reference.task for references in found for reference in references}

    @cached_property
    def _referrers(self) -> dict[str, int]:
        return {task: row for row in reversed(self.keys) for task in self._targets(row)}

    def _is_tied(self, row: int) -> bool:
        """It refers to tasks above it, or one of those refers to it."""
        targets, referrer = self._targets(row), self._referrers.get(self.keys[row])
        is_referred_to = referrer is not None and self.seen.get(self.keys[referrer]) == referrer
        return is_referred_to or (bool(targets) and targets <= self.seen.keys())

    def _is_task(self, row: int, has_length: bool, adjacent: bool, after_clutter: bool) -> bool:
        """`after_clutter`: since the last task there were both a gap and rows with other data."""
        key = self.keys[row]
        if (
            self._is_dated
            and self.table.is_placed(row)
            and (key or self._name(row) or self.table.text(row, "resource"))
            and not key.endswith(":")
        ):
            return True
        if not self.links and any(self.table.text(row, role) for role in ("from", "arrow")):
            return has_length and not after_clutter
        if not key:
            return adjacent and self._is_tied(row)
        if not self.shapes:
            return has_length
        if key.endswith(":"):
            return has_length and self._is_tied(row)
        if key in self.seen:
            renamed = self._name(row) not in ("", self._name(self.seen[key]))
            return not after_clutter and (adjacent or (has_length and (renamed or self._is_tied(row))))
        shape = _shape(key)
        if after_clutter:
            is_whole = self._name(row) or not self._has_names
            return shape in self.shapes and has_length and bool(is_whole) and self._is_tied(row)
        if shape in self.shapes and has_length and adjacent:
            return True
        is_begun = self._name(row) or (self._has_data(row) and not self._has_names)
        if shape in self.shapes:
            if is_begun and (has_length or (shape != "words" and (adjacent or "id" in self.table.columns))):
                return True
        elif shape == "number" and not adjacent:
            return False
        has_links = any(contents.filled(self.cells[row][column]) for column in self.links)
        return (
            adjacent and has_length and (bool(self._name(row)) or has_links or key in self._referrers)
        ) or self._is_tied(row)

    def _as_total(self, row: int) -> str:
        """Why the row is a figure about the plan, if it is one."""
        key = self.keys[row]
        has_id = "id" in self.table.columns and bool(key) and not key.isalpha() and _shape(key) != "words"
        if has_id and any(self.cells[row][column] != "" for column in self.links):
            return ""
        label = key if key and "id" in self.table.columns and not has_id else self.table.text(row, "name")
        if not 2 < len(label) < 60:
            return ""
        is_total = means(label, "total")
        if not is_total and (has_id or key in self._referrers or self._targets(row)):
            return ""
        senses = _senses_if_all_known(label)
        is_total = is_total or bool(senses & {"project", "total"} and senses & {"duration", "time", "unit"})
        is_figure = senses & {"expected", "other"} or means("".join(words_of(label)[:1]), "total")
        if not (is_total or is_figure) or key in self._referrers:
            return ""
        # A total may also add up the column of links. Where tasks have names or numbers, it has neither.
        is_unlike_tasks = is_total and not self._name(row) and (self._has_names or self.shapes == {"number"})
        if self._has_length(row) and self._targets(row) & self.seen.keys() and not is_unlike_tasks:
            return ""
        return _TOTAL if is_total else "" if self.table.has_date(row) else "taken for a figure about the plan"

    def _what_starts(self, row: int, adjacent: bool, is_titled: bool) -> str:
        """If the table ends here, what the rows below are."""
        if means(self.keys[row].partition(":")[0], "spare"):
            return _SPARE
        return f"another table, from row {row + 1}" if self._is_header(row, adjacent, is_titled) else ""

    def _is_header(self, row: int, adjacent: bool, is_titled: bool) -> bool:
        """`is_titled`: the row above is no task."""
        key_column = self.table.columns.get("id")
        if key_column is not None and fold(self.keys[row]) == fold(self.table.titles[key_column]) != "":
            return True
        if self._repeats_header(row):
            return True
        texts = [text_of(self.cells[row][column]) for column in self.lengths]
        above_dates = {read_header(text_of(self.cells[row][c])).phrases for c in self.table.date_columns}
        worded = [own for own in above_dates if senses_of(own) and not any(map(str.isdigit, own))]
        if len(worded) > 1 and (is_titled or not adjacent):
            return True
        if any(
            max(read_header(text).scores.values(), default=0) >= SURE
            for text in texts
            if not text[:1].isdigit()
        ):
            return not (self.keys[row] and _shape(self.keys[row]) in self.shapes - {"words"})
        headers = [] if adjacent else [read_header(text_of(cell)) for cell in self.cells[row][:50]]
        return sum(bool(header.scores) for header in headers) >= 4

    def _is_header_again(
        self, row: int, rows: list[int], place: int, adjacent: bool, is_titled: bool
    ) -> bool:
        """For a new page or phase. Without dates, the same IDs again are another plan."""
        if self._repeats_header(row):
            return self._is_dated or all(
                self.keys[below] not in self.seen for below in rows[place + 1 : place + 2]
            )
        if not (self._is_dated and self.seen):
            return False
        following = rows[place + 1 : place + _ROWS_AHEAD]
        is_upper_row = bool(following) and following[0] == row + 1 and self._is_upper_header(row)
        return is_upper_row or (self._is_header(row, adjacent, is_titled) and self._go_on(following))

    def _is_upper_header(self, row: int) -> bool:
        upper = self.cells[max(self.table.first_row - 2, 0)]
        is_same = all(self.cells[row][column] == upper[column] for column in self.table.read_columns)
        return is_same and self._repeats_header(row + 1)

    def _go_on(self, rows: list[int]) -> bool:
        """However their header is worded, they are further tasks: with names and dates where the others have them."""
        table, roles = self.table, [role for role in ("start", "finish") if role in self.table.columns]
        placed = [row for row in rows if table.is_placed(row)]
        alike = [
            row
            for row in placed
            if contents.is_words(table.name(row))
            and all(looks_like_date(table.cell(row, role)) for role in roles)
        ]
        known = {table.name(row) for row in range(table.first_row, min(rows, default=0))}
        return 2 * sum(table.name(row) not in known for row in alike) > len(placed)

    def _repeats_header(self, row: int) -> bool:
        header = self.cells[self.table.first_row - 1]
        columns = (*self.lengths, *self.links, *self.table.date_columns)
        is_same = all(self.cells[row][column] == header[column] for column in columns)
        roles = [role for role in ("start", "finish") if role in self.table.columns]
        says_same = len(roles) == 2 and all(
            role in read_header(self.table.text(row, role)).scores for role in roles
        )
        return says_same or (is_same and any(header[column] != "" for column in columns))
