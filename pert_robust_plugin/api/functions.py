"""`read`, `analyse`, `enrich` and `estimates`. The command line does nothing that these cannot."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pert_robust_plugin.adapters.files import same_file, write_files
from pert_robust_plugin.analysis.analyse import analyse_plan
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.api.destinations import default_output, estimates_destination, places_for
from pert_robust_plugin.api.options import ANALYSING, ENRICHING, READING
from pert_robust_plugin.api.outputs import make_outputs
from pert_robust_plugin.api.public import public
from pert_robust_plugin.api.saving import save_outputs
from pert_robust_plugin.api.settings import Settings
from pert_robust_plugin.api.sources import FilePath, Source, analysis_options, folder_of, open_plan, path_of
from pert_robust_plugin.model import Plan

if TYPE_CHECKING:
    import networkx as nx


@public(READING)
def read(source: Source, *, name: str | None = None, **keywords: Any) -> Plan:
    """Read a plan, to analyse it several times or to look at it.

    Args:
        source: A path, bytes, an open file, a pandas DataFrame or a networkx DiGraph.
        name: The file's name, where `source` is bytes or an open file that has none.
    """
    return open_plan(source, Settings.of(folder_of(source), keywords, READING).loaded(), name).plan


@public(ANALYSING)
def analyse(plan: Source, *, name: str | None = None, **keywords: Any) -> Analysis:
    """Work out the robust dates of a plan. No file is written.

    Args:
        plan: A Plan, or anything that `read` takes.
        name: The file's name, where `plan` is bytes or an open file that has none.
    """
    settings = Settings.of(folder_of(plan), keywords, ANALYSING)
    settings.refuse_conflicts()
    settings = settings.loaded()
    opened = open_plan(plan, settings, name)
    return analyse_plan(opened.plan, analysis_options(opened.plan, settings))


@public(ENRICHING)
def enrich(
    source: Source, output: FilePath | None = None, *, name: str | None = None, **keywords: Any
) -> Analysis:
    """Read, analyse and write a copy of the file with the new columns. The result's `outputs` say where.

    Args:
        source: Anything that `read` takes, or a Plan.
        output: A file or folder to write to. The default for a path is NAME.robust.EXT beside it. With
            no `output`, the copies of bytes or an open file are in the result's `files` and not on disk.
            A DataFrame, DiGraph or Plan is written as a workbook, and only if `output` names one.
        name: The file's name, where `source` is bytes or an open file that has none.
    """
    given = Settings.of(folder_of(source), {"output": output, **keywords}, ENRICHING)
    given.refuse_conflicts()
    settings, path = given.loaded(), path_of(source)
    opened = open_plan(source, settings, name)
    places = places_for(opened, path, given)
    if settings.is_on("into_project"):
        from pert_robust_plugin.api.into_project import checked_for_project, put_into_project

        checked_for_project(opened)
    analysis = analyse_plan(opened.plan, analysis_options(opened.plan, settings))
    if settings.is_on("into_project"):
        analysis = put_into_project(opened, analysis, settings, path)
    analysis, outputs = make_outputs(opened.document, analysis, settings, places.copies)
    plan = Path(opened.plan.source)
    files = {
        default_output(plan, own.suffix).name: own.content for own in outputs if not places.of(own.suffix)
    }
    on_disk = {place: own for own in outputs if (place := places.of(own.suffix))}
    return save_outputs(replace(analysis, files=files), on_disk, opened, path, settings)


@public(READING)
def estimates(
    source: Source, output: FilePath | None = None, *, name: str | None = None, **keywords: Any
) -> Path:
    """Write a workbook for the team to fill in, which `estimates=` reads back. Returns its path.

    Args:
        source: Anything that `read` takes, or a Plan.
        output: A file or folder to write to. The default is NAME.estimates.xlsx. No file is replaced.
        name: The file's name, where `source` is bytes or an open file that has none.
    """
    from pert_robust_plugin.adapters.estimates import estimates_workbook

    settings, path = Settings.of(folder_of(source), keywords, READING), path_of(source)
    place = estimates_destination(path or Path(name or "plan"), output)
    if (filled_in := settings.input_files().get("estimates")) and same_file(filled_in, place):
        # The settings may already name the workbook that is about to be made.
        settings = settings.with_values(estimates=None)
    workbook = estimates_workbook(open_plan(source, settings.loaded(), name).plan)
    write_files({place: workbook}, made_from=[path] if path else [])
    return place


def to_graph(analysis: Analysis) -> "nx.DiGraph":
    """The tasks as nodes with their results, and the links as edges.

    Args:
        analysis: What `analyse` or `enrich` returned.
    """
    from pert_robust_plugin.adapters.frames import graph_of

    return graph_of(analysis)
