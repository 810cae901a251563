"""From files, folders and patterns to the plans among them."""

import glob
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path, PurePosixPath

from pert_robust_plugin.adapters.files import TEMPORARY_SUFFIX, is_file, is_folder, real_path
from pert_robust_plugin.adapters.opening import plan_suffixes
from pert_robust_plugin.adapters.traces import Trace, trace_in_file
from pert_robust_plugin.api.settings import CONFIG_NAME

_WILDCARD = re.compile(r"[*?[]")
_OUTPUT_NAME = re.compile(r".*\.robust(\.backup(-\d+)?)?\.\w+", re.IGNORECASE | re.DOTALL)


@dataclass
class Found:
    roots: dict[Path, Path] = field(default_factory=dict)
    """For each file, the folder that the PATH which led to it stands for."""
    problems: dict[Path, str] = field(default_factory=dict)
    """The PATHs and folders that gave no file, and why."""
    top: Path | None = None
    """The folder that holds every root; None where they lie on several drives."""

    def label(self, path: Path) -> str:
        """The file's place in the tree that the output folder mirrors."""
        if self.top is None:
            return str(PurePosixPath(re.sub(r"\W+", " ", path.drive).strip(), *path.parts[1:]))
        return (path.relative_to(self.top) if self.top in path.parents else path).as_posix()


def find_files(paths: Sequence[Path]) -> Found:
    found, seen = Found(), set()
    for given in paths:
        root, matches = _expanded(given)
        files = [file for match in matches for file in _files_at(match, found, named=match == _tidy(given))]
        if not matches:
            found.problems[_tidy(given)] = f"{given}: no file or folder has that name. Check the spelling."
        for file in files:
            if (real := os.path.normcase(os.path.realpath(file))) not in seen:
                seen.add(real)
                found.roots[file] = root
    try:
        found.top = Path(os.path.commonpath(list(found.roots.values())))
    except ValueError:
        found.top = None
    return found


def _tidy(path: Path | str) -> Path:
    """Absolute and without "..", but with the names of links as the user knows them."""
    path = Path(path).absolute()
    return real_path(path.parent) / path.name if ".." in path.parts[:-1] else Path(os.path.normpath(path))


def _expanded(given: Path) -> tuple[Path, list[Path]]:
    """Windows shells leave patterns to the program. A name that exists is never one: "plan [old].mpp"."""
    given = Path(os.path.expanduser(given))  # noqa: PTH111 (Path.expanduser raises for "~$plan.xlsx")
    if os.path.lexists(given):
        path = _tidy(given)
        return path if is_folder(path) else path.parent, [path]
    fixed = Path(*takewhile(lambda part: not _WILDCARD.search(part), given.parts))
    while fixed != given and is_folder(deeper := Path(*given.parts[: len(fixed.parts) + 1])):
        fixed = deeper
    if fixed == given:
        return fixed, []
    root = _tidy(fixed)
    matches = glob.glob(str(given.relative_to(fixed)), root_dir=root, recursive=True)  # noqa: PTH207
    paths = [Path(os.path.normpath(root / match)) for match in sorted(matches)]
    return Path(os.path.commonpath([root, *paths])), paths


def _files_at(path: Path, found: Found, named: bool) -> Iterator[Path]:
    """A file that was named is taken whatever its ending, since its content decides the format."""

    def unreadable(error: OSError) -> None:
        found.problems[Path(error.filename)] = (
            f"{error.filename} cannot be read ({error.strerror}). Check its permissions."
        )

    if not is_folder(path):
        if named or path.suffix.lower() in plan_suffixes():
            yield path
        return
    for folder, below, names in os.walk(path, onerror=unreadable):
        below[:] = sorted(name for name in below if not name.startswith((".", "__MACOSX", "$RECYCLE")))
        for name in sorted(names):
            if Path(name).suffix.lower() in plan_suffixes() and not name.startswith("."):
                yield Path(folder, name)


def why_not_a_plan(path: Path) -> str | None:
    name = path.name.lower()
    if name.startswith(("~$", ".~lock.")):
        return "a lock file"
    if name == CONFIG_NAME:
        return "options"
    trace = trace_of(path) if name.endswith((".xlsx", ".html")) else None
    if _OUTPUT_NAME.fullmatch(name) or name.endswith(TEMPORARY_SUFFIX) or trace is Trace.PORTFOLIO:
        return "written by pert-robust"
    if name.endswith(".estimates.xlsx") or trace is Trace.ESTIMATES:
        return "an estimates workbook"
    return None


def trace_of(path: Path) -> Trace | None:
    """None too for a file that cannot be read: reading it as a plan will say what is wrong with it."""
    if is_file(path):
        with suppress(OSError), path.open("rb") as file:
            return trace_in_file(file)
    return None
