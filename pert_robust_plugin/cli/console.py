"""Printing on any console, and turning errors into messages and exit statuses."""

import codecs
import io
import json
import os
import re
import shutil
import signal
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

import typer

from pert_robust_plugin.adapters.files.reading import DISK_FULL
from pert_robust_plugin.model import OptionError, PlanError
from pert_robust_plugin.model.errors import shortened
from pert_robust_plugin.report.screen import Line, fitted

_SPELLED = {"Γ": "Gamma", "×": "x", "→": "->", "–": "-", "—": "-", "…": "..."}
_LONGEST_LINE = 2000
_LEAST_ROWS = 24
_ROWS_OF_THE_PROMPT = 2
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_GAMMA = re.compile(r"(?<![^ (])Γ(?![^ ).,;:])")
_AFTER_LABEL = re.compile(r"\S.*? {2,}(?=\S)")


def prepare_streams() -> None:
    """Files and pipes get UTF-8, unless PYTHONIOENCODING asks otherwise. What cannot be shown is spelt out."""
    codecs.register_error("pert-robust", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ours_to_choose = not (stream.isatty() or os.environ.get("PYTHONIOENCODING"))
            stream.reconfigure(encoding="utf-8" if is_ours_to_choose else None, errors="pert-robust")
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout is sys.__stdout__ and not os.isatty(1):
        # HiGHS and Java can print past Python, which would spoil piped JSON; they get standard error.
        sys.stdout = os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors="pert-robust")
        os.dup2(2, 1)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letters = error.object[error.start : error.end]
    plain = (_SPELLED.get(letter) or unicodedata.normalize("NFKD", letter)[0] for letter in letters)
    return "".join(text if text.isascii() else "?" for text in plain), error.end


def say(lines: Iterable[str], *, to_stderr: bool = False, wrap: bool = True) -> None:
    """Lines are wrapped only on a terminal, so that a log keeps one message per line."""
    stream = sys.stderr if to_stderr else sys.stdout
    for line in lines:
        # Task names come from the user's file, and must not move the cursor.
        line = _CONTROL.sub(" ", shortened(line, _LONGEST_LINE))
        if sys.platform == "win32" and not stream.isatty():
            # PowerShell and `more` read a pipe in the code page, which would garble every summary.
            line = _GAMMA.sub(_SPELLED["Γ"], line)
        print("\n".join(_wrapped(line)) if wrap and stream.isatty() else line, file=stream)
    stream.flush()


def say_summary(lines: Iterable[Line], *, in_full: bool) -> None:
    """Only a screen gets it shortened. Warnings go to standard error, in their turn."""
    if not in_full and sys.stdout.isatty() and sys.stderr.isatty():
        room = max(shutil.get_terminal_size().lines, _LEAST_ROWS) - _ROWS_OF_THE_PROMPT
        lines = fitted(lines, room, lambda text: len(_wrapped(text)))
    for line in lines:
        say([line.text], to_stderr=bool(line.warnings))


def _wrapped(line: str) -> list[str]:
    width = min(shutil.get_terminal_size().columns, 110) - 1
    label = _AFTER_LABEL.match(line[:30])
    indent = " " * (label.end() if label else 2)
    rows = textwrap.wrap(
        line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return rows or [""]


def say_json(value: object) -> None:
    print(json.dumps(value), flush=True)


@contextmanager
def printing_faults() -> Iterator[None]:
    """The library words the faults of its own files, so a full disk that gets here is the console's."""
    try:
        yield
    except OSError as error:
        if error.errno not in DISK_FULL:
            raise
        with suppress(OSError):
            say(
                [f"Error: the results cannot be printed ({error.strerror}). Send them elsewhere."],
                to_stderr=True,
            )
        # Python would try the rest of the buffers again as it exits.
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        sys.exit(1)


def exit_cleanly_when_terminated() -> None:
    """By way of an exception, so that no temporary file stays behind."""
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, lambda received, _: sys.exit(128 + received))


@contextmanager
def plain_errors() -> Iterator[None]:
    """Exit status 2 for a wrong call, 1 for a problem with the input."""
    try:
        yield
    except PlanError as error:
        text = str(error)
        if "\n" in error.problem:
            # The remedies would be lost at the end of its last line.
            text = text.replace(f"{error.problem} ", f"{error.problem}\n", 1)
        say(f"Error: {text}".splitlines(), to_stderr=True)
        raise typer.Exit(2 if isinstance(error, OptionError) else 1) from None
    except MemoryError:
        say(
            ["Error: there is not enough memory. Give a smaller --gamma or --runs, or split the plan."],
            to_stderr=True,
        )
        raise typer.Exit(1) from None
