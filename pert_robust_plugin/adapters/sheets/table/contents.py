"""What a column's cells look like, to bear out or refute what its header suggests."""

import re
from collections.abc import Callable, Sequence
from datetime import date, time, timedelta
from functools import lru_cache
from itertools import islice

from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, Uncalculated, text_of
from pert_robust_plugin.adapters.sheets.files.grid import Grid
from pert_robust_plugin.adapters.sheets.grammar.dates import ZERO_YEAR, is_midnight, looks_like_date
from pert_robust_plugin.adapters.sheets.grammar.durations import Units, parse_points
from pert_robust_plugin.adapters.sheets.grammar.headers import DATES
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing, meanings, means, words_of

_SAMPLE = 30
_COLUMNS_OF_A_TASK = 50
_MOST_DATES = 4
_ZERO_DATE = re.compile(r"^(?:1899|1900)-\d\d-|\d[./]\d\d?[./](?:1899|1900)\b")
_NUMBER = re.compile(r"-?\d*[.,]?\d+(?:[eE][-+]\d\d?)?\s*%?")
_LENIENT = Units(default="minute", decimal=".")


def filled(cell: Cell) -> bool:
    return not (isinstance(cell, str) and (not cell or (not cell[0].isdigit() and is_nothing(text_of(cell)))))


def _is_zero_date(cell: Cell) -> bool:
    """What a formula makes of a blank date."""
    return (
        cell.year <= ZERO_YEAR
        if isinstance(cell, date)
        else isinstance(cell, str) and bool(_ZERO_DATE.search(cell))
    )


def sample(grid: Grid, first_row: int, column: int) -> list[Cell]:
    """A column's first few values, up to a run of blank rows after which something else may stand."""
    cells: list[Cell] = []
    for row in islice(grid.rows, first_row, first_row + 5000):
        if row[column] != "" and filled(row[column]) and not _is_zero_date(row[column]):
            cells.append(row[column])
        if len(cells) == _SAMPLE or (len(cells) > 2 and row.count("") == len(row)):
            break
    return cells


@lru_cache(maxsize=4096, typed=True)
def is_length(cell: Cell) -> bool:
    try:
        return isinstance(cell, Uncalculated) or bool(parse_points(cell, _LENIENT))
    except CellError as error:
        return any(remedy.option == "unit" for remedy in error.remedies)


def rough_days(cell: Cell) -> float | None:
    """A length in days, before anything is known of the list's units."""
    try:
        points = parse_points(cell, Units(decimal="."))
    except CellError:
        return None
    return points[0].minutes / (1440 if points[0].elapsed else 480) if points else None


def is_number(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(text_of(cell)))


def is_whole(cell: Cell) -> bool:
    return bool(re.fullmatch(r"\d{1,15}(?:\.0+)?", text_of(cell)))


def counts_rows(cells: Sequence[Cell]) -> bool:
    texts = [text_of(cell) for cell in cells[:4]]
    return len(texts) > 2 and texts in (list("1234"[: len(texts)]), list("0123"[: len(texts)]))


def flag_in(cell: Cell) -> bool | None:
    text = text_of(cell)
    if text in ("1", "✓", "✔", "☑") or means(text, "yes"):
        return True
    return False if text in ("0", "☐") or means(text, "no") else None


def is_flag(cell: Cell) -> bool:
    return flag_in(cell) is not None


def marks_summary(cell: Cell) -> bool:
    """Under "Summary" or "Type"."""
    return means(text_of(cell), "yes") or means(text_of(cell), "summary")


def marks_milestone(cell: Cell) -> bool:
    return means(text_of(cell), "milestone")


def is_words(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and any(map(str.isalpha, cell))
        and not (is_length(cell) or looks_like_date(cell))
    )


def is_sample_name(name: str) -> bool:
    """The "[Task]", "Task 3" or "Phase 4 Title" that a template came with."""
    words = words_of(name)
    is_generic = any("task" in meanings("headers", word) or means(word, "phase") for word in words)
    return name.endswith("]") or (is_generic and len(words) <= 4 and any(map(str.isdigit, words)))


def has_two_dates(row: Sequence[Cell]) -> bool:
    """More of them head a chart."""
    return 2 <= sum(map(looks_like_date, row[:_COLUMNS_OF_A_TASK])) <= _MOST_DATES


def is_dated_task(row: Sequence[Cell]) -> bool:
    """Whatever the columns are."""
    return has_two_dates(row) and any(
        is_words(cell) and not str(cell).endswith(":") for cell in row[:_COLUMNS_OF_A_TASK]
    )


def is_unit(cell: Cell) -> bool:
    return bool(meanings("units", text_of(cell)))


def is_link_type(cell: Cell) -> bool:
    text = text_of(cell)
    parts = re.split(r"[,;/]", text)
    return all(meanings("links", re.split(r"[+-]?\s*\d", part)[0]) for part in parts)


def says_no_date(cell: Cell) -> bool:
    """Words, an error, or what a formula makes of a blank: anything but a try at a date."""
    text = text_of(cell)
    is_near_zero = isinstance(cell, time | timedelta) or re.fullmatch(
        r"-?\d{1,3}|00?[./-]\w+[./-](?:19)?00", text
    )
    is_try = (
        isinstance(cell, Uncalculated | float | date) or len(re.findall(r"\d+", text)) > 1 or text.isdigit()
    )
    return bool(is_near_zero) or not is_try or _is_zero_date(cell)


def may_be_date(cell: Cell) -> bool:
    return not filled(cell) or _is_date(cell)


def _is_date(cell: Cell) -> bool:
    is_open = means(text_of(cell), "open") or is_midnight(cell)
    return isinstance(cell, Uncalculated) or looks_like_date(cell) or is_open


_TESTS: dict[str, Callable[[Cell], bool]] = {
    **dict.fromkeys(("duration", "optimistic", "likely", "pessimistic", "expected", "effort"), is_length),
    "remaining": is_length,
    **dict.fromkeys(DATES, _is_date),
    **dict.fromkeys(("active", "milestone", "commit"), is_flag),
    **dict.fromkeys(("from", "to"), lambda cell: not isinstance(cell, date | time) and not _is_date(cell)),
    "outline_level": is_whole,
    "weight": is_number,
    "summary": lambda cell: len(text_of(cell)) < 20 and not is_length(cell),
    "percent_complete": lambda cell: is_number(cell) or is_flag(cell) or isinstance(cell, Uncalculated),
    "link_type": is_link_type,
    "unit": is_unit,
    "constraint_type": lambda cell: bool(meanings("constraints", text_of(cell))),
}


def mostly(cells: Sequence[Cell], test: Callable[[Cell], bool]) -> bool:
    return 2 * sum(map(test, cells)) >= len(cells)


def suits(role: str, cells: Sequence[Cell]) -> bool:
    if role in DATES and any(map(looks_like_date, cells)):
        # The spare rows of a template hold words such as "date".
        cells = [cell for cell in cells if not says_no_date(cell)]
    elif role == "unit":
        # Among m2, kg and the like, the commonest may be a unit of time in some language.
        cells = list(set(cells))
    return role not in _TESTS or mostly(cells, _TESTS[role])
