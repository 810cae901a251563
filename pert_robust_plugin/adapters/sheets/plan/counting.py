"""What follows from the evidence of the dates: how the list is read, and what the user is told of that."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.sheets.grammar.headers import PLAIN
from pert_robust_plugin.adapters.sheets.plan.calendars import USUAL_WEEKS
from pert_robust_plugin.adapters.sheets.plan.date_evidence import Counting, Verdict
from pert_robust_plugin.adapters.sheets.plan.date_slips import Dates
from pert_robust_plugin.adapters.sheets.table.corrections import NO_COLUMN
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Link, LinkType, Remedy, count_of

UNIT_CHOICES = ("days", "calendar days", "weeks", "months", "hours", "minutes")
FINISH_DAYS = ("worked", "free")


def adopt(table: Table, verdict: Verdict, dates: Dates, options: ReadOptions) -> Counting:
    """Gives the table the columns that the verdict calls for."""
    taken, stated = verdict.taken, verdict.stated
    if stated.column is None or taken.column is None or not dates["start"]:
        return taken
    is_misfit = bool(verdict.tried) and not verdict.is_borne_out
    is_weak = (
        table.length_columns == [stated.column] and "duration" not in table.named and not table.layout.name
    )
    is_dropped = is_misfit and is_weak and table.headers[stated.column].scores.get("duration", 0) < PLAIN
    due = dates["deadline"].values()
    is_open = due and not dates["finish"] and "deadline" not in table.named
    if is_open and "finish" not in table.corrections.absent:
        # Without links, a "Due date" is the finish if the durations come near it, or each task has its own.
        is_finish = not verdict.by_succession and (verdict.is_near or len(set(due)) > max(2, len(due) / 2))
        if is_dropped or (is_finish and not table.is_linked):
            table.columns["finish"] = table.columns.pop("deadline")
            dates["finish"], dates["deadline"] = dates["deadline"], {}
        elif not (verdict.by_succession or table.is_linked):
            column = table.columns["deadline"]
            problem = f"{table.label(column)} was read as deadlines: the durations end the tasks well before."
            remedy = Remedy(
                "If the tasks run until then, use {option}.", "column", table.choice("finish", column)
            )
            table.warn("read-by-dates", problem, (), remedy)
    if is_dropped:
        table.doubts[table.columns.pop("duration")] = "its figures do not fit the dates"
    elif taken.column != stated.column:
        table.columns["duration"] = taken.column
        table.doubts[stated.column] = f"{table.label(taken.column)} fits the dates better"
    evidence = _evidence(verdict)
    _ask(table, verdict, options, is_dropped, evidence)
    if is_misfit and dates["finish"]:
        _warn_of_misfit(table, verdict, is_dropped)
    elif changes := list(_changes(table, stated, taken)):
        table.warn(
            "read-by-dates",
            f"{'; '.join(words for words, _ in changes)}. {evidence[0].upper()}{evidence[1:]}.",
            (),
            *(remedy for _, remedy in changes[:1]),
        )
    return replace(taken, column=None, unit="day", calendar_days=False) if is_dropped else taken


def unit_name(counting: Counting) -> str:
    """As the `unit` option takes it."""
    return "calendar days" if counting.calendar_days else f"{counting.unit}s".replace("_", " ")


def hours_name(counting: Counting) -> str:
    periods = (
        "-".join(f"{edge // 60:02}:{edge % 60:02}" for edge in period) for period in counting.working.hours
    )
    return " and ".join(periods)


def _evidence(verdict: Verdict) -> str:
    if not verdict.is_borne_out:
        return "the dates do not show otherwise"
    if verdict.by_succession:
        return f"the starts of {count_of(verdict.fitted, 'task')} show that"
    return f"that reproduces the dates of {verdict.fitted:,} of {count_of(verdict.tried, 'task')}"


def _changes(table: Table, stated: Counting, taken: Counting) -> Iterator[tuple[str, Remedy]]:
    otherwise = "If that is wrong, use {option}."
    label = table.label(taken.column or 0)
    if taken.column != stated.column:
        choice = table.choice("duration", stated.column or 0)
        yield (
            f"The durations were taken from {label}, in {unit_name(taken)}",
            Remedy(otherwise, "column", choice),
        )
    elif unit_name(taken) != unit_name(stated):
        yield (
            f"{label} was read in {unit_name(taken)}",
            Remedy(otherwise, "unit", unit_name(stated), UNIT_CHOICES),
        )
    if taken.working.weekdays != stated.working.weekdays:
        remedy = Remedy(otherwise, "workweek", stated.working.week_name, tuple(USUAL_WEEKS))
        yield f"The working week was taken as {taken.working.week_name}", remedy
    if taken.working.hours != stated.working.hours:
        yield f"The working hours were taken as {hours_name(taken)}", Remedy(otherwise, "hours_per_day")


def _ask(table: Table, verdict: Verdict, options: ReadOptions, is_dropped: bool, evidence: str) -> None:
    taken = verdict.taken
    if (
        "duration" not in table.named
        and (is_dropped or "duration" in table.columns)
        and "finish" in table.columns
    ):
        columns = [column for column, header in enumerate(table.headers) if "duration" in header.scores]
        choices = [table.choice("duration", column) for column in columns if column not in table.ignored]
        none = f"duration={NO_COLUMN}"
        own = none if is_dropped else table.choice("duration", taken.column or 0)
        reason = "no column fits the dates" if is_dropped else evidence
        table.ask("Which column holds the durations?", "column", [*choices, none], own, reason)
    if options.unit is None and not is_dropped:
        table.ask(
            "What does a bare number of the durations count?",
            "unit",
            UNIT_CHOICES,
            unit_name(taken),
            evidence,
        )
    if options.workweek is None:
        reason = evidence if not taken.calendar_days else "the default"
        table.ask("Which days are worked?", "workweek", tuple(USUAL_WEEKS), taken.working.week_name, reason)


def _warn_of_misfit(table: Table, verdict: Verdict, is_dropped: bool) -> None:
    best, label = verdict.best, table.label(verdict.stated.column or 0)
    problem = f"However they are counted, the figures in {label} do not give the list's dates."
    if verdict.fitted:
        problem += (
            f" {table.label(best.column or 0)} in {unit_name(best)} comes nearest, with {verdict.fitted:,} "
            f"of {count_of(verdict.tried, 'task')}."
        )
    if is_dropped:
        remedy = Remedy(
            "To use it, use {option}.", "column", table.choice("duration", verdict.stated.column or 0)
        )
        table.warn(
            "durations-do-not-fit", f"{problem} Each task takes the time between its dates.", (), remedy
        )
    else:
        remedy = Remedy("If you know their unit, give it with {option}.", "unit", choices=UNIT_CHOICES)
        table.warn("durations-do-not-fit", problem, (), remedy)


def is_finish_worked(
    table: Table,
    counting: Counting,
    spans: Mapping[str, tuple[date, date]],
    links: Sequence[Link],
    options: ReadOptions,
) -> bool:
    """Not where the next task starts on that very date. Without links, the later reading is the safe one.

    A duration of finish minus start does not settle it: that is also the length of a bar in a chart.
    """
    if options.finish_day is not None:
        return options.finish_day == "worked"
    lasting = {
        task: span for task, span in spans.items() if not any(isinstance(end, datetime) for end in span)
    }
    lasting = {task: (start, finish) for task, (start, finish) in lasting.items() if start < finish}
    if not lasting:
        return True
    gaps = [
        (lasting[link.successor][0] - lasting[link.predecessor][1]).days
        for link in links
        if link.type is LinkType.FS
        and not link.lag
        and link.predecessor in lasting
        and link.successor in lasting
    ]
    on_the_day, after = gaps.count(0), sum(0 < gap <= 3 for gap in gaps)
    is_open = counting.column is None or not counting.finish_worked or counting.unit in ("week", "month")
    has_estimates = len(table.length_columns) > 1
    is_free = is_open and (on_the_day > after or (has_estimates and not counting.finish_worked and not after))
    reason = (
        "tasks start on the finish dates of those that they follow"
        if on_the_day
        else "the durations end before it"
    )
    text = "Is a task still worked on its finish date?"
    table.ask(
        text,
        "finish_day",
        FINISH_DAYS,
        FINISH_DAYS[is_free],
        reason if is_free else "no link shows otherwise",
    )
    if is_free:
        remedy = Remedy("If that is wrong, use {option}.", "finish_day", "worked", FINISH_DAYS)
        table.warn("read-by-dates", f"A task was taken to end before its finish date: {reason}.", (), remedy)
    return not is_free
