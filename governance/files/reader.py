"""Tells a file's format from its content and name, and reads it."""

import io
import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import IO, Any, BinaryIO

from django.utils.translation import gettext as _

from governance.files import formats, limits
from governance.files.columns import Columns, normalise
from governance.files.decoding import FENCE, decode, split_lines
from governance.files.delimited import read_delimited
from governance.files.json_documents import document_rows
from governance.files.json_records import parse_rows, read_objects
from governance.files.json_stream import split_values
from governance.files.layouts import Field, Layout, ReadOptions
from governance.files.problems import BadFile, Problems, excerpt, unreadable
from governance.files.records import Record
from governance.files.report import FileReport
from governance.files.sheets import read_workbook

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


def read_file(
    stream: IO[bytes],
    *,
    name: str,
    layout: Layout,
    options: ReadOptions | None = None,
    report: FileReport | None = None,
    problems: Problems | None = None,
) -> Iterator[Record]:
    """Yield the good rows of a seekable stream, from its start, with their values by field. It is left open.

    A bad row does not end the read. It is added to `problems`, whose owner must call `raise_if_any()`; with no
    collector, BadFile is raised after the last row. A problem that ends the read raises BadFile at once, with
    everything collected so far. `report` learns what was not read.
    """
    columns = Columns(layout, options or ReadOptions(), report or FileReport())

    def read(found: Problems) -> Iterator[Record]:
        records = _records(stream, name, columns, found)
        if first := next(records, None):
            yield first
            yield from records
        elif not found:
            columns.report.note(_("The file has no rows."))

    return _collecting(read, name, problems)


def map_objects(
    objects: Iterable[tuple[int, Any]],
    *,
    layout: Layout,
    options: ReadOptions | None = None,
    report: FileReport | None = None,
    problems: Problems | None = None,
) -> Iterator[Record]:
    """As `read_file`, for rows that the caller has already parsed: each is a line number and a dict."""
    columns = Columns(layout, options or ReadOptions(), report or FileReport())
    return _collecting(lambda found: read_objects(objects, columns, found), "", problems)


def read_records(
    stream: IO[bytes],
    *,
    name: str,
    columns: Iterable[str],
    required: Iterable[str] = (),
    encoding: str | None = None,
    problems: Problems | None = None,
) -> Iterator[Record]:
    """As `read_file`, for columns that have one name each. The records keep unknown columns too."""
    needed = tuple(required)
    known = sorted({*columns, *needed})

    def dotted(header: str) -> str | None:
        return normalise(header) if normalise(header).partition(".")[0] in known else None

    layout = Layout([Field(column) for column in known], needed, dotted)
    matcher = Columns(layout, ReadOptions(encoding), FileReport(), keep_unknown=True)
    return _collecting(lambda found: _records(stream, name, matcher, found), name, problems)


def _collecting(read: Callable[[Problems], Iterator[Record]], name: str, problems: Problems | None) -> Iterator[Record]:
    found = Problems() if problems is None else problems
    found.name = found.name or name
    try:
        yield from read(found)
    except BadFile as error:
        # Listed first, so that a hundred earlier problems cannot hide why the read ended.
        total = error.total + found.total
        raise BadFile([*error.problems, *found.listed], total=total, name=found.name) from error.__cause__
    if problems is None:
        found.raise_if_any()


def _records(stream: IO[bytes], name: str, columns: Columns, problems: Problems) -> Iterator[Record]:
    stream.seek(0, io.SEEK_END)
    if stream.tell() > limits.FILE_BYTES:
        raise unreadable(_("The file is larger than %(limit)s MiB. Split it.") % {"limit": limits.FILE_BYTES >> 20})
    stream.seek(0)
    start = stream.read(512)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_workbook(stream, columns, problems)
    formats.refuse_binary(start)

    def text() -> Iterator[str]:
        pieces = decode(stream, columns.options.encoding)
        return chain([_OPENING_FENCE.sub("", next(pieces))], pieces)

    head, suffix = next(text()).lstrip(), os.path.splitext(name)[1].lower()
    formats.refuse_text(head)
    is_lines = suffix in (".jsonl", ".ndjson")
    if _OBJECT.match(head) and (rows := document_rows(text, columns, problems, may_be_keyed=not is_lines)):
        return read_objects(rows, columns, problems)
    named_json = is_lines or (suffix == ".json" and bool(head))
    if _ARRAY.match(head) or _INDENTED_OBJECT.match(head) or (suffix == ".json" and head.startswith("[")):
        texts = split_values(text())
    elif _OBJECT.match(head) or (named_json and not _is_table(head, columns)):
        texts = enumerate(chain.from_iterable(split_lines(text())), 1)
    else:
        return read_delimited(split_lines(text()), name, columns, problems)
    return read_objects(parse_rows(texts, problems), columns, problems)


def _is_table(head: str, columns: Columns) -> bool:
    """Whether a file with a JSON name begins with a CSV header all the same."""
    first = re.split(r"[,;\t|\r\n]", head[:200], maxsplit=1)[0]
    return not head.startswith(("{", "[")) and columns.knows(first.strip('"'))
