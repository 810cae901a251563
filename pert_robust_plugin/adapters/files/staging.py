"""The hidden temporary file in which an output is completed before it takes its name."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

TEMPORARY_SUFFIX = ".pert-robust-tmp"
_SECONDS_TO_LOCK = 60


def temporary_path(folder: Path) -> Path:
    return folder / f".{os.urandom(6).hex()}{TEMPORARY_SUFFIX}"


def _lock(descriptor: int) -> None:
    """Raises BlockingIOError while a living process holds it. Windows guards open files by itself."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


class StagedFile:
    """Only its owner can read it until it is given its permissions."""

    def __init__(self, folder: Path) -> None:
        self.path = temporary_path(folder)
        self._file = open(  # noqa: SIM115 (held until `discard`)
            self.path, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)
        )
        # Some network drives have no locks.
        with suppress(OSError):
            _lock(self._file.fileno())

    def fill(self, content: bytes) -> None:
        self._file.write(content)
        self._file.flush()
        os.fsync(self._file.fileno())

    def move_to(self, target: Path) -> None:
        if sys.platform == "win32":
            self._file.close()
        self.path.replace(target)

    def discard(self) -> None:
        with suppress(OSError):
            self._file.close()
        with suppress(OSError):
            self.path.unlink()


def remove_leftovers(folder: Path) -> None:
    """Deletes the temporary files of runs that were killed, and leaves those of runs still at work."""
    with suppress(OSError):
        for name in os.listdir(folder):  # noqa: PTH208 (no Path for each of a batch's thousands)
            if name.startswith(".") and name.endswith(TEMPORARY_SUFFIX):
                with suppress(OSError):
                    _remove_if_abandoned(folder / name)


def _remove_if_abandoned(path: Path) -> None:
    status = path.stat()
    is_new = time.time() - status.st_mtime < _SECONDS_TO_LOCK
    if is_new and not status.st_size:
        return
    with path.open("rb") as file:
        try:
            _lock(file.fileno())
        except OSError as error:
            if is_new or isinstance(error, BlockingIOError):
                return
    path.unlink()
