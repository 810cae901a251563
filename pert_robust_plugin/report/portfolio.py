"""The portfolio page: every project's dates side by side, with links to their reports."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple
from urllib.parse import quote

from pert_robust_plugin.analysis.headlines import days_to_go
from pert_robust_plugin.analysis.project_row import ProjectRow
from pert_robust_plugin.report.environment import render

_MOST_WARNINGS = 20


class Line(NamedTuple):
    row: ProjectRow
    link: str
    growth: float | None
    """The buffer as a share of the time that is left with no overrun."""
    bar: float
    """The buffer's width, in percent of the largest."""


def _growth(row: ProjectRow) -> float | None:
    left = days_to_go(row.nominal_duration or 0, row.track_record)
    return (row.buffer or 0) / left if left else None


def portfolio_page(rows: Sequence[ProjectRow], workbook: str) -> str:
    done = [row for row in rows if not row.error]
    largest = max((row.buffer or 0 for row in done), default=0)
    lines = [
        Line(
            row,
            quote(row.report or row.outputs[0], errors="surrogateescape"),
            _growth(row),
            round(100 * row.buffer / largest, 1) if row.buffer and row.buffer > 0 else 0,
        )
        for row in done
    ]
    dated = [row for row in done if row.buffered_deadline]
    return render(
        "portfolio.html",
        lines=lines,
        failures=[row for row in rows if row.error],
        at_risk=sum(bool(row.deadlines_at_risk) for row in done),
        last=max(dated, key=attrgetter("buffered_deadline"), default=None),
        widest=max(done, key=attrgetter("buffer"), default=None),
        records={row.plan: row.track_record for row in done},
        workbook=workbook,
        most_warnings=_MOST_WARNINGS,
    )
