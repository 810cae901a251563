"""`batch`: the parent's part. It reads the plans, hands them out, and alone writes the outputs."""

import os
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from pert_robust_plugin.adapters.files import is_file, write_files
from pert_robust_plugin.adapters.traces import Trace
from pert_robust_plugin.analysis.project_row import ProjectRow
from pert_robust_plugin.api.options import BATCHING
from pert_robust_plugin.api.public import public
from pert_robust_plugin.api.sources import FilePath
from pert_robust_plugin.model import OptionError, PlanError, Remedy, list_some
from pert_robust_plugin.model.watching import stop_if_cancelled
from pert_robust_plugin.portfolio.cluster import Cluster
from pert_robust_plugin.portfolio.finding import trace_of
from pert_robust_plugin.portfolio.folder import OutputFolder
from pert_robust_plugin.portfolio.job import Job, Outcome
from pert_robust_plugin.portfolio.processes import Processes, default_jobs
from pert_robust_plugin.portfolio.request import BatchRequest, Entry, batch_request
from pert_robust_plugin.portfolio.table import Portfolio

_WORKBOOK, _PAGE = "portfolio.xlsx", "portfolio.html"
_Work = Future[tuple[str, Outcome]]


class Step(NamedTuple):
    """What `progress` is told each time a plan is settled."""

    row: ProjectRow
    unchanged: bool
    done: int
    total: int


@public(BATCHING)
def batch(
    paths: FilePath | Iterable[FilePath],
    output: FilePath,
    *,
    progress: Callable[[Step], object] | None = None,
    **keywords: Any,
) -> Portfolio:
    """Enrich the plans in files, folders and patterns into the folder `output`, and sum them up there.

    A plan that fails is a row in the result and raises nothing. A second run does only what has changed.

    Args:
        paths: Plans, folders, or patterns such as "*.mpp".
        output: The folder for the copies and portfolio.xlsx.
        progress: Called each time a plan is settled, with its `row`, `unchanged`, `done` and `total`.
    """
    given = [Path(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    if not given:
        raise OptionError("There is nothing to enrich. Give at least one file, folder or pattern.")
    return run_batch(batch_request(given, Path(output), keywords), Path(output), progress)


def run_batch(request: BatchRequest, output: Path, progress: Callable[[Step], object] | None) -> Portfolio:
    wants_page = any(entry.settings.is_on("report") for entry in request.entries)
    for path in [output / _WORKBOOK] + [output / _PAGE] * wants_page:
        if os.path.lexists(path) and trace_of(path) is not Trace.PORTFOLIO:
            raise PlanError(
                f"{path} was not written by pert-robust, and would be overwritten.",
                Remedy("Move it, or choose another folder with {option}.", "output"),
            )
    rows, unchanged = [], 0
    with closing(_settled(request, output)) as settled:
        for row, is_unchanged in settled:
            rows.append(row)
            unchanged += is_unchanged
            if progress:
                progress(Step(row, is_unchanged, len(rows), len(request.entries) + len(request.failures)))
    # A page from an earlier run is kept up to date, so that it never shows old dates.
    page = output / _PAGE if wants_page or trace_of(output / _PAGE) is Trace.PORTFOLIO else None
    rows.sort(key=lambda row: (row.plan.casefold(), row.plan))
    portfolio = Portfolio(tuple(rows), tuple(request.skipped), unchanged, output / _WORKBOOK, page)
    _write_summaries(portfolio, [entry.path for entry in request.entries])
    return portfolio


def _settled(request: BatchRequest, output: Path) -> Generator[tuple[ProjectRow, bool], None, None]:
    """Each plan's row once its outputs are written, and whether an earlier run had done it."""
    workers = Cluster(request.scheduler) if request.scheduler else Processes()
    lanes = ThreadPoolExecutor(
        request.jobs or (workers.slots() if isinstance(workers, Cluster) else default_jobs())
    )
    try:
        labels = {entry.path: entry.label for entry in request.entries}
        folder = OutputFolder(output, labels, [*labels, *request.side_files])
        yield from ((row, False) for row in request.failures)
        # The largest go first, so that no worker is left with a long one at the end.
        entries = sorted(request.entries, key=_size, reverse=True)
        pending = {lanes.submit(_work, entry, folder, workers.run): entry for entry in entries}
        for future in _as_they_finish(pending):
            entry = pending.pop(future)
            try:
                fingerprint, outcome = future.result()
                if outcome.row.error:
                    raise PlanError(outcome.row.error)
                row = folder.store(entry.path, fingerprint, outcome) if outcome.contents else outcome.row
            except PlanError as error:
                yield _failure(entry, error, folder), False
            else:
                yield folder.with_old_copy_named(entry.path, row), not outcome.contents
    finally:
        lanes.shutdown(wait=False, cancel_futures=True)
        workers.close()
        lanes.shutdown()


def _as_they_finish(futures: Collection[_Work]) -> Iterator[_Work]:
    """Like `as_completed`, whose endless wait Ctrl+C cannot break on Windows."""
    finished: SimpleQueue[_Work] = SimpleQueue()
    for future in futures:
        future.add_done_callback(finished.put)
    left = len(futures)
    while left:
        stop_if_cancelled()
        with suppress(Empty):
            yield finished.get(timeout=0.25)
            left -= 1


def _size(entry: Entry) -> int:
    with suppress(OSError):
        return entry.path.stat().st_size
    return 0


def _work(entry: Entry, folder: OutputFolder, run: Callable[[Job], Outcome]) -> tuple[str, Outcome]:
    """The job's fingerprint, and its outcome, which has nothing to write if it was done before."""
    if os.path.exists(entry.path) and not is_file(entry.path):  # noqa: PTH110 (never raises)
        raise PlanError(f"{entry.path} is not an ordinary file. Move it out of the batch.")
    report = entry.settings.is_on("report") or folder.has_report(entry.path)
    settings = entry.settings.with_values(report=report)
    job = Job.of(entry.label, entry.path, settings, entry.timeout)
    fingerprint = job.fingerprint()
    if row := folder.done_before(entry.path, fingerprint):
        return fingerprint, Outcome(replace(row, plan=entry.label))
    return fingerprint, run(job)


def _failure(entry: Entry, error: PlanError, folder: OutputFolder) -> ProjectRow:
    old = list_some(folder.outdated(entry.path))
    return ProjectRow.failed(
        entry.label, f"{error}{old and f' Left from an earlier run, and out of date: {old}.'}"
    )


def _write_summaries(portfolio: Portfolio, plans: list[Path]) -> None:
    from pert_robust_plugin.adapters.writers.portfolio_workbook import portfolio_workbook

    rows = portfolio.projects
    contents = {portfolio.workbook: portfolio_workbook(rows)}
    if portfolio.report:
        from pert_robust_plugin.report.portfolio import portfolio_page

        contents[portfolio.report] = portfolio_page(rows, _WORKBOOK).encode("utf-8", "replace")
    write_files(contents, made_from=plans)
