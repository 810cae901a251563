"""One set of options for all the versions of a plan, though tasks finish and are renumbered in between."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.overrun_rules import tasks_for_rule
from pert_robust_plugin.analysis.tracking.matching import Matches
from pert_robust_plugin.analysis.tracking.versions import Version
from pert_robust_plugin.model import Notice, Plan, Remedy, list_some

_FOR_UNESTIMATED = {"overrun", "calibrate"}
_RECALLED = {
    *_FOR_UNESTIMATED,
    *("overrun_for", "nominal", "planned_dates", "keep_resource_order", "correlation", "distribution"),
}
"""They say how far the work can slip. With milder ones, a promise would seem safer than it is."""


def with_first_options(versions: Sequence[Version]) -> tuple[list[Version], str]:
    """Those that made a stored promise go on applying, unless others are given. Also returns them as flags."""
    first = versions[0]
    names = (_RECALLED & first.plan.stored_options.keys()).difference(first.given)
    if first.options.overrun is not None or first.options.calibrate:
        names -= _FOR_UNESTIMATED
    if not first.options.runs:
        names -= {"calibrate"}
    recalled = Options.parse(**{name: first.plan.stored_options[name] for name in names})
    changed = [
        replace(own, options=replace(own.options, **{name: getattr(recalled, name) for name in names}))
        for own in versions
    ]
    return changed, recalled.as_flags()


def with_rules_in_force(versions: Sequence[Version]) -> tuple[list[Version], list[Notice]]:
    """A rule lapses where its tasks are done, gone or not yet added. One that fits no version stays, and is refused."""
    rules = [dict(version.options.overrun_for) for version in versions]
    notices = []
    for what in dict.fromkeys(chain(*rules)):
        tasks = [tasks_for_rule(version.plan, what) for version in versions]
        if not any(tasks):
            continue
        had_work = False
        for version, in_force, own in zip(versions, rules, tasks, strict=True):
            if had_work and not own and what in in_force:
                notices.append(_lapsed(what, version.plan))
            had_work = not own.isdisjoint(version.plan.unfinished)
            if not had_work:
                in_force.pop(what, None)
    return [
        replace(version, options=replace(version.options, overrun_for=in_force))
        for version, in_force in zip(versions, rules, strict=True)
    ], notices


def _lapsed(what: str, plan: Plan) -> Notice:
    return Notice.of(
        "rule-without-tasks",
        f'The rule for "{what}" takes no task in {plan.source}, though it had work left in the version before.',
        Remedy("If that work was only renamed, add a rule for its new name with {option}.", "overrun_for"),
    )


def about_risks_and_rules(versions: Sequence[Version], matches: Sequence[Matches]) -> Iterator[Notice]:
    first, latest = versions[0].plan, versions[-1].plan
    for notice in first.notices:
        if notice.code == "risks-not-given" and notice not in latest.notices:
            yield Notice.of(notice.code, f"{first.source}: {notice.problem}", *notice.remedies)
    if first.stored_deadline is not None and (own := [risk.label for risk in first.risks if not risk.tasks]):
        yield Notice(
            "promise-without-finish-risks",
            f"The promise is the latest date in the columns of {first.source}, which leave out {list_some(own)}: "
            "a risk with no task delays only the project's finish. If you promised the later date, give the "
            "first version as it was before it was enriched.",
        )
    for (earlier, later), pairs in zip(pairwise(versions), matches, strict=True):
        before, now = _named_by_id(earlier), _named_by_id(later)
        if astray := [
            name
            for name, tasks in now.items()
            if name in before
            and {pairs[index] for index in tasks if index in pairs} != before[name] & set(pairs.values())
        ]:
            yield Notice(
                "other-tasks-meant",
                f"In {later.plan.source}, other tasks are taken for {list_some(astray)} than in "
                f"{earlier.plan.source}. If tasks were renumbered, give their names in place of their IDs.",
            )


def _named_by_id(version: Version) -> dict[str, set[int]]:
    """The positions of each risk's tasks, and of the task or summary whose ID a rule gives."""
    plan = version.plan
    ids = {f"risk {risk.label}": risk.tasks for risk in plan.risks}
    ids |= {f'the rule "{what}"': (what.split(":")[-1].strip(),) for what in version.options.overrun_for}
    return {
        name: {plan.position[own] for own in named if own in plan.position} for name, named in ids.items()
    }
