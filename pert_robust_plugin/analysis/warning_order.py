"""Which warnings a planner should read first."""

from collections.abc import Iterable
from enum import IntEnum

from pert_robust_plugin.model import Notice


class Concern(IntEnum):
    THE_DATE = 0
    """The date may be wrong, or rests on something that the planner may not expect."""
    OTHER_DATES = 1
    """The date stands, but one that the plan sets for a task may not."""
    ASIDE = 2


MISSED_DATES = frozenset({"deadline-missed", "constraint-missed"})

# Delay is left out of the deadline, so that it may be far too early. These lead, in this order.
_GRAVEST = (
    "tasks-not-read",
    "no-links",
    "links-not-read",
    "unknown-links-dropped",
    "behind-status-date",
    "behind-latest-actual",
    "dates-swallow-overruns",
    "no-estimate",
    "risks-not-given",
    "earlier-options-not-given",
    "calibration-not-reached",
    "confidence-not-reached",
)

# A code that is not listed concerns the date, so that a new warning is never ranked too low.
_CONCERNS = {
    **dict.fromkeys(
        (
            *MISSED_DATES,
            "deadlines-on-late-tasks",
            "manual-date-missed",
            "task-confidence-low",
            "values-not-taken",
        ),
        Concern.OTHER_DATES,
    ),
    **dict.fromkeys(
        (
            "backup-kept",
            "column-renamed",
            "columns-apart",
            "day-numbers",
            "deadlines-change-slack",
            "deadlines-kept",
            "encoding-guessed",
            "no-buffer",
            "no-free-field",
            "no-mpp-copy",
            "not-stored",
            "old-mpp-copy",
            "resources-ignored",
            "signature-void",
            "values-only",
        ),
        Concern.ASIDE,
    ),
}


def concern_of(notice: Notice) -> Concern:
    return _CONCERNS.get(notice.code, Concern.THE_DATE)


def _rank(notice: Notice) -> tuple[Concern, int]:
    return concern_of(notice), _GRAVEST.index(notice.code) if notice.code in _GRAVEST else len(_GRAVEST)


def by_kind(warnings: Iterable[Notice]) -> list[list[Notice]]:
    """A list for each code, with those that can change the date first."""
    kinds: dict[str, list[Notice]] = {}
    for notice in sorted(warnings, key=_rank):
        kinds.setdefault(notice.code, []).append(notice)
    return list(kinds.values())


def in_order(warnings: Iterable[Notice]) -> list[Notice]:
    return [notice for kind in by_kind(warnings) for notice in kind]
