"""The `enrich` command."""

from typing import Annotated, Any

import typer

import pert_robust_plugin as library
from pert_robust_plugin.api.options import ENRICHING, PRINTING
from pert_robust_plugin.cli.commands import PlanFile, wants_json
from pert_robust_plugin.cli.console import plain_errors, say, say_json, say_summary
from pert_robust_plugin.cli.options import NO_VALUE, with_flags
from pert_robust_plugin.options.declaration import Group


@with_flags(ENRICHING | PRINTING)
def enrich(
    plan: PlanFile,
    *,
    verbose: Annotated[
        bool,
        typer.Option(
            "--verbose",
            metavar=NO_VALUE,
            help="Print every warning and detail, even if that takes more than one screen.",
            rich_help_panel=Group.MAIN.value,
        ),
    ] = False,
    **flags: Any,
) -> None:
    """Write a copy of the plan with robust start dates and buffered deadlines."""
    from pert_robust_plugin.report.terminal import summary, warning_lines

    with plain_errors():
        as_json = wants_json(plan.parent, flags)
        analysis = library.enrich(plan, **flags)
        if as_json:
            say_json(analysis.to_dict())
            say(warning_lines(analysis.warnings, every_warning=verbose), to_stderr=True)
        else:
            say_summary(summary(analysis, every_warning=verbose), in_full=verbose)
