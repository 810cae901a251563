"""The checked options of one call: its keywords, over those in a `pert-robust.toml` beside the plan."""

import codecs
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar

from pert_robust_plugin.adapters.files import is_file, read_file
from pert_robust_plugin.analysis.options import refuse_conflicts
from pert_robust_plugin.api.options import ENRICHING, OPTIONS, READING
from pert_robust_plugin.model import OptionError, PlanError
from pert_robust_plugin.options.declaration import Option, is_given, refuse_rivals
from pert_robust_plugin.options.kinds import LoadedFile
from pert_robust_plugin.options.reading import ReadOptions

CONFIG_NAME = "pert-robust.toml"

_HABITS = ("date_order", "decimal", "encoding", "unit", "workweek", "hours_per_day")
"""The options for reading that hold for a planner's other files as well."""

Holder = TypeVar("Holder")


@dataclass(frozen=True)
class Settings:
    values: Mapping[str, Any]
    """Checked, by keyword. An option that was not given is absent."""
    from_config: tuple[str, ...] = ()
    """The names of the values that the file supplied."""

    @classmethod
    def of(cls, folder: Path | None, keywords: Mapping[str, Any], taken: Mapping[str, Option]) -> "Settings":
        """`taken` are the options of the calling command. None is the same as not given."""
        for name in keywords:
            if name not in taken:
                raise TypeError(f"unexpected keyword argument {name!r}{_suggestion(name, taken)}")
        given = {
            name: _checked(taken[name], own, Path()) for name, own in keywords.items() if own is not None
        }
        stored = {} if given.pop("no_config", False) or folder is None else read_config(folder, taken)
        # Giving one of some rivals sets aside the file's choice among the others.
        chosen = {taken[name].rivals for name, value in given.items() if is_given(value)} - {None}
        stored = {name: value for name, value in stored.items() if taken[name].rivals not in chosen}
        for name, value in given.items():
            if taken[name].kind.repeatable and isinstance(value, dict):
                given[name] = stored.get(name, {}) | value
        return cls(stored | given, tuple(name for name in stored if name not in given))

    def refuse_conflicts(self) -> None:
        refuse_rivals(OPTIONS.values(), self.values)
        refuse_conflicts(self.values)

    def is_on(self, name: str) -> bool:
        return bool(self.values.get(name))

    def as_options(self, holder: type[Holder], **instead: Any) -> Holder:
        """One of the dataclasses that declare options, filled in."""
        names = [own.name for own in fields(holder) if own.name in self.values]  # type: ignore[arg-type]
        return holder(**{name: self.values[name] for name in names} | instead)

    def with_values(self, **values: Any) -> "Settings":
        """None takes an option away."""
        changed = {**self.values, **values}
        return replace(self, values={name: value for name, value in changed.items() if value is not None})

    def input_files(self) -> dict[str, Path]:
        """The files on disk that the options name for reading, by keyword."""
        return {
            name: value
            for name, value in self.values.items()
            if isinstance(value, Path) and OPTIONS[name].kind.file == "input"
        }

    def loaded(self) -> "Settings":
        """With each of `input_files` read, so that nothing further down needs the disk."""
        files = self.input_files()
        loaded = self.with_values(
            **{name: LoadedFile(own.name, read_file(own)) for name, own in files.items()}
        )
        if not isinstance(folder := self.values.get("history"), Path):
            return loaded
        from pert_robust_plugin.api.history import read_history

        there = Settings.of(folder, {name: self.values.get(name) for name in _HABITS}, READING).loaded()
        return loaded.with_values(history=read_history(folder, there.as_options(ReadOptions)))


def reusable(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """For a call with several plans, of which the first would use up a generator or an open file."""
    return {
        name: LoadedFile.of(own) if hasattr(own, "read") else list(own) if isinstance(own, Iterator) else own
        for name, own in keywords.items()
    }


def read_config(folder: Path, taken: Iterable[str]) -> dict[str, Any]:
    """Those of some options that a folder's `pert-robust.toml` sets, with its files found from that folder."""
    path = folder / CONFIG_NAME
    config = {}
    for key, value in _table_in(path).items():
        name = key.strip("-").lower().replace("-", "_")
        if name not in OPTIONS or name == "no_config":
            raise PlanError(
                f'{path}: there is no option "{key}"{_suggestion(name, OPTIONS)}. Correct or remove it.'
            )
        if isinstance(value, dict | list) and not OPTIONS[name].kind.repeatable:
            raise PlanError(f"{path}: {key} takes one value. Give it as on the command line, in quotes.")
        if name in taken or name in ENRICHING:
            try:
                config[name] = _checked(OPTIONS[name], value, folder)
            except OptionError as error:
                raise PlanError(f"{path}: {error}") from None
    return {name: value for name, value in config.items() if name in taken}


def _table_in(path: Path) -> dict[str, Any]:
    if not is_file(path):
        if is_file(misnamed := path.with_name(f"{CONFIG_NAME}.txt")):
            raise PlanError(
                f"{misnamed}: its options would not apply. Rename it to {CONFIG_NAME}, without .txt."
            )
        return {}
    content = read_file(path)
    # Notepad and PowerShell put a byte-order mark first, and may save as UTF-16.
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return tomllib.loads(content.decode(encoding))
    except UnicodeDecodeError:
        raise PlanError(f"{path}: the text is not UTF-8. Save it again as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise PlanError(
            f"{path}: {error}. Write one option on each line, with text in single quotes, such as overrun = '25%'."
        ) from None


def _checked(option: Option, given: Any, folder: Path) -> Any:
    value = option.parse(given)
    # Text that a kind leaves as it is, such as a country's code, is a file only if there is one of that name.
    if option.kind.file and (isinstance(value, Path) or (isinstance(value, str) and is_file(folder / value))):
        return folder / value
    return value


def _suggestion(name: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(name, list(known), n=1)
    return f' (did you mean "{close[0]}"?)' if close else ""
