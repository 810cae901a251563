"""Who may use a file that we write: those who could use the one it replaces, and no one who could not read the plan."""

import os
import shutil
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from pert_robust_plugin.adapters.files.staging import temporary_path


def inherit(new: Path, old: Path) -> bool:
    """Gives `new` the owner, group, mode and access list of `old`. False if it cannot stand in for it."""
    before = old.stat()
    if sys.platform != "win32":
        for owner in (before.st_uid, -1):
            with suppress(OSError):
                os.chown(new, owner, before.st_gid)
    with suppress(OSError):
        shutil.copystat(old, new)
        os.utime(new)
    now = new.stat()
    return (now.st_uid, now.st_gid, 1) == (before.st_uid, before.st_gid, before.st_nlink)


def usual_mode(folder: Path) -> int:
    """That of any new file in the folder. Asking for the umask would change it for every thread."""
    probe = temporary_path(folder)
    try:
        probe.touch(exist_ok=False)
        return stat.S_IMODE(probe.stat().st_mode)
    finally:
        probe.unlink(missing_ok=True)


def restrict(new: Path, mode: int, sources: Iterable[Path]) -> None:
    """Sets the mode, less the access of those who may not read every source. On Windows the folder decides."""
    if sys.platform == "win32":
        return
    for source in sources:
        with suppress(OSError):
            own = source.stat()
            if own.st_mode & stat.S_IROTH:
                continue
            shares = bool(own.st_mode & stat.S_IRGRP) and _join_group(new, own.st_gid)
            mode &= ~stat.S_IRWXO if shares else stat.S_IRWXU
    # Some drives, such as memory sticks, have no modes.
    with suppress(OSError):
        new.chmod(mode)


def _join_group(path: Path, group: int) -> bool:
    with suppress(OSError):
        shutil.chown(path, group=group)
    return path.stat().st_gid == group
