"""A spreadsheet file as a Document: read here, and written back by `adapters.writers`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath

from pert_robust_plugin.adapters.document import Document, Output, ReadOptions
from pert_robust_plugin.adapters.earlier_results import are_results_alone
from pert_robust_plugin.adapters.estimates.join import join_stored_estimates
from pert_robust_plugin.adapters.layout import MERGE_SHEET, SUMMARY_SHEET, Layout, Stored, TextFormat
from pert_robust_plugin.adapters.sheets.earlier_run import (
    committed_tasks,
    earlier_run,
    landmarks_for,
    stored_with,
    without_stored_tables,
)
from pert_robust_plugin.adapters.sheets.files.cells import text_of
from pert_robust_plugin.adapters.sheets.files.grid import Book
from pert_robust_plugin.adapters.sheets.files.opening import read_book, read_grids
from pert_robust_plugin.adapters.sheets.plan.builder import read_task_list
from pert_robust_plugin.adapters.sheets.stored_deadline import stored_deadline
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.model import Notice, Plan, PlanError, Remedy

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab")
_CONVERTED = (".xls", ".ods")
_NO_DEADLINES = Notice.of(
    "unused-options",
    "",
    Remedy(
        "{option} was not used, because a task list's own columns are never changed. "
        "Copy the dates from the Buffered Deadline column.",
        "set_deadlines",
    ),
)


def open_sheet(name: str, content: bytes, options: ReadOptions) -> Document:
    """`name` is for messages; the content decides the format."""
    book = read_book(name, content, options)
    _refuse_results_alone(name, book)
    earlier = earlier_run(name, content, book, options)
    given, options = options, earlier.options.under(options)
    if options.sheet != given.sheet:
        book = read_book(name, content, options)
    with earlier.options.blamed(given):
        task_list = read_task_list(name, without_stored_tables(book), options)
    plan, layout = task_list.plan, task_list.layout
    grid = next(own for own in book.grids if own.name == (layout.sheet or ""))
    own_estimates = tuple(task.estimate for task in plan.tasks)
    deadline = stored_deadline(plan, grid, layout, options.date_order)
    if earlier.notices or deadline is not None:
        plan = replace(plan, notices=(*plan.notices, *earlier.notices), stored_deadline=deadline)
    plan = earlier.options.noted_in(plan, given, committed_tasks(plan, grid, layout))
    if earlier.estimates:
        plan = join_stored_estimates(plan, earlier.estimates)
    text_format, kind = book.text_format, book.suffix
    if text_format is not None:
        usual = "," if text_format.delimiter == ";" else "."
        text_format = replace(text_format, decimal=task_list.decimal or usual)
        own = PurePath(name).suffix.lower()
        kind = own if own in _TEXT_SUFFIXES else ".tsv" if text_format.delimiter == "\t" else ".csv"
    to_store = partial(stored_with, own_estimates, options, landmarks_for(options, grid, layout))
    return _Sheet(plan, name, content, kind, layout, text_format, to_store)


def _refuse_results_alone(name: str, book: Book) -> None:
    grids = [grid for grid in book.grids if grid.rows and grid.name not in (SUMMARY_SHEET, MERGE_SHEET)]
    if len(grids) == 1 and are_results_alone(list(map(text_of, grids[0].rows[0]))):
        raise PlanError(
            f"{name} holds a plan's results, but not its durations and links. Use the plan's own file."
        )


@dataclass(frozen=True)
class _Sheet:
    plan: Plan
    name: str
    content: bytes
    kind: str
    layout: Layout
    text_format: TextFormat | None
    to_store: Callable[[Analysis], Stored]

    @property
    def suffixes(self) -> tuple[str, ...]:
        return (".xlsx" if self.kind in _CONVERTED else self.kind,)

    @property
    def patches_itself(self) -> bool:
        return self.kind not in _CONVERTED

    def enriched(self, analysis: Analysis, *, set_deadlines: bool = False) -> list[Output]:
        output = self._patched(analysis)
        return [replace(output, notices=(*output.notices, _NO_DEADLINES)) if set_deadlines else output]

    def _patched(self, analysis: Analysis) -> Output:
        if self.text_format is not None:
            from pert_robust_plugin.adapters.writers.text_patch import patch_text

            text = patch_text(self.name, self.content, self.text_format, self.layout, analysis, self.kind)
            return replace(text, forgets=True)
        from pert_robust_plugin.adapters.writers.workbook_patch import patch_workbook

        stored = self.to_store(analysis)
        if self.patches_itself:
            return patch_workbook(self.name, self.content, self.layout, analysis, self.kind, stored)
        from pert_robust_plugin.adapters.writers.grid_workbook import workbook_from_grids

        grids = read_grids(self.name, self.content, ReadOptions())
        converted = workbook_from_grids(
            {grid.name: grid.rows for grid in grids}, {grid.name: grid.indents for grid in grids}
        )
        output = patch_workbook(self.name, converted, self.layout, analysis, ".xlsx", stored)
        notice = Notice(
            "values-only",
            f"The output holds the values of {self.name}, without its formatting and formulas. "
            "To keep those, save the file as .xlsx and enrich that.",
        )
        return replace(output, notices=(*output.notices, notice))
