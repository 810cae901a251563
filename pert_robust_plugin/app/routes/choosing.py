"""Changing an open plan's choices."""

from collections.abc import Callable

from flask import Blueprint, Response, jsonify

from pert_robust_plugin.analysis.overrun_rules import overruns_by_rule
from pert_robust_plugin.app import corrections
from pert_robust_plugin.app.choices import Choices
from pert_robust_plugin.app.offered import checked
from pert_robust_plugin.app.place import Place
from pert_robust_plugin.app.routes.requests import posted, uploaded, workspace

routes = Blueprint("choosing", __name__)


def _change(plan: str, changed: Callable[[Choices], Choices]) -> Response:
    workspace().plan(plan).session.change(changed)
    return jsonify({})


@routes.post("/options")
def set_option(plan: str) -> Response:
    name, value = posted("name"), posted("value", str | bool)
    return _change(plan, lambda choices: corrections.with_answer(choices, name, value))


@routes.post("/files/<name>")
def set_file(plan: str, name: str) -> Response:
    file = uploaded()
    return _change(plan, lambda choices: choices.with_option(name, file))


@routes.post("/lists/<any(versions, history):kind>")
def add_file(plan: str, kind: str) -> Response:
    file, own = uploaded(), workspace().plan(plan).session.file
    return _change(plan, lambda choices: choices.with_file(kind, file, own))


@routes.post("/lists/<any(versions, history):kind>/remove")
def remove_file(plan: str, kind: str) -> Response:
    name = posted("name")
    return _change(plan, lambda choices: choices.without_file(kind, name))


@routes.post("/corrections/column")
def correct_column(plan: str) -> Response:
    session, letter, role = workspace().plan(plan).session, posted("name"), posted("value")
    return _change(plan, lambda choices: corrections.with_role(session, choices, letter, role or None))


@routes.post("/corrections/row")
def correct_row(plan: str) -> Response:
    session, number, kind = workspace().plan(plan).session, posted("name"), posted("value")
    return _change(plan, lambda choices: corrections.with_row(session, choices, number, kind))


@routes.post("/corrections/undo")
def undo_corrections(plan: str) -> Response:
    return _change(plan, corrections.without_corrections)


@routes.post("/rules")
def add_rule(plan: str) -> Response:
    """A rule that takes no task is refused at once."""
    session, share = workspace().plan(plan).session, posted("overrun").strip().removesuffix("%")
    rule = checked("overrun_for", f"{posted('what')}={share}%")

    def added(choices: Choices) -> Choices:
        rules, ranged = session.options(choices).get("overrun_for", {}) | rule, session.ranged(choices).plan
        overruns_by_rule(ranged, rules, ranged.unfinished)
        return choices.with_option("overrun_for", rules)

    return _change(plan, added)


@routes.post("/rules/remove")
def remove_rule(plan: str) -> Response:
    session, what = workspace().plan(plan).session, posted("name")

    def removed(choices: Choices) -> Choices:
        rules = session.options(choices).get("overrun_for", {})
        return choices.with_option("overrun_for", {own: rules[own] for own in rules if own != what} or None)

    return _change(plan, removed)


@routes.post("/commitments")
def commit(plan: str) -> Response:
    task, is_committed = posted("name"), posted("value", bool)
    opened = workspace().plan(plan)

    def toggled(choices: Choices) -> Choices:
        tasks = opened.session.options(choices).get("commit", ())
        if tasks == "auto":
            shown = opened.results.shown
            tasks = shown.analysis.commitments.tasks if shown and shown.analysis.commitments else ()
        return choices.with_option("commit", [own for own in tasks if own != task] + [task] * is_committed)

    return _change(plan, toggled)


@routes.post("/resume")
def resume(plan: str) -> Response:
    workspace().plan(plan).session.stopped = False
    return jsonify({})


@routes.post("/close")
def close(plan: str) -> Response:
    workspace().plans.pop(workspace().plan(plan).session.id).session.work.cancel()
    return jsonify(place=Place().link(step="open"))
