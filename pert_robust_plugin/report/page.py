"""The report: one HTML page that needs nothing beside it."""

from collections import Counter
from typing import Any

from pert_robust_plugin.analysis.columns import WRITTEN_COLUMNS
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.analysis.warning_order import MISSED_DATES, in_order
from pert_robust_plugin.model import Notice
from pert_robust_plugin.model.intervals import has_estimate, planned_minutes
from pert_robust_plugin.report import charts, risk_charts, tasks
from pert_robust_plugin.report.environment import render
from pert_robust_plugin.report.gantt import gantt
from pert_robust_plugin.report.listing import Listing, listing
from pert_robust_plugin.report.tasks import TABLE_ROOM


def report_page(analysis: Analysis) -> str:
    return render("report.html", **report_context(analysis))


def report_context(analysis: Analysis) -> dict[str, Any]:
    """What the templates in `sections/` draw from, in the report and in the app."""
    plan, distribution, rows = analysis.plan, analysis.distribution, tasks.task_rows(analysis)
    remaining = [plan.tasks[index] for index in plan.unfinished]
    missed = sorted(analysis.missed_dates, key=lambda own: -own.days_late)
    scenarios = sorted(analysis.scenarios, key=lambda own: (not own.worst, -own.duration))
    committed = sorted((row for row in rows.values() if row.committed), key=lambda row: row.committed or ())
    return {
        "analysis": analysis,
        "plan": plan,
        "project": analysis.project,
        "options": analysis.options,
        "rows": rows,
        "gantt": gantt(analysis, rows),
        "curve": charts.curve(analysis),
        "histogram": charts.histogram(analysis, distribution) if distribution else None,
        "ranking": risk_charts.ranking(analysis),
        "s_curves": risk_charts.s_curves(analysis),
        "simulated_milestones": {own.id: own for own in analysis.milestones},
        "path": tasks.path_steps(analysis, rows),
        "milestones": tasks.milestones(rows),
        "recorded": {
            own.id: own for own in (analysis.track_record.milestones if analysis.track_record else ())
        },
        "missed": listing(missed, TABLE_ROOM),
        "scenarios": listing(scenarios, TABLE_ROOM),
        "committed": listing(committed, TABLE_ROOM),
        "warnings": _warnings(analysis),
        "estimated": sum(map(has_estimate, remaining)),
        "unestimated": sum(not has_estimate(task) and planned_minutes(task) > 0 for task in remaining),
        "terms": [column for column in WRITTEN_COLUMNS if column.key != "committed_start" or committed],
    }


def _warnings(analysis: Analysis) -> Listing[Notice]:
    """Every kind shows at least once, however many there are of another. Missed dates have their own table."""
    notices = [notice for notice in in_order(analysis.warnings) if notice.code not in MISSED_DATES]
    seen: Counter[str] = Counter()
    repeats = []
    for notice in notices:
        repeats.append(seen[notice.code])
        seen[notice.code] += 1
    return listing(notices, max(TABLE_ROOM, len(seen)), sorted(range(len(notices)), key=repeats.__getitem__))
