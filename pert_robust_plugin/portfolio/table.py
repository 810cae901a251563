"""What a batch returns: a row for each plan."""

from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pert_robust_plugin.analysis.project_row import DATE_FIELDS, ProjectRow
from pert_robust_plugin.analysis.result import as_json

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS = ("nominal_duration", "robust_duration", "buffer", "confidence", "top_driver_days")


@dataclass(frozen=True)
class SkippedFile:
    file: str
    reason: str


@dataclass(frozen=True, repr=False)
class Portfolio:
    projects: tuple[ProjectRow, ...]
    """In the order of their file names, failures included."""
    skipped: tuple[SkippedFile, ...]
    unchanged: int
    """How many plans an earlier run had already done."""
    workbook: Path
    report: Path | None

    def __repr__(self) -> str:
        return f"Portfolio({str(self.workbook)!r}, plans={len(self.projects)}, failed={len(self.failures)})"

    @property
    def failures(self) -> tuple[ProjectRow, ...]:
        return tuple(row for row in self.projects if row.status == "failed")

    @cached_property
    def table(self) -> "pd.DataFrame":
        """A row per plan, with the keys of `to_dict()["projects"]`."""
        import pandas as pd

        types = {
            **dict.fromkeys(DATE_FIELDS, "datetime64[s]"),
            **dict.fromkeys(_NUMBERS, "float64"),
            **dict.fromkeys(("tasks", "deadlines_at_risk"), "Int64"),
        }
        columns = {key.name: [getattr(row, key.name) for row in self.projects] for key in fields(ProjectRow)}
        return pd.DataFrame({key: pd.Series(values, dtype=types.get(key)) for key, values in columns.items()})

    def to_dict(self) -> dict[str, Any]:
        """Exactly what `--json` prints."""
        return {"projects": [row.to_dict() for row in self.projects], "skipped": as_json(self.skipped)}
