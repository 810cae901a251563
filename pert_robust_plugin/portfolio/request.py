"""What a batch is asked to do: its plans, each with its own options, and where they run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from pert_robust_plugin.adapters.files import is_file, real_path
from pert_robust_plugin.adapters.opening import plan_suffixes
from pert_robust_plugin.analysis.project_row import ProjectRow
from pert_robust_plugin.api.options import BATCHING, PRINTING
from pert_robust_plugin.api.settings import CONFIG_NAME, Settings, reusable
from pert_robust_plugin.model import OptionError, PlanError, Remedy, list_some
from pert_robust_plugin.options.writing import BatchOptions
from pert_robust_plugin.portfolio.finding import Found, find_files, why_not_a_plan
from pert_robust_plugin.portfolio.table import SkippedFile

# These never change what is in a plan's outputs.
_NOT_FOR_PLANS = {"json", "jobs", "scheduler", "timeout"}


@dataclass(frozen=True)
class Entry:
    path: Path
    label: str
    settings: Settings
    timeout: float


@dataclass
class BatchRequest:
    entries: list[Entry] = field(default_factory=list)
    failures: list[ProjectRow] = field(default_factory=list)
    skipped: list[SkippedFile] = field(default_factory=list)
    side_files: set[Path] = field(default_factory=set)
    jobs: int | None = None
    scheduler: str | None = None
    wants_json: bool = False


def batch_request(paths: Sequence[Path], output: Path, keywords: Mapping[str, Any]) -> BatchRequest:
    keywords = reusable(keywords)
    Settings.of(None, keywords, BATCHING).loaded()

    @cache
    def settings_in(folder: Path) -> Settings | PlanError:
        try:
            return Settings.of(folder, keywords, BATCHING | PRINTING)
        except PlanError as error:
            return error

    found, request = find_files(paths), BatchRequest()
    for folder in {_nearest_settings(*placed) for placed in found.roots.items()} | set(found.roots.values()):
        if isinstance(settings := settings_in(folder), Settings):
            request.side_files.update(map(real_path, settings.input_files().values()))
    request.failures = [ProjectRow.failed(found.label(path), why) for path, why in found.problems.items()]
    shared = []
    for path in _plans_among(found, request, output):
        settings, at_root = (
            settings_in(_nearest_settings(path, found.roots[path])),
            settings_in(found.roots[path]),
        )
        if isinstance(settings, PlanError) or isinstance(at_root, PlanError):
            error = settings if isinstance(settings, PlanError) else at_root
            request.failures.append(ProjectRow.failed(found.label(path), error))
            continue
        values = {name: value for name, value in settings.values.items() if name not in _NOT_FOR_PLANS}
        own = Settings(values, tuple(name for name in settings.from_config if name in values))
        shared.append({**at_root.values, **settings.values})
        request.entries.append(
            Entry(path, found.label(path), own, shared[-1].get("timeout", BatchOptions.timeout))
        )
    _refuse_if_hopeless(request, paths)
    _settle_shared(request, shared)
    return request


def _nearest_settings(plan: Path, named: Path) -> Path:
    """The plan's own folder, or the first above it with settings, going no higher than the one named."""
    above = (folder for folder in plan.parents if folder.is_relative_to(named))
    return next((folder for folder in above if is_file(folder / CONFIG_NAME)), plan.parent)


def _plans_among(found: Found, request: BatchRequest, output: Path) -> list[Path]:
    plans, home = [], real_path(output)
    for path in found.roots:
        real = real_path(path)
        reason = "named in the options" if real in request.side_files else why_not_a_plan(path)
        if reason is None:
            plans.append(path)
        # Leaving out the batch's own files makes a second run report what the first did.
        elif not (home in real.parents and reason == "written by pert-robust"):
            request.skipped.append(SkippedFile(found.label(path), reason))
    return plans


def _refuse_if_hopeless(request: BatchRequest, paths: Sequence[Path]) -> None:
    """With no plan, or options that suit none, one message serves better than a portfolio of failures."""
    if not request.entries:
        if request.failures:
            raise PlanError("\n".join(dict.fromkeys(str(row.error) for row in request.failures)))
        skipped = list_some([f"{own.file} ({own.reason})" for own in request.skipped])
        raise PlanError(
            f"There is no plan in {list_some([str(path) for path in paths])}. "
            f"Plans end in {', '.join(sorted(plan_suffixes()))}.{skipped and f' Skipped: {skipped}.'}"
        )
    refusals = []
    for entry in request.entries:
        try:
            entry.settings.refuse_conflicts()
            return
        except OptionError as error:
            refusals.append(error)
    raise refusals[0]


def _settle_shared(request: BatchRequest, options: Sequence[Mapping[str, Any]]) -> None:
    """The options that hold for the whole batch, though several folders may each have their own."""
    schedulers = {str(own.get("scheduler", "")) for own in options}
    if len(schedulers) > 1:
        # Never send a plan to a computer that only some other folder has named.
        named = list_some([address or "none" for address in sorted(schedulers)])
        raise PlanError(
            f"The plans' {CONFIG_NAME} files name different schedulers: {named}.",
            Remedy("Choose one with {option}.", "scheduler", choices=tuple(sorted(schedulers - {""}))),
        )
    request.scheduler = schedulers.pop() or None
    request.jobs = min((own["jobs"] for own in options if "jobs" in own), default=None)
    request.wants_json = any(own.get("json") for own in options)
