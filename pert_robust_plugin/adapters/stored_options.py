"""The line in which an enriched file records its options, written and read back.

It reads like the command: `pert-robust: gamma 2; options: --unit weeks --overrun 50%`.
"""

import csv
import io
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from pert_robust_plugin.analysis.headlines import provenance
from pert_robust_plugin.analysis.options import Options
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.model import Notice, OptionError, Plan, PlanError, Remedy
from pert_robust_plugin.model.errors import flag_of
from pert_robust_plugin.options.declaration import Option, declared_in
from pert_robust_plugin.options.kinds import LoadedFile
from pert_robust_plugin.options.reading import ReadOptions

_READING = {name: option for name, option in declared_in(ReadOptions).items() if name != "forget"}
_ANALYSING = declared_in(Options)
_BEFORE_OPTIONS = "; options: "
_LEFT_OUT = "..."
_ROOM = 32_000
"""The characters that fit in a cell."""
_OF_THAT_DAY = ("status_date",)
"""Recorded, but never offered again."""
_OF_THE_REGISTER = ("risks", "probability_scale", "impact_scale")
"""Named at most, as the register is a file of its own."""
_NO_REGISTER = Notice.of(
    "risks-not-given",
    "The earlier run on this file had a register of risks, which is not stored with it and was not used.",
    Remedy("Give it again with {option}.", "risks"),
)


def reading_arguments(options: ReadOptions) -> dict[str, list[str]]:
    """The command line's words for each option that was given."""
    return _arguments(_READING, options)


def record_of(analysis: Analysis, reading: ReadOptions | None = None, room: int = _ROOM) -> str:
    """Values that do not fit into `room` characters are left out whole, and marked so."""
    arguments = reading_arguments(reading or ReadOptions()) | _arguments(_ANALYSING, analysis.options)
    if analysis.plan.risks:
        arguments["risks"] = [flag_of("risks"), _LEFT_OUT]
    return _fitted(arguments, partial(provenance, analysis), room)


def record_beside(options: Mapping[str, Any]) -> str:
    """For a file other than the plan's. It cannot follow columns and rows as they move, so it only names them."""
    arguments = {name: [flag_of(name), _LEFT_OUT] for name in _OF_THE_REGISTER if options.get(name)}
    for name, own in (_READING | _ANALYSING).items():
        if words := own.arguments(value := options.get(name)):
            is_left_out = name in ("column", "row") or isinstance(value, LoadedFile)
            arguments[name] = [own.flag, _LEFT_OUT] if is_left_out else words
    return _fitted(arguments, lambda flags: f"pert-robust app{_BEFORE_OPTIONS}{flags or 'defaults'}", _ROOM)


def _fitted(arguments: dict[str, list[str]], record: Callable[[str], str], room: int) -> str:
    def line() -> str:
        return record(_joined(word for own in arguments.values() for word in own))

    for name in sorted(arguments, key=lambda name: -len(_joined(arguments[name]))):
        if len(line()) > room and len(arguments[name]) > 1:
            arguments[name] = [flag_of(name), _LEFT_OUT]
    return line()[:room]


def _arguments(declared: Mapping[str, Option], holder: object) -> dict[str, list[str]]:
    return {name: words for name, own in declared.items() if (words := own.arguments(getattr(holder, name)))}


def _joined(words: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, delimiter=" ").writerow(words)
    return line.getvalue().removesuffix("\r\n")


