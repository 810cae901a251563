"""Putting a run's outputs on disk, and keeping whatever they replace that could not be made again."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from pert_robust_plugin.adapters.document import Output
from pert_robust_plugin.adapters.files import is_file, read_file, write_files
from pert_robust_plugin.adapters.opening import open_document
from pert_robust_plugin.adapters.traces import Trace, trace_in
from pert_robust_plugin.analysis.result import Analysis, WrittenFile
from pert_robust_plugin.api.destinations import default_output
from pert_robust_plugin.api.mpp_copy import MPP, was_saved_since
from pert_robust_plugin.api.outputs import REPORT, with_warnings
from pert_robust_plugin.api.settings import Settings
from pert_robust_plugin.api.sources import OpenedPlan
from pert_robust_plugin.model import Notice, Plan, PlanError, Remedy
from pert_robust_plugin.model.watching import stop_if_cancelled
from pert_robust_plugin.options.reading import ReadOptions

# Plans made from one template share their names, so only a few edits still count as the same plan.
_MOST_EDITED = 0.2


def save_outputs(
    analysis: Analysis,
    outputs: Mapping[Path, Output],
    opened: OpenedPlan,
    path: Path | None,
    settings: Settings,
) -> Analysis:
    as_read = {path: opened.file.content} if path and opened.file and path in outputs else {}
    to_keep = [
        place
        for place, output in outputs.items()
        if place not in as_read and is_file(place) and not _is_earlier_output(place, output, opened, settings)
    ]
    stop_if_cancelled()
    backups = write_files(
        {place: output.content for place, output in outputs.items()},
        made_from=[path] if path else [],
        as_read=as_read,
        keep=to_keep,
    )
    written = tuple(WrittenFile(place, output.how_to_see) for place, output in outputs.items())
    notices = backup_notices(backups)
    suffixes = {output.suffix: place for place, output in outputs.items()}
    if path and path.suffix.lower() == MPP and ".xml" in suffixes and MPP not in suffixes:
        notices += old_copy_notices(default_output(suffixes[".xml"].parent / path.name, MPP))
    return replace(with_warnings(analysis, notices), outputs=written)


def save_report(place: Path, page: str, made_from: Sequence[Path]) -> list[Notice]:
    """For a page that goes with no copy of a plan."""
    is_foreign = is_file(place) and (content := read_file(place)) and trace_in(content) is not Trace.REPORT
    keep = [place] if is_foreign else []
    return backup_notices(write_files({place: page.encode("utf-8")}, made_from=made_from, keep=keep))


def old_copy_notices(mpp_copy: Path) -> list[Notice]:
    """For the place of an .mpp copy that this run does not write."""
    if not is_file(mpp_copy):
        return []
    problem = (
        f"{mpp_copy.name} is from an earlier run and was left as it is, so its dates may be out of date."
    )
    return [Notice.of("old-mpp-copy", problem, Remedy("Delete it, or renew it with {option}.", "mpp"))]


def backup_notices(backups: Mapping[Path, Path]) -> list[Notice]:
    return [
        Notice(
            "backup-kept",
            f"{place} held something other than earlier results for this plan, which is kept as {backup}. "
            "Delete that if you do not need it.",
        )
        for place, backup in backups.items()
    ]


def _is_earlier_output(place: Path, output: Output, opened: OpenedPlan, settings: Settings) -> bool:
    content, plan = read_file(place), opened.document.plan
    if not content or content == output.content:
        return True
    trace = trace_in(content)
    if output.suffix == REPORT:
        return trace is Trace.REPORT
    if trace not in (Trace.ENRICHED, Trace.RESULTS):
        return False
    if output.suffix == MPP and was_saved_since(content):
        return False
    if place.name == default_output(Path(plan.source), output.suffix).name:
        return True
    # A CSV has no place to name its source, and names repeat across folders, so the tasks decide.
    try:
        if trace is Trace.RESULTS:
            return _mostly_kept(_listed_names(place, content), (task.name for task in plan.tasks))
        earlier = open_document(place.name, content, settings.as_options(ReadOptions)).plan
    except PlanError:
        return False
    return _mostly_kept(_tasks(earlier), _tasks(plan))


def _listed_names(place: Path, workbook: bytes) -> list[str]:
    from pert_robust_plugin.adapters.sheets.files.opening import read_grids

    header, *rows = read_grids(place.name, workbook, ReadOptions())[0].rows or [[]]
    columns = [index for index, title in enumerate(header) if str(title).endswith("Name")]
    return [str(row[index]) for row in rows for index in columns]


def _tasks(plan: Plan) -> Iterable[Hashable]:
    return ((task.name or task.id, task.duration or task.estimate) for task in plan.tasks)


def _mostly_kept(before: Iterable[Hashable], now: Iterable[Hashable]) -> bool:
    old = Counter(before)
    edited = (old - Counter(now)).total()
    return edited <= max(1, _MOST_EDITED * old.total()) and 2 * edited < old.total()
