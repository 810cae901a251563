"""The `pert-robust` command: arguments in, text out."""

import sys

from pert_robust_plugin.api.collector import collect_seldom
from pert_robust_plugin.cli.app import open_app
from pert_robust_plugin.cli.batch import batch
from pert_robust_plugin.cli.check import check
from pert_robust_plugin.cli.commands import app
from pert_robust_plugin.cli.console import exit_cleanly_when_terminated, prepare_streams, printing_faults
from pert_robust_plugin.cli.enrich import enrich
from pert_robust_plugin.cli.estimates import estimates
from pert_robust_plugin.cli.options import PlainCommand
from pert_robust_plugin.cli.track import track
from pert_robust_plugin.cli.windows_arguments import as_a_shell_would

__all__ = ["app", "main"]

_COMMANDS = {
    "app": open_app,
    "enrich": enrich,
    "check": check,
    "estimates": estimates,
    "track": track,
    "batch": batch,
}
for name, command in _COMMANDS.items():
    app.command(name, cls=PlainCommand)(command)


def main() -> None:
    prepare_streams()
    exit_cleanly_when_terminated()
    if sys.argv[1:2] != ["app"]:
        collect_seldom()
    with printing_faults():
        app(as_a_shell_would(sys.argv[1:]) if sys.platform == "win32" else None, prog_name="pert-robust")
