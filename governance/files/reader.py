"""Tells a file's format from its content and name, and reads it."""

import io
import os
import re
import stat
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, BinaryIO

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns
from governance.files.decoding import FENCE, decode, split_lines
from governance.files.delimited import read_delimited
from governance.files.json_records import read_objects
from governance.files.json_stream import split_values
from governance.files.problems import BadFile, Problems, excerpt, unreadable
from governance.files.records import Record
from governance.files.sheets import read_workbook

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "xls",
    b"\x1f\x8b": "gzip",
    b"%PDF-": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
}
_OPENING_FENCE = re.compile(rf"\A{FENCE}\w*(?=[\r\n])")
_ARRAY = re.compile(r"\[\s*(\{|\]\s*$|$)")
_OBJECT = re.compile(r'\{\s*["}]')
_INDENTED_OBJECT = re.compile(r'\{[ \t]*[\r\n]\s*"|\{[^\r\n]*[,{\[][ \t]*[\r\n]+[ \t]+["{]')


def open_file(path: str | os.PathLike[str]) -> BinaryIO:
    """Open a file for `read_records`. The caller closes it."""
    shown = {"path": excerpt(path, 300)}
    try:
        mode = os.stat(path).st_mode
        if stat.S_ISDIR(mode):
            raise unreadable(_("%(path)s is a folder, not a file.") % shown)
        if not stat.S_ISREG(mode):
            raise unreadable(_("%(path)s is a pipe or a device. Save its content to a file first.") % shown)
        return open(path, "rb")
    except (FileNotFoundError, ValueError):
        raise unreadable(_("The file %(path)s does not exist.") % shown) from None
    except OSError as error:
        raise unreadable(_("%(path)s cannot be opened: %(error)s.") % {**shown, "error": error.strerror}) from None


def read_records(
    stream: IO[bytes],
    *,
    name: str,
    columns: Iterable[str],
    required: Iterable[str] = (),
    encoding: str | None = None,
    problems: Problems | None = None,
) -> Iterator[Record]:
    """Yield the good rows of a seekable stream, from its start, and leave it open.

    A bad row does not end the read. It is added to `problems`, whose owner must call `raise_if_any()`; with no
    collector, BadFile is raised after the last row. A fault that ends the read raises BadFile at once, with
    everything collected so far.
    """
    found = Problems() if problems is None else problems
    found.name = found.name or name
    try:
        yield from _records(stream, name, Columns(columns, required), encoding, found)
    except BadFile as error:
        # Listed first, so that a hundred earlier problems cannot hide why the read ended.
        total = error.total + found.total
        raise BadFile([*error.problems, *found.listed], total=total, name=found.name) from error.__cause__
    if problems is None:
        found.raise_if_any()


def _records(
    stream: IO[bytes], name: str, columns: Columns, encoding: str | None, problems: Problems
) -> Iterator[Record]:
    stream.seek(0, io.SEEK_END)
    if stream.tell() > limits.FILE_BYTES:
        raise unreadable(_("The file is larger than %(limit)s MiB. Split it.") % {"limit": limits.FILE_BYTES >> 20})
    stream.seek(0)
    magic = stream.read(8)
    if magic.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_workbook(stream, columns, problems)
    for start, kind in _OTHER_FORMATS.items():
        if magic.startswith(start):
            cause = _("The file is in %(kind)s format. Save it as CSV, TSV, JSON Lines, JSON or unencrypted xlsx.")
            raise unreadable(cause % {"kind": kind})

    pieces = decode(stream, encoding)
    first = _OPENING_FENCE.sub("", next(pieces))
    pieces, head = chain([first], pieces), first.lstrip()
    suffix = os.path.splitext(name)[1].lower()
    if _ARRAY.match(head) or _INDENTED_OBJECT.match(head) or (suffix == ".json" and head.startswith("[")):
        return read_objects(split_values(pieces), columns, problems)
    named_json = suffix in (".json", ".jsonl", ".ndjson") and (suffix != ".json" or bool(head))
    if _OBJECT.match(head) or (named_json and not _is_table(head, columns)):
        return read_objects(enumerate(chain.from_iterable(split_lines(pieces)), 1), columns, problems)
    return read_delimited(split_lines(pieces), name, columns, problems)


def _is_table(head: str, columns: Columns) -> bool:
    """Whether a file with a JSON name begins with a CSV header all the same."""
    cells = re.split(r"[,;\t|\r\n]", head[:200], maxsplit=1)
    return columns.name(cells[0].strip('"')) in columns.known
