"""The 14-point schedule assessment of the US Defense Contract Management Agency."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from pert_robust_plugin.analysis.checks import tasks
from pert_robust_plugin.analysis.checks.baseline import Execution
from pert_robust_plugin.analysis.checks.logic import Logic, is_lag, is_lead
from pert_robust_plugin.analysis.checks.result import Finding, Kind, Point, Status, days_text
from pert_robust_plugin.analysis.checks.slack import Slack, limits_of
from pert_robust_plugin.analysis.schedule import Schedule
from pert_robust_plugin.model import LinkType, Plan, count_of

_LEAST_INDEX = 0.95
_NO_STATUS_DATE = "the plan has no status date"
_ALL_DONE = "no work is left to do"


def assessment(
    plan: Plan,
    schedule: Schedule,
    logic: Logic,
    slack: Slack,
    execution: Execution,
    findings: Sequence[Finding],
) -> Iterator[Point]:
    """Shares are of the unfinished tasks that are not milestones, and of the links into unfinished work."""
    counted = set(tasks.effortful(plan))

    def having(kind: Kind) -> set[int]:
        return {plan.position[task] for own in findings if own.code == kind.code for task in own.tasks}

    def of_tasks(number: int, name: str, found: Collection[int], most: float) -> Point:
        return _share(number, name, len(counted.intersection(found)), len(counted), "task", most)

    def of_links(number: int, name: str, found: int, most: float) -> Point:
        return _share(number, name, found, len(logic.links), "link", most)

    yield of_tasks(1, "Missing links", logic.open_ends, 0.05)
    yield of_links(2, "Leads", sum(map(is_lead, logic.links)), 0)
    yield of_links(3, "Lags", sum(map(is_lag, logic.links)), 0.05)
    yield of_links(4, "Not finish-to-start", sum(link.type is not LinkType.FS for link in logic.links), 0.1)
    yield of_tasks(5, "Hard constraints", having(tasks.HARD_CONSTRAINT), 0.05)
    yield of_tasks(6, "High slack", slack.high, 0.05)
    yield of_tasks(7, "Negative slack", slack.negative, 0)
    yield of_tasks(8, "Long tasks", having(tasks.LONG_TASK), 0.05)
    # Finished tasks count here too, since an actual date can lie in the future.
    dated = {index for index in plan.working if plan.durations[index]}
    invalid = _share(9, "Invalid dates", len(having(tasks.INVALID_DATE) & dated), len(dated), "task", 0)
    yield invalid if plan.status_date else _left_out(invalid, _NO_STATUS_DATE)
    resources = of_tasks(10, "No resource", having(tasks.NO_RESOURCE), 0)
    is_resourced = any(task.assignments for task in plan.tasks)
    yield resources if is_resourced else _left_out(resources, "the plan assigns no resources")
    missed = _share(11, "Missed tasks", execution.missed, execution.due, "due task", 0.05)
    yield _against_baseline(missed, plan, execution)
    yield _path_test(plan, findings)
    yield _length_index(plan, schedule)
    yield _against_baseline(_execution_index(execution), plan, execution)


def _share(number: int, name: str, found: int, total: int, noun: str, most: float) -> Point:
    limit = f"at most {most:.0%}" if most else "none"
    if not total:
        return Point(number, name, "not checked", None, limit, f"there is no {noun} to count")
    note = f"{found:,} of {count_of(total, noun)}"
    return Point(
        number, name, "passed" if found / total <= most else "failed", round(found / total, 6), limit, note
    )


def _left_out(point: Point, why: str) -> Point:
    return replace(point, status="not checked", value=None, note=why)


def _against_baseline(point: Point, plan: Plan, execution: Execution) -> Point:
    if not execution.baselined:
        return _left_out(point, "the plan has no baseline")
    if not plan.status_date:
        return _left_out(point, _NO_STATUS_DATE)
    return point if execution.due else _left_out(point, "no task was due to finish by the status date")


def _execution_index(execution: Execution) -> Point:
    """Tasks finished / tasks due. One that was added since the baseline is due once it is finished."""
    due = execution.due + execution.finished_without_baseline
    index = round(execution.finished / max(due, 1), 6)
    status: Status = "passed" if index >= _LEAST_INDEX else "failed"
    note = f"{execution.finished:,} finished, {due:,} due"
    return Point(14, "Baseline execution index", status, index, f"at least {_LEAST_INDEX}", note)


def _path_test(plan: Plan, findings: Sequence[Finding]) -> Point:
    breaks = [task for own in findings if own.code.startswith("critical-path-") for task in own.tasks]
    note = f"broken at {count_of(len(breaks), 'task')}" if breaks else "unbroken"
    point = Point(12, "Critical path test", "failed" if breaks else "passed", None, "unbroken", note)
    if not plan.unfinished:
        return _left_out(point, _ALL_DONE)
    return point if plan.stated_links else _left_out(point, "the plan has no links")


def _length_index(plan: Plan, schedule: Schedule) -> Point:
    """(The critical path's length + its slack to the target) / that length."""
    point = Point(13, "Critical path length index", "passed", None, f"at least {_LEAST_INDEX}", "")
    end = schedule.instant(schedule.end)
    length = schedule.days_between(schedule.now, end)
    if not plan.unfinished or length <= 0:
        return _left_out(point, "no work is planned after the status date" if plan.unfinished else _ALL_DONE)
    targets = [
        date
        for index, events in schedule.events.items()
        for _, date, on_finish in limits_of(plan.tasks[index])
        if on_finish and schedule.days_between(schedule.instant(events.finish), end) <= 0
    ] + ([plan.finish] if plan.finish else [])
    if not targets:
        return _left_out(point, "the last task has no deadline or finish constraint to measure against")
    spare = schedule.days_between(end, schedule.tick(min(targets)))
    index = round((length + spare) / length, 6)
    margin = f"{days_text(spare)} {'to spare' if spare > 0 else 'late'}" if spare else "none to spare"
    status: Status = "passed" if index >= _LEAST_INDEX else "failed"
    return replace(point, status=status, value=index, note=f"{days_text(length)} to go, {margin}")
