"""Opens an xlsx file, once it is known to be of a size that is safe to unpack."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.problems import BadFile, excerpt, unreadable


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


def open_workbook(stream: IO[bytes], *, formulas: bool) -> Any:
    # Imported late: it would add a quarter of a second to the start of every command. It uses defusedxml by itself.
    import openpyxl

    with reporting_damage(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        with zipfile.ZipFile(stream) as archive:
            _check_sizes(archive.infolist())
            _check_rows(archive)
        return openpyxl.load_workbook(stream, read_only=True, data_only=not formulas, keep_links=False)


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
