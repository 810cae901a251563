"""The output folder, and the notes in it from which a second run knows what is already done."""

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from pert_robust_plugin.adapters.files import is_file, read_file, real_path, remove_leftovers, write_files
from pert_robust_plugin.analysis.project_row import ProjectRow
from pert_robust_plugin.api.mpp_copy import MPP, was_saved_since
from pert_robust_plugin.api.outputs import REPORT
from pert_robust_plugin.api.saving import backup_notices, old_copy_notices
from pert_robust_plugin.model import PlanError, Remedy
from pert_robust_plugin.portfolio.job import Outcome, digest
from pert_robust_plugin.portfolio.names import Names, assign_names

NOTES = ".pert-robust"
FORMAT_VERSION = 1
"""Notes in another format are ignored, which only costs doing the plans again."""
_ANOTHER_FOLDER = Remedy("Name another folder, that you can write to, with {option}.", "output")
_UNREADABLE = (OSError, ValueError, KeyError, TypeError, AttributeError)


class OutputFolder:
    def __init__(self, path: Path, labels: Mapping[Path, str], inputs: Iterable[Path]) -> None:
        """Settles where each plan's outputs go. `inputs` are never overwritten."""
        self.path = path
        _make_folder(path / NOTES)
        self._inputs = {real_path(file) for file in inputs}
        keys = {plan: self._key(plan) for plan in labels}
        known = self._with_newcomers({keys[plan]: label for plan, label in labels.items()})
        self._names = {plan: known[key] for plan, key in keys.items()}
        for folder in {path, path / NOTES, *((path / names.long).parent for names in known.values())}:
            remove_leftovers(folder)

    def has_report(self, plan: Path) -> bool:
        return os.path.isfile(self.path / self._names[plan].file(REPORT))  # noqa: PTH113 (never raises)

    def done_before(self, plan: Path, fingerprint: str) -> ProjectRow | None:
        """The plan's row, if the same job has been done and its outputs are as they were written."""
        with suppress(*_UNREADABLE):
            note = _read_note(self._note_of(plan))
            if note["fingerprint"] == fingerprint and all(
                digest((self.path / name).read_bytes()) == own for name, own in note["files"].items()
            ):
                return ProjectRow.from_dict(note["row"])
        return None

    def store(self, plan: Path, fingerprint: str, outcome: Outcome) -> ProjectRow:
        """Writes a plan's outputs, and returns its row with their names."""
        names = {suffix: self._names[plan].file(suffix) for suffix in outcome.contents}
        outputs = tuple(name for suffix, name in names.items() if suffix != REPORT)
        row = replace(outcome.row, outputs=outputs, report=names.get(REPORT))
        contents = {self.path / name: outcome.contents[suffix] for suffix, name in names.items()}
        for path in contents:
            if real_path(path) in self._inputs:
                raise PlanError(f"{path} is read by this batch and would be overwritten.", _ANOTHER_FOLDER)
            _make_folder(path.parent)
        files = {name: digest(outcome.contents[suffix]) for suffix, name in names.items()}
        # The note goes last, so that it never vouches for an output that is not there.
        contents[self._note_of(plan)] = _note(fingerprint=fingerprint, files=files, row=row.to_dict())
        worked_on = [
            path
            for path in contents
            if path.suffix == MPP and is_file(path) and was_saved_since(read_file(path))
        ]
        backups = write_files(contents, made_from=[plan], keep=worked_on, sweep=False)
        return replace(row, warnings=(*row.warnings, *backup_notices(backups)))

    def with_old_copy_named(self, plan: Path, row: ProjectRow) -> ProjectRow:
        """Not a part of the plan's note, since deleting the copy ends the warning."""
        name = self._names[plan].file(MPP)
        notices = [] if name in row.outputs else old_copy_notices(self.path / name)
        return replace(row, warnings=(*row.warnings, *notices))

    def outdated(self, plan: Path) -> list[str]:
        """What an earlier run wrote for a plan that has now failed."""
        with suppress(*_UNREADABLE):
            return [name for name in _read_note(self._note_of(plan))["files"] if (self.path / name).is_file()]
        return []

    def _note_of(self, plan: Path) -> Path:
        return self.path / NOTES / f"{digest(os.fsencode(self._names[plan].long))[:24]}.json"

    def _key(self, plan: Path) -> str:
        """Relative where it can be, so that plans and outputs may move together."""
        real = real_path(plan.parent) / plan.name
        try:
            return PurePath(os.path.relpath(real, real_path(self.path))).as_posix()
        except ValueError:
            return real.as_posix()

    def _with_newcomers(self, labels: Mapping[str, str]) -> dict[str, Names]:
        """A plan keeps its names for good: people link to the outputs."""
        path = self.path / NOTES / "names.json"
        known = _stored_names(path)
        new = {key: label for key, label in labels.items() if key not in known}
        if not new:
            return known
        home = real_path(self.path)
        gone = {names.long: key for key, names in known.items() if not os.path.lexists(home / key)}
        moved = {key: known.pop(gone.pop(label)) for key, label in new.items() if label in gone}
        known |= moved
        known |= assign_names({key: label for key, label in new.items() if key not in moved}, known.values())
        write_files({path: _note(plans={key: names._asdict() for key, names in known.items()})})
        return known


def _stored_names(path: Path) -> dict[str, Names]:
    with suppress(*_UNREADABLE):
        known = {
            key: Names(own["short"], tuple(own["short_suffixes"]), own["long"])
            for key, own in _read_note(path)["plans"].items()
        }
        places = [PurePath(name) for names in known.values() for name in (names.short, names.long)]
        if not any(place.anchor or ".." in place.parts for place in places):
            return known
    return {}


def _note(**content: object) -> bytes:
    return json.dumps({"format": FORMAT_VERSION, **content}).encode("ascii")


def _read_note(path: Path) -> Any:
    note = json.loads(path.read_bytes())
    return note if note["format"] == FORMAT_VERSION else {}


def _make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PlanError(f"The folder {path} cannot be made ({error.strerror}).", _ANOTHER_FOLDER) from None
