"""What every public function shares: named and documented keywords, progress, cancelling, and plain errors."""

import inspect
import textwrap
from collections.abc import Callable, Mapping
from functools import cache, wraps
from typing import Any, TypeVar, cast

from pert_robust_plugin.adapters.files import disk_faults
from pert_robust_plugin.api.collector import collector_paused
from pert_robust_plugin.model.watching import watched
from pert_robust_plugin.options.declaration import Option

Function = TypeVar("Function", bound=Callable[..., Any])

_WATCHING = {
    "progress": ("ProgressCallback", "Called with the stage in words, and the share of it that is done."),
    "cancel": (
        "CancelSignal",
        "A `threading.Event`. Set it from any thread, and the call raises `Cancelled`.",
    ),
}


class _TypeName(str):
    """Shown in a signature without quotes."""

    __repr__ = str.__str__


@cache
def _documented(name: str, text: str) -> str:
    """The functions share most keywords, and every run waits for this."""
    return textwrap.fill(f"{name}: {text}", 100, initial_indent=" " * 4, subsequent_indent=" " * 8)


def public(options: Mapping[str, Option]) -> Callable[[Function], Function]:
    """Show `help()` these options in place of a function's `**keywords`. Its docstring ends with its Args."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
        described = {name: (option.kind.accepts, option.help) for name, option in options.items()} | _WATCHING
        added = {name: about for name, about in described.items() if name not in signature.parameters}

        @wraps(function)
        def wrapper(*arguments: Any, **keywords: Any) -> Any:
            progress, cancel = (keywords.pop(name, None) if name in added else None for name in _WATCHING)
            with watched(progress, cancel), collector_paused(), disk_faults():
                return function(*arguments, **keywords)

        keywords = [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_TypeName(f"{accepts} | None")
            )
            for name, (accepts, _) in added.items()
        ]
        wrapper.__signature__ = signature.replace(parameters=own + keywords)  # type: ignore[attr-defined]
        lines = (_documented(name, text) for name, (_, text) in added.items())
        wrapper.__doc__ = "\n".join((inspect.getdoc(function) or "", *lines))
        return cast(Function, wrapper)

    return decorate
