"""Opens an xlsx file, once it is known to be of a size that is safe to unpack."""

import shutil
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from django.utils.translation import gettext as _

from governance.files import formats, limits
from governance.files.problems import BadFile, excerpt, unreadable
from governance.files.sheet_marks import SheetMarks, read_marks

_STRICT = b"http://purl.oclc.org/ooxml/"
_NAMESPACES = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}


@contextmanager
def reporting_damage() -> Iterator[None]:
    try:
        yield
    except BadFile:
        raise
    except Exception as error:
        # openpyxl has no error class of its own: a damaged part raises whatever its parser happens to meet.
        cause = _("The file is not an xlsx workbook, or it is damaged (%(detail)s). Save it again as xlsx or CSV.")
        raise unreadable(cause % {"detail": excerpt(error.__cause__ or error, 100)}) from error


class Workbook:
    """Its sheets stream. With `formulas`, a cell gives its formula, and otherwise its saved result."""

    def __init__(self, stream: IO[bytes], *, formulas: bool) -> None:
        # Imported late: it would add a quarter of a second to the start of every command. It uses defusedxml itself.
        from openpyxl.reader.excel import ExcelReader

        with reporting_damage(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            self._reader = ExcelReader(stream, read_only=True, data_only=not formulas, keep_links=False)
            self._reader.read()
        self.sheets: list[Any] = self._reader.wb.worksheets

    def marks(self, title: str) -> SheetMarks:
        with reporting_damage():
            part = next(link.target for sheet, link in self._reader.parser.find_sheets() if sheet.name == title)
            with self._reader.archive.open(part) as xml:
                return read_marks(xml)

    def close(self) -> None:
        self._reader.wb.close()


@contextmanager
def checked(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """The workbook, safe to unpack, and in the dialect that openpyxl reads."""
    with ExitStack() as stack:
        with reporting_damage(), zipfile.ZipFile(stream) as archive:
            formats.refuse_package(archive)
            _check_sizes(archive.infolist())
            _check_rows(archive)
            if "_rels/.rels" in archive.namelist() and _STRICT in archive.read("_rels/.rels"):
                stream = stack.enter_context(tempfile.TemporaryFile())
                _copy_as_transitional(archive, stream)
        yield stream


def _copy_as_transitional(archive: zipfile.ZipFile, copy: IO[bytes]) -> None:
    """For reading cells, a Strict Open XML workbook differs from the usual kind only in its namespaces."""
    with zipfile.ZipFile(copy, "w") as target:
        for part in archive.infolist():
            with archive.open(part) as old, target.open(part.filename, "w", force_zip64=True) as new:
                start = old.read(limits.MIB)
                for name, usual in _NAMESPACES.items():
                    start = start.replace(_STRICT + name, b"http://schemas.openxmlformats.org/" + usual)
                new.write(start)
                shutil.copyfileobj(old, new)


def _check_sizes(parts: list[zipfile.ZipInfo]) -> None:
    """The declared sizes can be trusted, because zipfile never unpacks more than a part declares."""
    unpacked = sum(part.file_size for part in parts)
    packed = sum(part.compress_size for part in parts)
    if (
        len(parts) > limits.WORKBOOK_PARTS
        or unpacked > min(limits.WORKBOOK_BYTES, max(10 * limits.MIB, packed * limits.WORKBOOK_PACKING_RATIO))
        or any(part.file_size > _part_limit(part.filename) for part in parts)
    ):
        cause = _("The workbook is too large to unpack safely (%(size)s MiB in %(parts)s parts). Save it as CSV.")
        raise unreadable(cause % {"size": unpacked // limits.MIB, "parts": len(parts)})


def _part_limit(name: str) -> int:
    if name.startswith("xl/worksheets/") and name.endswith(".xml"):
        return limits.WORKBOOK_BYTES
    large = name.startswith("xl/media/") or name.lower().endswith("sharedstrings.xml")
    return limits.WORKBOOK_STRINGS_BYTES if large else limits.WORKBOOK_PART_BYTES


def _check_rows(archive: zipfile.ZipFile) -> None:
    """openpyxl builds each row whole, so a large sheet must really be made of rows."""
    for part in archive.infolist():
        if part.filename.startswith("xl/worksheets/") and part.file_size > limits.WORKBOOK_PART_BYTES:
            with archive.open(part) as sheet:
                while len(chunk := sheet.read(limits.WORKBOOK_ROW_BYTES)) == limits.WORKBOOK_ROW_BYTES:
                    if b"row>" not in chunk:
                        raise unreadable(_("The workbook has a row too large to unpack safely. Save it as CSV."))
