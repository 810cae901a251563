"""The commands. Each imports the library only when it runs, which keeps `--help` quick."""

from pathlib import Path
from typing import Annotated, Any

import typer

import pert_robust_plugin as library
from pert_robust_plugin.api.options import ENRICHING, PRINTING, READING
from pert_robust_plugin.cli.console import plain_errors, say, say_json, say_summary
from pert_robust_plugin.cli.options import NO_VALUE, PlainGroup, with_flags
from pert_robust_plugin.options.declaration import Group

app = typer.Typer(
    cls=PlainGroup,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)

PlanFile = Annotated[
    Path,
    typer.Argument(metavar="PLAN", readable=False, help="A project file, a workbook or a CSV task list."),
]


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say([f"pert-robust {version('pert-robust')}"])
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool,
        typer.Option(
            "--version", metavar=NO_VALUE, callback=_show_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Add dates to your plan that hold whichever few tasks overrun. Start with: pert-robust app"""


def wants_json(folder: Path, flags: dict[str, Any]) -> bool:
    """Takes that flag out of `flags`, since the library prints nothing."""
    from pert_robust_plugin.api.settings import Settings

    given = {"json": flags.pop("json")}
    return Settings.of(None if flags["no_config"] else folder, given, PRINTING).is_on("json")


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
