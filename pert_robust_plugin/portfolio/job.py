"""One plan's work as plain data, and the function that does it wherever it is sent."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from pert_robust_plugin.adapters.document import Output
from pert_robust_plugin.adapters.files import disk_faults, read_file
from pert_robust_plugin.adapters.opening import plugin_versions
from pert_robust_plugin.analysis.project_row import ProjectRow
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.api.collector import collector_paused
from pert_robust_plugin.api.options import BATCHING
from pert_robust_plugin.api.outputs import make_outputs
from pert_robust_plugin.api.settings import Settings
from pert_robust_plugin.api.sources import analysis_options, open_plan
from pert_robust_plugin.model import PlanError, Remedy
from pert_robust_plugin.options.kinds import LoadedFile

FEWER_JOBS = Remedy("Give a smaller {option}, to work on fewer plans at once.", "jobs")


@cache
def product_version() -> str:
    from importlib.metadata import version

    return version("pert-robust")


@dataclass(frozen=True)
class Job:
    """Holds no path of this computer, so a worker needs neither its disk nor its operating system."""

    label: str
    plan: LoadedFile
    settings: Settings
    timeout: float
    version: str = field(default_factory=product_version)

    @classmethod
    def of(cls, label: str, plan: Path, settings: Settings, timeout: float) -> "Job":
        return cls(label, LoadedFile(plan.name, read_file(plan)), settings.loaded(), timeout)

    def fingerprint(self) -> str:
        """Differs whenever the outputs could."""
        given = {name: own for name, own in self.settings.values.items() if own != BATCHING[name].default}
        described = [
            self.version,
            plugin_versions(),
            _described(self.plan),
            sorted(map(_described, given.items())),
        ]
        return digest(json.dumps(described).encode())


def _described(value: object) -> str:
    if isinstance(value, LoadedFile):
        return f"{value.name} {digest(value.content)}"
    return str([_described(own) for own in value] if isinstance(value, tuple) else value)


@dataclass(frozen=True)
class Outcome:
    row: ProjectRow
    contents: Mapping[str, bytes] = field(default_factory=dict)
    """The files to write, by suffix."""

    @classmethod
    def failed(cls, job: Job, problem: str, *remedies: Remedy) -> "Outcome":
        return cls(ProjectRow.failed(job.label, PlanError(f"{job.plan.name}: {problem}", *remedies)))


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _enriched(job: Job) -> tuple[Analysis, list[Output]]:
    # Only workers need NumPy.
    from pert_robust_plugin.analysis.analyse import analyse_plan

    job.settings.refuse_conflicts()
    with collector_paused(), disk_faults():
        opened = open_plan(job.plan, job.settings)
        analysis = analyse_plan(opened.plan, analysis_options(opened.plan, job.settings))
        return make_outputs(opened.document, analysis, job.settings)


def enrich_job(job: Job) -> Outcome:
    """What `enrich` does, from bytes to bytes. Whatever goes wrong is this plan's outcome."""
    if job.version != product_version():
        return Outcome.failed(
            job,
            f"the worker has pert-robust {product_version()}, but this computer has {job.version}. "
            "Install the same version on both.",
        )
    try:
        analysis, outputs = _enriched(job)
    except PlanError as error:
        return Outcome(ProjectRow.failed(job.label, error))
    except MemoryError:
        return Outcome.failed(job, "there is not enough memory.", FEWER_JOBS)
    except Exception as error:
        return Outcome.failed(
            job,
            f"pert-robust ran into a fault of its own ({type(error).__name__}: {error}). "
            "Run pert-robust enrich on this plan, and report what it prints.",
        )
    return Outcome(ProjectRow.of(job.label, analysis), {made.suffix: made.content for made in outputs})
