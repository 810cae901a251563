"""What the track record says about one plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

Stage = Literal["not started", "under way", "finished"]

LONGEST_ON_RECORD = 850
"""The planned working days of the longest of the built-in projects."""


@dataclass(frozen=True)
class MilestoneRecord:
    id: str
    name: str
    date: datetime | None
    day: float


@dataclass(frozen=True)
class TrackRecord:
    """By when finished projects in the plan's state were done. Where it does not apply it has no dates."""

    confidence: float
    """The share of projects that were done by `date`."""
    projects: int
    own_projects: int
    """How many of `projects` came from the user's history."""
    stage: Stage
    not_applicable: str | None = None
    """Why the record says nothing about this plan."""
    date: datetime | None = None
    day: float | None = None
    percentiles: Mapping[str, float] = field(default_factory=dict)
    """Day numbers by percentile: "10", "50", "80", "90", "95"."""
    percentile_dates: Mapping[str, datetime | None] = field(default_factory=dict)
    drift: float | None = None
    """The mean distance of starts from their baseline, as a share of its length; None with no baseline."""
    shortfall: float | None = None
    """Working days by which the Buffered Deadline is earlier than `date`; 0 if it is not."""
    milestones: tuple[MilestoneRecord, ...] = ()
    """Those still to be reached."""
    status_day: float = 0.0
    """The day number up to which progress is recorded, or else that of the first task's start."""
    beyond_record: bool = False
    """The margin is a share of a longer time than any of the built-in projects was planned to take."""

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "TrackRecord":
        """From its JSON, without the milestones."""

        def moment(text: str | None) -> datetime | None:
            return datetime.fromisoformat(text) if text else None

        dates = {rank: moment(own) for rank, own in stored["percentile_dates"].items()}
        return cls(**{**stored, "date": moment(stored["date"]), "percentile_dates": dates, "milestones": ()})


@dataclass(frozen=True)
class Calibration:
    """What it took for the simulation to agree with the track record."""

    factor: float | None
    """By which every overrun was multiplied; None where the plan gave no overrun to multiply."""
    overrun: float | None
    """In that case, the share of its duration by which every task may overrun."""
