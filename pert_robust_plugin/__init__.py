"""Dates that hold whichever few tasks overrun, written back into a planner's own file."""

from importlib import import_module
from typing import Any

from pert_robust_plugin.model import Notice, OptionError, Plan, PlanError, Remedy
from pert_robust_plugin.model.watching import Cancelled

# Editors and type checkers read __init__.pyi, which .ci/write_stub.py makes from these.
__all__ = [
    "Analysis",
    "Cancelled",
    "Notice",
    "OptionError",
    "Plan",
    "PlanCheck",
    "PlanError",
    "Portfolio",
    "Remedy",
    "Tracking",
    "analyse",
    "batch",
    "check",
    "enrich",
    "estimates",
    "read",
    "to_graph",
    "track",
]

# Loaded on first use, so that `pert-robust --help` does not wait for NumPy.
_HOMES = {
    "Analysis": "analysis.result",
    "PlanCheck": "analysis.checks.result",
    "Portfolio": "portfolio.table",
    "Tracking": "analysis.tracking.result",
    "batch": "portfolio.run",
    "check": "api.checking",
    "track": "api.tracking",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api.functions')}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