@dataclass(frozen=True)
class StoredOptions:
    values: Mapping[str, Any] = field(default_factory=dict)
    """By keyword, as the public functions take them."""
    lost: tuple[str, ...] = ()
    """The keywords of reading options that the earlier run had, but that cannot be restored."""
    left_out: tuple[str, ...] = ()
    """The keywords of all the options that the record names, but gives no usable value for."""

    @classmethod
    def parse(cls, record: str | None) -> "StoredOptions":
        """Anyone can edit a record, so nothing in it is an error."""
        declared = {own.flag: own for own in (_READING | _ANALYSING).values()}
        text = (record or "").partition(_BEFORE_OPTIONS)[2][: csv.field_size_limit()]
        words = (word for row in csv.reader(io.StringIO(text, newline=""), delimiter=" ") for word in row)
        values: dict[str, Any] = {}
        named: list[str] = []
        for word in words:
            named += [name for name in _OF_THE_REGISTER if word == flag_of(name)]
            if (option := declared.get(word)) is None:
                continue
            value = option.is_switch or next(words, _LEFT_OUT)
            values[option.name] = [*values.get(option.name, ()), value] if option.kind.repeatable else value
        unusable = [name for name, value in values.items() if not _is_usable(name, value)]
        return cls(values, left_out=(*unusable, *named)).without(unusable, lost=True)

    def without(self, names: Collection[str], *, lost: bool = False) -> "StoredOptions":
        gone = [name for name in self.values if lost and name in names and name in _READING]
        values = {name: value for name, value in self.values.items() if name not in names}
        return replace(self, values=values, lost=(*self.lost, *gone))

    def with_values(self, **values: Any) -> "StoredOptions":
        return replace(self, values={**self.values, **values})

    def under(self, given: ReadOptions) -> ReadOptions:
        """The options to read with: those given, and the stored ones where none is."""
        if given.forgets("choices"):
            return given
        merged: dict[str, Any] = {}
        for name in self.values.keys() & _READING.keys():
            stored, own = _READING[name].parse(self.values[name]), getattr(given, name)
            if isinstance(stored, dict):
                # Nor does a column keep its old role beside a new one.
                taken = own.values() if name == "column" else ()
                merged[name] = {key: value for key, value in stored.items() if value not in taken} | dict(own)
            elif own == _READING[name].default:
                merged[name] = stored
        return replace(given, **merged)

    def recalled(self, given: ReadOptions) -> str:
        """Those that `under` adds, as they would be typed."""
        typed = reading_arguments(given)
        added = (own for name, own in reading_arguments(self.under(given)).items() if own != typed.get(name))
        return _joined(word for own in added for word in own)

    @contextmanager
    def blamed(self, given: ReadOptions) -> Iterator[None]:
        """A refusal names the options that applied without being given."""
        try:
            yield
        except PlanError as error:
            if not (recalled := self.recalled(given)):
                raise
            sentence = f"An earlier run stored {recalled} in the file; to read without, give {{option}}."
            named = PlanError(error.problem, *error.remedies, Remedy(sentence, "forget", "choices"))
            named.reading = error.reading
            raise named from None

    def noted_in(self, plan: Plan, given: ReadOptions, committed: Collection[str]) -> Plan:
        """The plan that was read `under` these. `committed` are the IDs that have a Committed Start."""
        values = dict(self.values)
        if values.get("commit") != ["auto"]:
            # The recorded IDs may be other tasks' by now, but the column has moved with its rows.
            values.pop("commit", None)
            if chosen := [own for own in committed if not plan.tasks[plan.position[own]].commit]:
                values["commit"] = chosen
        recalled = self.recalled(given)
        lost = [name for name in self.lost if not (getattr(given, name) or given.forgets("choices"))]
        notices = [
            Notice.of(
                "stored-choice-lost",
                f'{plan.source}: what an earlier run chose for "{_READING[name].label}" cannot be restored.',
                Remedy("Check what was read, and give {option} again if it is needed.", name),
            )
            for name in lost
        ]
        notices += [_NO_REGISTER] * ("risks" in self.left_out and not given.forgets("choices"))
        readings = [("choices kept from an earlier run", recalled)] if recalled else []
        return replace(
            plan,
            stored_options=values,
            earlier_options=() if given.forgets("choices") else (*values, *self.left_out),
            readings=(*plan.readings, *readings),
            notices=(*plan.notices, *notices),
        )


def without_reminder_of_risks(plan: Plan) -> Plan:
    """For a plan that has been given its register again."""
    return replace(plan, notices=tuple(notice for notice in plan.notices if notice != _NO_REGISTER))


def _is_usable(name: str, value: Any) -> bool:
    is_a_files_name = name in _ANALYSING and _ANALYSING[name].kind.file
    if is_a_files_name or name in _OF_THAT_DAY or value in (_LEFT_OUT, [_LEFT_OUT]):
        return False
    try:
        (_READING | _ANALYSING)[name].parse(value)
    except OptionError:
        return False
    return True
