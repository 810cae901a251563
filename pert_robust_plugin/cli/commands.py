"""What the commands share. Each imports the library only when it runs, which keeps `--help` quick."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pert_robust_plugin.api.options import PRINTING
from pert_robust_plugin.cli.console import say
from pert_robust_plugin.cli.options import NO_VALUE, PlainGroup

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
