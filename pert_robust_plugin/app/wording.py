"""Errors and warnings for people who have no command line: each remedy becomes a button or a field."""

import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pert_robust_plugin.analysis.warning_order import Concern, by_kind, concern_of, in_order
from pert_robust_plugin.api.options import OPTIONS
from pert_robust_plugin.app.offered import OFFERED
from pert_robust_plugin.model import Notice, PlanError, Remedy, count_of
from pert_robust_plugin.options.declaration import Option

_VALUES = {
    "dmy": "Day first (31/12)",
    "mdy": "Month first (12/31)",
    "comma": "Comma (1,5)",
    "point": "Point (1.5)",
    "worked": "Yes, it is the last day of work",
    "free": "No, it is the day after",
    "floor": "No task is earlier than planned",
    "ignore": "Go by the links alone",
}
_ROLES = {
    "id": "ID",
    "uid": "Unique ID",
    "wbs": "WBS",
    "name": "Task name",
    "likely": "Most likely",
    "percent_complete": "% complete",
    "from": "From event",
    "to": "To event",
}
_COLUMN = re.compile(r"([a-z_]+)=(?:([A-Z]{1,3})(?::\2)?|none)")
_FLAG = re.compile(r"(?<!\S)--[a-z-]+")
_LABELS = {option.flag: f"“{option.label}”" for option in OPTIONS.values()}
_COMMANDS = {"estimates": "“Download a workbook” under Ranges", "check": "“Checks of the plan”"}
_ONLY_THE_USER_KNOWS = ("column", "row", "overrun_for", "start", "by", "holidays")
"""For these options, a remedy's value may just show how one is written."""


@dataclass(frozen=True)
class Offer:
    """With no `values`, the option's own field is shown."""

    option: Option
    values: tuple[str, ...]


@dataclass(frozen=True)
class Advice:
    text: str
    offers: tuple[Offer, ...]
    tasks: tuple[str, ...] = ()


def advice(said: PlanError | Notice) -> Advice:
    offers = {own.option: offer for own in said.remedies if (offer := _offer(own))}
    return Advice(in_words(said), tuple(offers.values()), said.tasks if isinstance(said, Notice) else ())


def some_of_every_kind(notices: Iterable[Notice], most: int) -> list[Notice]:
    return [notice for kind in by_kind(notices) for notice in kind[:most]]


def about_the_date(notices: Iterable[Notice]) -> list[Notice]:
    """The gravest first."""
    return [notice for notice in in_order(notices) if concern_of(notice) is Concern.THE_DATE]


def warnings_in_short(notices: Sequence[Notice]) -> str:
    on_the_date = len(about_the_date(notices))
    return (
        f"{count_of(on_the_date, 'warning')} about this date"
        if on_the_date
        else count_of(len(notices), "warning")
    )


def as_refusal(error: Exception) -> PlanError:
    """Whatever went wrong, the page stays usable, so that what was typed can still be saved."""
    if isinstance(error, PlanError):
        return error
    if isinstance(error, MemoryError):
        return PlanError("There is not enough memory. Allow for fewer overruns, or split the plan.")
    logging.getLogger(__name__).error("A fault in pert-robust:", exc_info=error)
    return PlanError("That is a fault in pert-robust, whose window has the details. Nothing typed is lost.")


def in_words(said: PlanError | Notice) -> str:
    sentences = (flags_as_labels(own.worded(_named, _COMMANDS.__getitem__)) for own in said.remedies)
    return " ".join(filter(None, (said.problem, *sentences)))


def flags_as_labels(text: str) -> str:
    """For the options that an earlier run recorded, which are kept as they would be typed."""
    return _FLAG.sub(lambda flag: _LABELS.get(flag[0], flag[0]), text)


def value_label(value: str) -> str:
    if column := _COLUMN.fullmatch(value):
        return f"{role_label(column[1])}: " + (f"column {column[2]}" if column[2] else "no column")
    return _VALUES.get(value, value)


def role_label(role: str) -> str:
    return _ROLES.get(role) or role.replace("_", " ").capitalize()


def _named(name: str, value: str | None) -> str:
    label = OPTIONS[name].label if name in OPTIONS else name
    if name == "column":
        return f"“{value_label(value)}”" if value and _COLUMN.fullmatch(value) else f"“{label}”"
    return f"“{label}: {value_label(value)}”" if value else f"“{label}”"


def _offer(remedy: Remedy) -> Offer | None:
    option = OFFERED.get(remedy.option)
    suggested = (remedy.value,) if remedy.value and remedy.option not in _ONLY_THE_USER_KNOWS else ()
    values = remedy.choices or suggested
    # Columns and commitments are chosen where they are shown.
    return Offer(option, values) if option and (values or not option.kind.repeatable) else None
