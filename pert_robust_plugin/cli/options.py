"""The declared options as flags. Values pass on as typed: the library checks them."""

import inspect
from collections.abc import Callable, Mapping
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from pert_robust_plugin.options.declaration import Group, Option

Command = Callable[..., None]

NO_VALUE = " "
"""The placeholder of a switch; with none, the help shows a puzzling "<bool>"."""


class _PlainHelpFlag:
    def get_help_option(self, context: Any) -> Any:
        flag = super().get_help_option(context)  # type: ignore[misc]
        flag.metavar = NO_VALUE
        return flag


class PlainCommand(_PlainHelpFlag, TyperCommand):
    pass


class PlainGroup(_PlainHelpFlag, TyperGroup):
    pass


def with_flags(options: Mapping[str, Option]) -> Callable[[Command], Command]:
    """Show Typer these options in place of a command's `**flags`, and before its keyword-only ones."""

    def decorate(command: Command) -> Command:
        signature = inspect.signature(command)
        own = [each for each in signature.parameters.values() if each.kind is each.POSITIONAL_OR_KEYWORD]
        last = [each for each in signature.parameters.values() if each.kind is each.KEYWORD_ONLY]
        flags = [_flag(option) for group in Group for option in options.values() if option.group is group]
        command.__signature__ = signature.replace(parameters=own + flags + last)  # type: ignore[attr-defined]
        command.__annotations__ |= {flag.name: flag.annotation for flag in flags}
        return command

    return decorate


def _flag(option: Option) -> inspect.Parameter:
    given: Any = bool if option.is_switch else list[str] if option.kind.repeatable else str
    flag = typer.Option(
        *filter(None, (option.flag, option.short_flag)),
        help=option.help,
        metavar=option.kind.placeholder or NO_VALUE,
        rich_help_panel=option.group.value,
    )
    annotation = Annotated[given | None, flag]
    return inspect.Parameter(option.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
