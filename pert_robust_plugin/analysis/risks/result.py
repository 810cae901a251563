"""What an analysis found about each risk."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

CurveName = Literal["without risks", "before mitigation", "after mitigation"]


@dataclass(frozen=True)
class ImpactFigures:
    """On each task that the risk strikes; negative where it saves time."""

    least: float
    likely: float | None
    most: float
    unit: Literal["days", "share"]


@dataclass(frozen=True)
class RiskOutcome:
    """An open risk, with the figures that the analysis used."""

    id: str
    name: str
    probability: float
    impact: ImpactFigures
    tasks: tuple[str, ...]
    """Empty where it delays the project's finish."""
    covered: bool
    """False for a rare risk that was left out of the worst case."""
    days: float | None
    """What removing it takes off the simulated date at the confidence, which is 90% if none was asked for."""
    deadline_days: float | None
    """What removing it takes off the Buffered Deadline at this Γ; if it is not covered, what it would add.

    Of the risks in the worst case only the 30 largest are tried, and the others have None.
    """
    owner: str
    response: str


@dataclass(frozen=True)
class SCurve:
    """The simulated finish at each percentile from 1 to 99."""

    name: CurveName
    durations: tuple[float, ...]
    dates: tuple[datetime | None, ...]
