"""Writing several files so that each appears whole, or all stay as they were."""

import os
import stat
import sys
from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path

from pert_robust_plugin.adapters.files.permissions import inherit, restrict, usual_mode
from pert_robust_plugin.adapters.files.reading import is_file, real_path, refusal
from pert_robust_plugin.adapters.files.staging import StagedFile, remove_leftovers
from pert_robust_plugin.model import PlanError


def write_files(
    contents: Mapping[Path, bytes],
    *,
    made_from: Sequence[Path] = (),
    as_read: Mapping[Path, bytes] | None = None,
    keep: Collection[Path] = (),
    sweep: bool = True,
) -> dict[Path, Path]:
    """Write every file whole, or leave all of them as they were.

    Nobody can read the files who cannot read all that they are `made_from`. A file in `as_read` is
    replaced only if it still holds those bytes. What the files in `keep` held stays under a backup
    name; those names are returned. A caller that has called `remove_leftovers` itself needs no `sweep`.
    """
    as_read = as_read or {}
    writes = [_Write(path, content, as_read.get(path)) for path, content in contents.items()]
    # The plan itself goes last, so that it never has to be put back.
    writes.sort(key=lambda write: write.expected is not None)
    if sweep:
        for folder in {write.target.parent for write in writes}:
            remove_leftovers(folder)
    with ExitStack() as staged, ExitStack() as undo:
        try:
            for write in writes:
                write.prepare(staged, made_from, write.path in keep, is_last=write is writes[-1])
            for write in writes:
                write.commit(undo)
        except OSError as error:
            raise PlanError(refusal(write.path, "written", error, _advice(write.path, error))) from None
        undo.pop_all()
    for write in writes:
        write.finish()
    return {write.path: write.backup for write in writes if write.backup and write.path in keep}


class _Write:
    def __init__(self, path: Path, content: bytes, expected: bytes | None) -> None:
        self.path, self.content, self.expected = path, content, expected
        self.target = real_path(path)
        self.backup: Path | None = None
        self._old: StagedFile | None = None
        self._exists = os.path.lexists(self.target)
        self._keep = self._overwrite = False

    def prepare(self, staged: ExitStack, made_from: Sequence[Path], keep: bool, is_last: bool) -> None:
        """Does all that needs room on the disk, and changes no file that the user sees."""
        self._keep = keep and self._exists
        if self._exists:
            # Fails, without changing it, for a file that is read-only or open in Excel.
            self.target.open("r+b").close()
        self._new = self._stage(staged, self.content)
        if not self._exists:
            restrict(self._new.path, usual_mode(self.target.parent), made_from)
            return
        stands_in = inherit(self._new.path, self.target)
        if self.expected is None:
            restrict(self._new.path, stat.S_IMODE(self.target.stat().st_mode), made_from)
        else:
            # A new file would lose the plan's owner, its other names, or on Windows its access list.
            self._overwrite = not stands_in or sys.platform == "win32"
        if self._keep or self._overwrite or not is_last:
            self._old = self._stage(staged, self.target.read_bytes())
            inherit(self._old.path, self.target)

    def _stage(self, staged: ExitStack, content: bytes) -> StagedFile:
        file = StagedFile(self.target.parent)
        staged.callback(file.discard)
        file.fill(content)
        return file

    def commit(self, undo: ExitStack) -> None:
        if self.expected is not None and not (
            is_file(self.target) and self.target.read_bytes() == self.expected
        ):
            raise PlanError(
                f"{self.path} was changed while it was being analysed, and is left as it is now. Run again."
            )
        if self._old and (self._keep or self._overwrite):
            # In plain sight, so that it is found should the power fail during an overwrite.
            self.backup = _backup_name(self.target)
            self._old.move_to(self.backup)
        undo.callback(self._undo)
        if self._overwrite:
            self._new.discard()
            _overwrite(self.target, self.content)
        else:
            self._new.move_to(self.target)

    def _undo(self) -> None:
        with suppress(OSError):
            if self.backup and self._overwrite:
                _overwrite(self.target, self.backup.read_bytes())
                self.backup.unlink()
            elif self._new.path.exists():
                # It never took the target's place.
                if self.backup:
                    self.backup.unlink()
            elif self.backup:
                self.backup.replace(self.target)
            elif self._old:
                self._old.move_to(self.target)
            elif not self._exists:
                self.target.unlink()

    def finish(self) -> None:
        if self.backup and not self._keep:
            with suppress(OSError):
                self.backup.unlink()


def _overwrite(path: Path, content: bytes) -> None:
    with path.open("r+b") as file:
        file.write(content)
        file.truncate()
        os.fsync(file.fileno())


def _backup_name(path: Path) -> Path:
    """With the same ending, so that it opens with a double click."""
    labels = ("backup" if number == 1 else f"backup-{number}" for number in count(1))
    names = (path.with_name(f"{path.stem}.{label}{path.suffix}") for label in labels)
    return next(name for name in names if not os.path.lexists(name))


def _advice(path: Path, error: OSError) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Create its folder, or choose another place."
    if isinstance(error, PermissionError) and is_file(path):
        return "If it is open in Excel or Project, close it and run again; or choose another name."
    return "Choose another place."
