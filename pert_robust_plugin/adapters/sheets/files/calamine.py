"""Workbooks, read by calamine once their metadata has shown that they fit in memory."""

import io
import os
import struct
import threading
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pert_robust_plugin.adapters.sheets.files import xlsx
from pert_robust_plugin.adapters.sheets.files.grid import Book, Grid, check_area, check_text, sheet_named
from pert_robust_plugin.adapters.sheets.files.metadata import SheetMetadata
from pert_robust_plugin.model import PlanError

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", _COMPOUND_FILE)

_ERROR_STREAM = threading.Lock()
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError),
    *(NotImplementedError, SyntaxError, LookupError, ValueError, OverflowError),
)


def read_workbook(name: str, content: bytes, sheet: str | None) -> Book:
    try:
        if content.startswith(_COMPOUND_FILE):
            return _read_xls(name, content, sheet)
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_archive(name, archive)
            reader = _read_ods if "content.xml" in archive.namelist() else _read_xlsx
            return reader(name, content, archive, sheet)
    except PasswordError:
        raise _protected(name) from None
    except BaseException as error:
        # A panic in calamine's Rust code is no Exception, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise PlanError(
            f"{name}: the file is damaged, cut short or not a workbook. "
            "Open it in your spreadsheet program and save it again as .xlsx."
        ) from error


def _protected(name: str) -> PlanError:
    return PlanError(f"{name}: the file is protected by a password. Save a copy without the password.")


def _read_xls(name: str, content: bytes, wanted: str | None) -> Book:
    from pert_robust_plugin.adapters.sheets.files import xls

    if xls.is_encrypted(content):
        raise _protected(name)
    by_sheet, cells = xls.sheet_metadata(content), 0
    # Calamine lays out every sheet of an .xls or .ods as soon as it opens the file.
    for number, metadata in enumerate(by_sheet, 1):
        cells = check_area(f"{name}, sheet {number}", metadata.height, metadata.width, cells)
    with _panics_unprinted():
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    by_name = dict(zip(workbook.sheet_names, by_sheet, strict=True))
    return _book(name, workbook, wanted, by_name.__getitem__, ".xls")


@contextmanager
def _panics_unprinted() -> Iterator[None]:
    """Rust writes a panic to the process's error stream before Python sees it as an exception."""
    with _ERROR_STREAM, ExitStack() as restore:
        # A program without a console has no such stream.
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            saved = os.dup(2)
            restore.callback(os.close, saved)
            restore.callback(os.dup2, saved, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


def _read_ods(name: str, content: bytes, archive: zipfile.ZipFile, wanted: str | None) -> Book:
    from pert_robust_plugin.adapters.sheets.files import ods

    by_sheet = ods.sheet_metadata(name, archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return _book(name, workbook, wanted, by_sheet.__getitem__, ".ods")


def _read_xlsx(name: str, content: bytes, archive: zipfile.ZipFile, wanted: str | None) -> Book:
    package = xlsx.Package(name, archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    book = _book(name, workbook, wanted, package.metadata, package.suffix)
    for grid in book.grids:
        grid.epoch, grid.saved = package.epoch, package.saved
    return book


def _check_archive(name: str, archive: zipfile.ZipFile) -> None:
    members = archive.infolist()
    check_text(name, sum(member.file_size for member in members))
    if any(member.flag_bits & 1 for member in members):
        raise _protected(name)
    for member in members:
        with archive.open(member) as part:
            start = part.read(2**20)
            if member.filename == "META-INF/manifest.xml" and b"encryption-data" in start:
                raise _protected(name)
            if member.filename.endswith((".xml", ".rels")) and b"<!ENTITY" in start.replace(b"\0", b""):
                raise PlanError(f"{name}: the file declares XML entities, which are not read. Save it again.")
            # zipfile stops at the declared size and then checks the CRC; calamine would unpack on and on.
            while not member.filename.startswith("xl/media/") and part.read(2**20):
                pass


def _book(
    name: str,
    workbook: CalamineWorkbook,
    wanted: str | None,
    metadata_of: Callable[[str], SheetMetadata],
    suffix: str,
) -> Book:
    sheets = {sheet.name: sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet}
    grids, cells = [], 0
    for sheet in list(sheets) if wanted is None else [sheet_named(name, list(sheets), wanted)]:
        metadata = metadata_of(sheet)
        cells = check_area(f'{name}, sheet "{sheet}"', metadata.height, metadata.width, cells)
        check_text(name, metadata.text_bytes)
        read = workbook.get_sheet_by_name(sheet)
        rows, hidden = (
            read.to_python(skip_empty_area=False),
            sheets[sheet].visible != SheetVisibleEnum.Visible,
        )
        grids.append(Grid(sheet, rows, name, hidden=hidden, merged=read.merged_cell_ranges or ()))
        metadata.add_to(grids[-1])
    return Book(grids, suffix, sheet_names=list(sheets))
