"""The app's templates, which can include the report's and use its filters."""

from collections.abc import Iterable
from datetime import datetime
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from pert_robust_plugin.app import wording
from pert_robust_plugin.app.offered import OFFERED
from pert_robust_plugin.app.session import READ_WITH
from pert_robust_plugin.model import Plan
from pert_robust_plugin.options.declaration import Option
from pert_robust_plugin.report.environment import environment

_REPORTS = PackageLoader("pert_robust_plugin.report")


@cache
def _environment() -> Environment:
    jinja = environment().overlay(loader=ChoiceLoader([PackageLoader(__package__), _REPORTS]))
    jinja.filters = jinja.filters | {
        "advice": wording.advice,
        "about_the_date": wording.about_the_date,
        "some_of_every_kind": wording.some_of_every_kind,
        "warnings_in_short": wording.warnings_in_short,
        "in_words": wording.in_words,
        "value_label": wording.value_label,
        "role_label": wording.role_label,
        "group_names": _group_names,
        "as_typed": _as_typed,
        "with_options": wording.flags_as_labels,
        "first_day": _first_day,
        "ids_at": _ids_at,
    }
    own = {"OFFERED": OFFERED, "READ_WITH": READ_WITH, "fragment": _part, "in_app": True}
    jinja.globals = {**jinja.globals, **own}
    return jinja


def _as_typed(value: Any, option: Option) -> str:
    return "" if value is None or value == option.default else "; ".join(option.kind.typed(value))


def _first_day(plan: Plan, start: datetime | None) -> datetime | None:
    """A project that was copied from another can keep a start that is years before its first task."""
    starts = [plan.tasks[position].planned_start or start for position in plan.working]
    return start and max(start, min(filter(None, starts), default=start))


def _ids_at(plan: Plan, positions: Iterable[int]) -> list[str]:
    return [plan.tasks[position].id for position in positions]


def _group_names(plan: Plan) -> list[str]:
    phases = (plan.tasks[position].name for position in plan.children)
    crews = (own.resource for task in plan.tasks for own in task.assignments)
    return list(filter(None, dict.fromkeys((*phases, *crews))))


def _part(template: str, context: dict[str, Any], **more: object) -> str:
    """For a template of the report's, which has a context of its own."""
    return Markup(_environment().get_template(template).render(context, **more))


def fragment(template: str, /, **context: object) -> str:
    html = _environment().get_template(template).render(context)
    # The page applies these itself, so that its policy can forbid inline styles. Users' quotes are escaped.
    return html.replace(' style="', ' data-style="').encode("utf-8", "replace").decode("utf-8")


def report_styles() -> str:
    """Every style sheet of the report's, the shared one first."""
    names = sorted(name for name in _REPORTS.list_templates() if name.endswith(".css"))
    return "\n".join(_environment().get_template(name).render() for name in names)
