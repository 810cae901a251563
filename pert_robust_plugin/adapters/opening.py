"""Finding the installed adapters, and choosing the one for a file by its content."""

from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import NamedTuple

from pert_robust_plugin.adapters.document import Adapter, Document, Output, ReadOptions
from pert_robust_plugin.adapters.plan_document import PlanDocument
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.model import Notice, Plan, PlanError, limits
from pert_robust_plugin.model.errors import shortened
from pert_robust_plugin.model.watching import Cancelled

GROUP = "pert_robust.adapters"
# Listed here and not in the package's metadata, because their order matters.
_BUILT_IN = (
    EntryPoint("project files", f"{__package__}.built_in:ProjectFiles", GROUP),
    EntryPoint("task lists", f"{__package__}.built_in:TaskLists", GROUP),
)


class _Installed(NamedTuple):
    adapters: list[tuple[EntryPoint, Adapter]]
    """Other packages' first, so that one can take over a kind of CSV or XML."""
    suffixes: set[str]
    faults: list[Notice]


@cache
def _installed() -> _Installed:
    installed = _Installed([], set(), [])
    for entry in (*sorted(entry_points(group=GROUP), key=lambda own: own.name), *_BUILT_IN):
        try:
            adapter = entry.load()
            installed.suffixes.update(_checked_suffixes(adapter))
            installed.adapters.append((entry, adapter))
        except (Exception, SystemExit) as error:
            installed.faults.append(_fault(entry, "cannot be loaded", error))
    return installed


def plan_suffixes() -> set[str]:
    """The endings of the files that count as plans in a folder."""
    return _installed().suffixes


def plugin_versions() -> list[str]:
    return [f"{entry.dist.name} {entry.dist.version}" for entry, _ in _installed().adapters if entry.dist]


def open_document(name: str, content: bytes, options: ReadOptions) -> Document:
    if not content:
        raise PlanError(f"{name}: the file is empty. Save or copy it again.")
    limits.refuse_above(limits.FILE_BYTES, len(content), "bytes", name, "Split the file.")
    faults = list(_installed().faults)
    for entry, adapter in _installed().adapters:
        try:
            if adapter.recognises(name, content):
                return _as_document(adapter.open(name, content, options), entry, name, faults)
        except PlanError as error:
            # The broken plugin may be the very one that reads this file.
            error.args = ("\n".join((str(error), *(fault.message for fault in faults))),)
            raise
        except Exception as error:
            if entry in _BUILT_IN or isinstance(error, Cancelled):
                raise
            faults.append(_fault(entry, f"failed on {name}", error))
    raise AssertionError("the adapter for task lists takes every file")


def _checked_suffixes(adapter: Adapter) -> list[str]:
    if not (callable(adapter.recognises) and callable(adapter.open)) or isinstance(adapter.suffixes, str):
        raise TypeError("it needs a list of suffixes, and the functions recognises and open")
    return [f".{suffix.lstrip('.').lower()}" for suffix in adapter.suffixes]


def _fault(entry: EntryPoint, what: str, error: BaseException) -> Notice:
    package = entry.dist.name if entry.dist else entry.module
    return Notice(
        "broken-plugin",
        f'The plugin "{entry.name}" {what}, and was left out ({type(error).__name__}: '
        f"{shortened(str(error), 200)}). Update or uninstall the package {package}.",
    )


def _as_document(opened: Plan | Document, entry: EntryPoint, name: str, faults: list[Notice]) -> Document:
    document = PlanDocument(opened) if isinstance(opened, Plan) else opened
    plan = document.plan
    if entry in _BUILT_IN and not faults:
        return document
    source = name if plan.source == Plan.source else plan.source
    plan = replace(plan, source=source, notices=(*plan.notices, *faults))
    if entry in _BUILT_IN:
        # Ours are dataclasses, and keep their class: it tells what else they can write.
        return replace(document, plan=plan)  # type: ignore[type-var]
    return _Guarded(plan, tuple(document.suffixes), document.patches_itself, document, entry)


@dataclass(frozen=True)
class _Guarded:
    """A plugin's document. A fault in its writing is a plain error."""

    plan: Plan
    suffixes: tuple[str, ...]
    patches_itself: bool
    document: Document
    entry: EntryPoint

    def enriched(self, analysis: Analysis, *, set_deadlines: bool = False) -> list[Output]:
        try:
            return self.document.enriched(analysis, set_deadlines=set_deadlines)
        except Exception as error:
            if isinstance(error, PlanError | Cancelled | OSError):
                raise
            raise PlanError(_fault(self.entry, f"cannot write {self.plan.source}", error).message) from error
