"""Weaknesses in how the tasks are linked."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from pert_robust_plugin.analysis.checks.result import Finding, Kind, days_text
from pert_robust_plugin.analysis.schedule import Schedule
from pert_robust_plugin.model import Link, LinkType, Plan, Remedy
from pert_robust_plugin.model.calendar import MINUTES_PER_DAY
from pert_robust_plugin.model.groups import with_summaries_above
from pert_robust_plugin.solvers.link_rules import FROM_START, TO_FINISH

_NO_LINKS = Kind(
    "no-links",
    "There is no link between the {count}, so an overrun delays nothing but its own task",
    "Link the tasks.",
    (
        Remedy(
            "If a task list has its links in a column that was not recognised, name it with {option}.",
            "column",
            "predecessors=HEADER",
        ),
    ),
)
_NO_SUCCESSOR = Kind(
    "no-successor",
    "Nothing waits for {count}, so an overrun there delays no other task",
    "Link each to the work that needs it, or to the project's last milestone.",
)
_NO_PREDECESSOR = Kind(
    "no-predecessor",
    "Nothing comes before {count}, so no earlier overrun reaches there",
    "Link each from the work that it waits for, or from the project's first milestone.",
)
_DANGLING = Kind(
    "open-finish",
    "Other tasks wait only for the start of {count}, so an overrun there delays none of them",
    "Add a finish-to-finish or finish-to-start link to the work that needs each one finished.",
)
_LEAD = Kind(
    "lead",
    "Leads (negative lags) into {count} count back from a date that is not known until it arrives",
    "Split the earlier task where the next one can begin, and link with no lead.",
)
_LAG = Kind(
    "lag",
    "Lags before {count} are waiting times that have no estimate of their own",
    "If the wait can run long (a delivery, an approval), make it a task and give it an estimate.",
)
_LINK_TYPE = Kind(
    "link-type",
    "Links other than finish-to-start lead to {count}",
    "Check that each overlap is real. Start-to-start links pass on no overrun; start-to-finish is rarely meant.",
)
_SUMMARY_LINK = Kind(
    "summary-link",
    "Links on summaries ({count}) bind every task below them, which is easy to overlook",
    "Link the tasks themselves, or a milestone at the start or end of the summary.",
)


class Logic(NamedTuple):
    findings: list[Finding]
    open_ends: set[int]
    links: list[Link]
    """Those that lead to unfinished work."""


def is_lead(link: Link) -> bool:
    return link.lag < 0 or link.lag_share < 0


def is_lag(link: Link) -> bool:
    return not is_lead(link) and bool(link.lag or link.lag_share)


def logic_of(schedule: Schedule) -> Logic:
    plan = schedule.plan
    remaining = plan.unfinished
    unfinished = {above for index in remaining for above in with_summaries_above(plan, index)}
    binding = _binding_links(plan)
    links = [link for link in binding if plan.position[link.successor] in unfinished]
    if not binding and len(remaining) > 1:
        cases = [(index, "") for index in remaining]
        return Logic(_NO_LINKS.found(plan, cases), set(remaining), links)

    def lacking(linked: set[str]) -> list[int]:
        ends = {plan.position[task_id] for task_id in linked}
        return [index for index in plan.working if ends.isdisjoint(with_summaries_above(plan, index))]

    def start(index: int) -> tuple[float, float]:
        instant = schedule.instant(schedule.events[index].start)
        return schedule.days_between(0, instant), plan.durations[index]

    def finish(index: int) -> tuple[float, int]:
        return schedule.days_between(0, schedule.instant(schedule.events[index].finish)), index

    # One task has to be the first, and one the last.
    firsts = sorted(lacking({link.successor for link in binding}), key=start)[1:]
    unfollowed = set(lacking({link.predecessor for link in binding}))
    awaited = {link.predecessor for link in binding if link.type not in FROM_START}
    ends = sorted(lacking(awaited), key=finish)[:-1]
    lasts = [index for index in ends if index in unfollowed]
    dangling = [index for index in ends if index not in unfollowed and plan.durations[index]]

    def open_among(tasks: list[int]) -> list[tuple[int, str]]:
        return [(index, "") for index in sorted(tasks) if index in unfinished]

    findings = [
        *_NO_SUCCESSOR.found(plan, open_among(lasts)),
        *_DANGLING.found(plan, open_among(dangling)),
        *_NO_PREDECESSOR.found(plan, open_among(firsts)),
        *_link_findings(plan, links),
    ]
    return Logic(findings, {*firsts, *lasts} & unfinished, links)


def _binding_links(plan: Plan) -> list[Link]:
    """Not those of a level of effort, nor those that lead only to, or come only from, inactive tasks."""
    working = {plan.tasks[above].id for index in plan.working for above in with_summaries_above(plan, index)}
    passive = {task.id for task in plan.tasks if task.id not in working and not task.level_of_effort}

    def reached(pairs: Iterator[tuple[str, str]]) -> set[str]:
        onward = defaultdict(list)
        for source, target in pairs:
            if target in passive:
                onward[source].append(target)
        found, waiting = set(working), list(working)
        while waiting:
            new = [target for target in onward.pop(waiting.pop(), ()) if target not in found]
            found.update(new)
            waiting += new
        return found

    fed = reached((link.predecessor, link.successor) for link in plan.stated_links)
    needed = reached((link.successor, link.predecessor) for link in plan.stated_links)
    return [link for link in plan.stated_links if link.predecessor in fed and link.successor in needed]


def _link_findings(plan: Plan, links: list[Link]) -> Iterator[Finding]:
    def days(link: Link) -> float:
        share = link.lag_share * plan.durations[plan.position[link.predecessor]]
        return (link.lag + share) / (MINUTES_PER_DAY if link.elapsed else plan.minutes_per_day)

    def case(link: Link) -> tuple[int, str]:
        tail = "start" if link.type in FROM_START else "finish"
        head = "finish" if link.type in TO_FINISH else "start"
        note = f"{tail}-to-{head} from {plan.tasks[plan.position[link.predecessor]].label}"
        if is_lead(link) or is_lag(link):
            amount = f"{abs(link.lag_share):.0%}" if link.lag_share else days_text(days(link))
            note += f" {'less' if is_lead(link) else 'plus'} {amount}{' elapsed' if link.elapsed else ''}"
        return plan.position[link.successor], note

    longest_first = sorted(links, key=lambda link: -abs(days(link)))
    yield from _LEAD.found(plan, map(case, filter(is_lead, longest_first)))
    yield from _LAG.found(plan, map(case, filter(is_lag, longest_first)))
    overlaps = [link for link in links if link.type is not LinkType.FS]
    yield from _LINK_TYPE.found(
        plan, map(case, sorted(overlaps, key=lambda link: link.type is not LinkType.SF))
    )
    ends = {plan.position[end] for link in links for end in (link.predecessor, link.successor)}
    yield from _SUMMARY_LINK.found(plan, ((index, "") for index in sorted(ends & plan.children.keys())))
