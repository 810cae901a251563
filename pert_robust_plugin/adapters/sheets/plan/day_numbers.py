"""A list with no links and no dates, whose tasks start in numbered days or weeks."""

from collections.abc import Sequence
from dataclasses import replace

from pert_robust_plugin.adapters.sheets.files.cells import text_of
from pert_robust_plugin.adapters.sheets.grammar.dates import day_number, split_range
from pert_robust_plugin.adapters.sheets.grammar.durations import Units
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import meanings
from pert_robust_plugin.adapters.sheets.plan.counting import UNIT_CHOICES
from pert_robust_plugin.adapters.sheets.plan.entries import Entry
from pert_robust_plugin.adapters.sheets.plan.task_durations import Lengths, column_units, header_unit
from pert_robust_plugin.adapters.sheets.table.table import Table
from pert_robust_plugin.model import Link, LinkType, Remedy


def numbered_units(table: Table, units: Units) -> Units:
    """With the unit that the starts count, which bare durations then count too."""
    column = table.day_columns["start"]
    words = [
        found[1] for cell in table.sample(column) if (found := day_number(split_range(cell)[0])) and found[1]
    ]
    if units.fixed:
        return units
    if words:
        return replace(units, default=max(meanings("units", words[0], units.languages), key="month".__eq__))
    if table.unit_note or any(header_unit(table, own, units) for own in table.timed_columns):
        return column_units(table, column, units)
    unit = _unit_of_the_chart(table)
    reason = "as the chart's heading shows" if unit else "as nothing says what they count"
    problem = f"The numbers in {table.label(column)} were read as {unit or 'day'}s, {reason}."
    table.warn(
        "unit-guessed",
        problem,
        (),
        Remedy("Confirm or correct that with {option}.", "unit", choices=UNIT_CHOICES),
    )
    return replace(units, default=unit or "day")


def _unit_of_the_chart(table: Table) -> str:
    """Its columns may be headed "Week 1", or stand four or five to a month."""
    for row in table.grid.rows[max(table.first_row - 3, 0) : table.first_row + 2]:
        labels = {
            c: text_of(cell) for c, cell in enumerate(row) if c > max(table.read_columns) and cell != ""
        }
        named = [
            meanings("units", label)
            for label in list(labels.values())[:1]
            if len(label) > 3 and label.isalpha()
        ]
        if named in ([["week"]], [["month"]]):
            return named[0][0]
        months = [column for column, label in labels.items() if label.isalpha() and meanings("months", label)]
        if len(months) > 1 and (step := months[1] - months[0]) in (1, 4, 5):
            return "month" if step == 1 else "week"
        numbered = [(c, found[1]) for c, label in labels.items() if (found := day_number(label)) and found[1]]
        if len(numbered) > 2 and numbered[1][0] == numbered[0][0] + 1:
            return max(meanings("units", numbered[0][1]), key="month".__eq__)
    return ""


def place_by_numbers(
    table: Table, leaves: Sequence[Entry], lengths: list[Lengths], units: Units
) -> list[Link]:
    """Each task is tied to the start of the first, which no overrun moves. Finishes go into `lengths`."""
    starts, finishes = (
        {
            place: found[0]
            for place, entry in enumerate(leaves)
            if (found := day_number(table.cell(entry.row, role)))
        }
        for role in ("start", "finish")
    )
    if not starts:
        return []
    first = min(starts, key=starts.__getitem__)
    period = units.length(1, units.default).minutes
    spans = {
        place: finishes[place] - start for place, start in starts.items() if finishes.get(place, -1) >= start
    }
    # Numbers from 0, or that differ by the duration, are points in time. Others name the periods worked.
    as_points = sum(lengths[place].duration == span * period for place, span in spans.items())
    last = 0 if starts[first] == 0 or 2 * as_points > len(spans) else 1
    for place, span in spans.items():
        if lengths[place].estimate is None:
            lengths[place] = Lengths(max((span + last) * period, lengths[place].duration or 0))
    return [
        Link(
            leaves[first].id,
            leaves[place].id,
            LinkType.SS,
            (start - starts[first]) * period,
            is_placement=True,
        )
        for place, start in starts.items()
        if start > starts[first]
    ]
