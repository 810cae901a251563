"""From whatever a caller gives as a plan, and the files that its options name, to a Document and Options."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from pert_robust_plugin.adapters.document import Document
from pert_robust_plugin.adapters.files import read_file
from pert_robust_plugin.adapters.opening import open_document
from pert_robust_plugin.adapters.plan_document import PlanDocument
from pert_robust_plugin.adapters.stored_options import StoredOptions, without_reminder_of_risks
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.api.settings import CONFIG_NAME, Settings
from pert_robust_plugin.model import OptionError, Plan, PlanError
from pert_robust_plugin.model.watching import report_progress
from pert_robust_plugin.options.kinds import LoadedFile
from pert_robust_plugin.options.reading import ReadOptions

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

FilePath: TypeAlias = str | PathLike[str]
InputFile: TypeAlias = FilePath | IO[Any] | LoadedFile
Source: TypeAlias = "InputFile | bytes | Plan | pd.DataFrame | nx.DiGraph"


@dataclass(frozen=True)
class OpenedPlan:
    plan: Plan
    """The document's plan, with the estimates and risks from other files joined in."""
    document: Document
    file: LoadedFile | None
    """The bytes that were read; None for a Plan, DataFrame or DiGraph."""


def path_of(source: Source) -> Path | None:
    return Path(source) if isinstance(source, str | PathLike) else None


def folder_of(source: Source) -> Path | None:
    """Where its `pert-robust.toml` would be."""
    path = path_of(source)
    return path and path.parent


def open_plan(source: Source, settings: Settings, name: str | None = None) -> OpenedPlan:
    """`settings` are `loaded`."""
    report_progress("Reading the plan")
    reading = settings.as_options(ReadOptions)
    file = _loaded(source, name)
    document = (
        open_document(file.name, file.content, reading) if file else PlanDocument(_plan_of(source, reading))
    )
    plan = document.plan
    if filled_in := settings.values.get("estimates"):
        from pert_robust_plugin.adapters.estimates import join_estimates

        plan = join_estimates(plan, filled_in.name, filled_in.content, read_with(plan, settings))
    if filled_in or settings.values.get("risks") is not None:
        from pert_robust_plugin.adapters.risks import join_risks

        plan = join_risks(plan, settings.values, read_with(plan, settings))
        plan = without_reminder_of_risks(plan) if plan.risks else plan
    if settings.from_config:
        names = ", ".join(name.replace("_", "-") for name in settings.from_config)
        plan = replace(plan, readings=(*plan.readings, (f"options from {CONFIG_NAME}", names)))
    return OpenedPlan(plan, document, file)


def analysis_options(plan: Plan, settings: Settings) -> Options:
    """With the tables that only the plan can give a meaning read from their files."""
    tables: dict[str, Any] = {}
    if isinstance(file := settings.values.get("scenarios"), LoadedFile):
        from pert_robust_plugin.adapters.sheets.scenarios import read_scenarios

        tables["scenarios"] = read_scenarios(
            file.name, file.content, plan, read_with(plan, settings).for_side_files()
        )
    return settings.as_options(Options, **tables)


def read_with(plan: Plan, settings: Settings) -> ReadOptions:
    """A unit that the plan's file keeps from an earlier run goes on applying to the files beside it."""
    return StoredOptions(plan.stored_options).under(settings.as_options(ReadOptions))


def _loaded(source: Source, name: str | None) -> LoadedFile | None:
    if path := path_of(source):
        return LoadedFile(name or path.name, read_file(path))
    if isinstance(source, LoadedFile):
        return source
    if isinstance(source, bytes | bytearray | memoryview) or callable(getattr(source, "read", None)):
        return LoadedFile.of(source, name)
    return None


def _plan_of(source: Source, reading: ReadOptions) -> Plan:
    if isinstance(source, Plan):
        if reading != ReadOptions():
            raise OptionError("This plan has been read already. Give the options for reading to read().")
        return source
    from pert_robust_plugin.adapters.frames import plan_from_frame, plan_from_graph

    if hasattr(source, "columns"):
        return plan_from_frame(source, reading)
    if hasattr(source, "edges"):
        return plan_from_graph(source, reading)
    raise PlanError(
        f"A {type(source).__name__} is not a plan. Give a path, bytes, an open file, a DataFrame or a DiGraph."
    )
