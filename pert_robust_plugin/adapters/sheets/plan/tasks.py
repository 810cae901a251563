"""Each entry as a Task, with its duration, dates, progress and further columns."""

from collections.abc import Sequence

from pert_robust_plugin.adapters.sheets.grammar.durations import Units
from pert_robust_plugin.adapters.sheets.plan.entries import Entry
from pert_robust_plugin.adapters.sheets.plan.optional_columns import parse_flag, read_details
from pert_robust_plugin.adapters.sheets.plan.progress import with_progress
from pert_robust_plugin.adapters.sheets.plan.shares_done import read_shares_done
from pert_robust_plugin.adapters.sheets.plan.task_durations import Lengths
from pert_robust_plugin.adapters.sheets.plan.timing import Span, Timing
from pert_robust_plugin.adapters.sheets.table import contents
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import PlanError, Remedy, Task, limits


def build_tasks(
    table: Table, entries: Sequence[Entry], of_leaves: Sequence[Lengths], timing: Timing, units: Units
) -> tuple[Task, ...]:
    rows, ids = [entry.row for entry in entries], [entry.id for entry in entries]
    leaves = {entry.row: entry.id for entry in entries if not entry.is_summary}
    remaining = iter(of_leaves)
    lengths = [Lengths() if entry.is_summary else next(remaining) for entry in entries]
    lengths = [
        _or_milestone(table, row, own, timing) if row in leaves else own
        for row, own in zip(rows, lengths, strict=True)
    ]
    spans = _opened_for_their_tasks(entries, timing.spans(rows, lengths, leaves))
    durations = [
        None if row not in leaves else own.duration if span.derived is None else span.derived
        for row, own, span in zip(rows, lengths, spans, strict=True)
    ]
    empty = [
        place
        for place, row in enumerate(rows)
        if row in leaves and durations[place] is None and lengths[place].estimate is None
    ]
    _complain_of_no_duration(table, [ids[place] for place in empty], len(leaves))
    for place in empty:
        durations[place] = 0.0
    states = with_progress(table, rows, ids, spans, read_shares_done(table, rows, durations, units), timing)
    details = read_details(table, rows, timing)
    return tuple(
        Task(
            entry.id,
            entry.name,
            durations[place],
            lengths[place].estimate,
            parent=entry.parent.id if entry.parent else None,
            elapsed=lengths[place].elapsed,
            calendar=None if entry.is_summary else span.calendar,
            planned_start=span.start,
            planned_finish=span.finish,
            progress=progress,
            where=table.grid.row_name(entry.row),
            **{field: values[place] for field, values in details.items()},
        )
        for place, (entry, (span, progress)) in enumerate(zip(entries, states, strict=True))
    )


def _opened_for_their_tasks(entries: Sequence[Entry], spans: list[Span]) -> list[Span]:
    """A summary's start that was not kept up must not hold back a task that begins before it."""
    places = {entry.row: place for place, entry in enumerate(entries) if entry.is_summary}
    for entry, span in zip(entries, spans, strict=True) if places else ():
        above = entry.parent
        for _ in range(limits.OUTLINE_DEPTH if span.start else 0):
            if above is None:
                break
            own = spans[places[above.row]]
            if span.start and own.start and span.start < own.start:
                spans[places[above.row]] = own._replace(start=span.start)
            above = above.parent
    return spans


def _or_milestone(table: Table, row: int, lengths: Lengths, timing: Timing) -> Lengths:
    """A milestone takes no time, unless its row gives it some."""
    if lengths.duration is not None or lengths.estimate is not None:
        return lengths
    is_flagged = "milestone" in table.columns and table.parse(row, table.columns["milestone"], parse_flag)
    days = {timing.dates[role].get(row) for role in ("start", "finish")} - {None}
    is_milestone = is_flagged or contents.marks_milestone(table.cell(row, "summary"))
    return Lengths(0.0) if is_milestone and len(days) < 2 else lengths


def _complain_of_no_duration(table: Table, empty: list[str], leaves: int) -> None:
    if len(empty) == leaves:
        for fault in table.faults.get(table.columns.get("duration", -1), {}).values():
            raise fault
        remedy = Remedy("Fill them in, or name the column with {option}.", "column", "duration=HEADER")
        nor = ", or both a start and a finish" if table.date_columns else ""
        raise PlanError(f"{table.grid.title}: no task has a duration{nor}, so none can overrun.", remedy)
    if empty:
        message = (
            "No duration is given for {tasks}, so none was counted. Fill it in, or write 0 for a milestone."
        )
        table.warn("no-duration", message, empty)
