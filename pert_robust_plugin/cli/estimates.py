"""The `estimates` command."""

from typing import Annotated, Any

import typer

import pert_robust_plugin as library
from pert_robust_plugin.api.options import READING
from pert_robust_plugin.cli.commands import PlanFile
from pert_robust_plugin.cli.console import plain_errors, say
from pert_robust_plugin.cli.options import with_flags


@with_flags(READING)
def estimates(
    plan: PlanFile,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", metavar="FILE.xlsx", help="Where to write. The default is NAME.estimates.xlsx."
        ),
    ] = None,
    **flags: Any,
) -> None:
    """Write a workbook in which the team can fill in estimates."""
    with plain_errors():
        written = library.estimates(plan, output, **flags)
        say([f"Wrote {written}. When the team has filled it in, run:"])
        say([f'pert-robust enrich "{plan}" --estimates "{written}"'], wrap=False)
