"""Shortening a summary until it fits a screen, so that its first line, the answer, stays in view."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from pert_robust_plugin.model import count_of


class Cut(Enum):
    """What gives way, in this order."""

    DETAILS = auto()
    LENGTH_OF_ASIDES = auto()
    LENGTH_OF_ADVICE = auto()
    LENGTH_OF_OTHER_DATES = auto()
    HOW_IT_WAS_READ = auto()
    ASIDES = auto()
    HOW_TO_SEE = auto()
    ADVICE = auto()
    OTHER_DATES = auto()
    LENGTH_OF_THE_DATE = auto()
    """A warning about the deadline is never left out, even if the screen overflows."""


@dataclass(frozen=True)
class Line:
    text: str = ""
    cuts: Mapping[Cut, str] = field(default_factory=dict)
    """What each cut leaves of it, which may be nothing."""
    warnings: int = 0
    """How many it stands for."""


def fitted(lines: Iterable[Line], room: int, rows_of: Callable[[str], int]) -> list[Line]:
    """Later lines give way before earlier ones. A last line then says how to see the rest."""
    whole = dict(enumerate(lines))
    kept = dict(whole)

    def shown() -> list[Line]:
        hidden = sum(line.warnings for place, line in whole.items() if place not in kept)
        without = f", without {count_of(hidden, 'warning')}" if hidden else ""
        rest = Line(f"Shortened to fit{without}. Add --verbose to see everything.")
        return [*kept.values(), *[rest] * (kept != whole)]

    for cut, place in ((cut, place) for cut in Cut for place in reversed(whole) if cut in whole[place].cuts):
        if sum(rows_of(line.text) for line in shown()) <= room:
            break
        if not (left := whole[place].cuts[cut]):
            del kept[place]
        elif rows_of(left) < rows_of(kept[place].text):
            kept[place] = replace(kept[place], text=left)
    return shown()
