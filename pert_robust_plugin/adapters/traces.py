"""Telling from its content whether we wrote a file, even one that was renamed or saved again."""

import io
import re
import zipfile
import zlib
from enum import Enum, auto
from typing import BinaryIO

from pert_robust_plugin.adapters.layout import SUMMARY_SHEET
from pert_robust_plugin.model import limits


class Trace(Enum):
    ENRICHED = auto()
    """A user's own file with our columns in it."""
    RESULTS = auto()
    """A workbook that we made, of one plan's results."""
    ESTIMATES = auto()
    PORTFOLIO = auto()
    REPORT = auto()


_MARK = re.compile(rb"pert-robust (estimates|portfolio), format \d")
_MARKED_PARTS = ("docProps/core.xml", "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml")
_HEAD_BYTES = 2**13
_MOST_BYTES = 2**20
_OUR_PAGE = re.compile(rb"<footer>Made (from .* )?with pert-robust")
_OUR_COLUMN = b"Buffered Deadline"
_DAMAGE = (OSError, EOFError, RuntimeError, ValueError, KeyError, zipfile.BadZipFile, zlib.error)


def trace_in(content: bytes) -> Trace | None:
    return trace_in_file(io.BytesIO(content))


def trace_in_file(file: BinaryIO) -> Trace | None:
    """Of a workbook, only the beginnings of a few parts are read."""
    head = file.read(_HEAD_BYTES)
    if head.startswith(b"PK"):
        try:
            with zipfile.ZipFile(file) as workbook:
                return _trace_in_workbook(workbook)
        except _DAMAGE:
            return None
    if marked := _marked(head):
        return marked
    content = head + file.read(limits.FILE_BYTES)
    if content.startswith(b"<!DOCTYPE html>"):
        return Trace.REPORT if _OUR_PAGE.search(content) else None
    # Without the zeros, UTF-16 reads as ASCII.
    return Trace.ENRICHED if _OUR_COLUMN in content.replace(b"\0", b"") else None


def _trace_in_workbook(workbook: zipfile.ZipFile) -> Trace | None:
    heads = [_part(workbook, name, _HEAD_BYTES) for name in _MARKED_PARTS]
    if marked := _marked(b"".join(heads)):
        return marked
    if SUMMARY_SHEET.encode() not in _part(workbook, "xl/workbook.xml", _MOST_BYTES):
        return None
    return Trace.RESULTS if b">pert-robust<" in heads[0] else Trace.ENRICHED


def _marked(text: bytes) -> Trace | None:
    return Trace[mark[1].decode().upper()] if (mark := _MARK.search(text)) else None


def _part(workbook: zipfile.ZipFile, name: str, most: int) -> bytes:
    try:
        with workbook.open(name) as part:
            return part.read(most)
    except _DAMAGE:
        return b""
