"""Exports that a spreadsheet opens safely and that `read_records` reads back."""

import codecs
import datetime as dt
import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import orjson
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.files.formulas import escape
from governance.files.problems import excerpt
from governance.files.workbook_writer import Cell, Introduction, write_workbook

Row = Mapping[str, Any] | Sequence[Any]

FORMATS = {
    "csv": "text/csv; charset=utf-8",
    "tsv": "text/tab-separated-values; charset=utf-8",
    "jsonl": "application/x-ndjson",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

_CHUNK_BYTES = 64 * 1024
# Other locales' separators are quoted too, and a leading space, which the reader would take for padding.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^ ')


def stream_csv(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[bytes]:
    """A row is a mapping, or a sequence in the order of `columns`. Excel needs the byte-order mark to see UTF-8."""
    return _delimited(columns, rows, ",")


def stream_jsonl(rows: Iterable[Mapping[str, Any]]) -> Iterator[bytes]:
    return chunked(_dumps(row) + b"\n" for row in rows)


def stream_xlsx(columns: Sequence[str], rows: Iterable[Row], *, above: Introduction = ()) -> Iterator[bytes]:
    return write_workbook(columns, ([_sheet_cell(value) for value in _ordered(columns, row)] for row in rows), above)


def stream_rows(
    format: str, columns: Sequence[str], rows: Iterable[Row], *, above: Introduction = ()
) -> Iterator[bytes]:
    """`above` are lines for people, which go before the header of a table."""
    check_format(format)
    if format in ("csv", "tsv"):
        return _delimited(columns, rows, "," if format == "csv" else "\t", above)
    if format == "xlsx":
        return stream_xlsx(columns, rows, above=above)
    objects = (dict(zip(columns, _ordered(columns, row), strict=True)) for row in rows)
    return stream_jsonl(objects) if format == "jsonl" else chunked(json_array(map(_dumps, objects)))


def json_array(items: Iterable[bytes]) -> Iterator[bytes]:
    yield b"["
    for count, item in enumerate(items):
        yield (b",\n" if count else b"\n") + item.rstrip()
    yield b"\n]\n"


def check_format(format: str, formats: Collection[str] = FORMATS) -> None:
    if format not in formats:
        cause = _("“%(format)s” is not an export format. Choose one of: %(formats)s.")
        raise Refusal(cause % {"format": excerpt(format), "formats": ", ".join(formats)}, field="format")


def download(name: str, format: str, columns: Sequence[str], rows: Iterable[Row]) -> StreamingHttpResponse:
    """`rows` is read after the view has returned, so it must not depend on the view's transaction."""
    return attachment(name, format, stream_rows(format, columns, rows))


def attachment(name: str, format: str, chunks: Iterator[bytes]) -> StreamingHttpResponse:
    stem = re.sub(r"[^\w.-]+", "-", name.removesuffix(f".{format}"))[:100].strip(".-") or "export"
    headers = {
        "Content-Disposition": content_disposition_header(True, f"{stem}.{format}"),
        "X-Content-Type-Options": "nosniff",
    }
    return StreamingHttpResponse(chunks, content_type=FORMATS[format], headers=headers)


def _delimited(
    columns: Sequence[str], rows: Iterable[Row], separator: str, above: Introduction = ()
) -> Iterator[bytes]:
    lines = (_line(_ordered(columns, row), separator) for row in rows)
    return chunked(chain([codecs.BOM_UTF8], (_line(line, separator) for line in (*above, columns)), lines))


def _ordered(columns: Sequence[str], row: Row) -> Sequence[Any]:
    if isinstance(row, Mapping):
        return [row.get(column) for column in columns]
    if len(row) != len(columns):
        raise ValueError(f"A row has {len(row)} values for {len(columns)} columns.")
    return row


def chunked(lines: Iterable[bytes]) -> Iterator[bytes]:
    chunk = bytearray()
    for line in lines:
        chunk += line
        if len(chunk) >= _CHUNK_BYTES:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)


def _line(values: Iterable[Any], separator: str) -> bytes:
    return (separator.join(map(_csv_cell, values)) + "\r\n").encode()


def _csv_cell(value: Any) -> str:
    if isinstance(value, str):
        text = escape(value)
    elif value is None:
        return ""
    elif isinstance(value, bool):
        return "true" if value else "false"
    elif isinstance(value, int | float | Decimal):
        return str(value)
    elif isinstance(value, dict | list | tuple):
        text = _dumps(value).decode()
    else:
        return _csv_cell(_plain(value))
    return quoted(text)


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _sheet_cell(value: Any) -> Cell:
    if value is None or isinstance(value, str | int | float):
        return value
    return _dumps(value).decode() if isinstance(value, Mapping | list | tuple) else _sheet_cell(_plain(value))


def _dumps(value: Any) -> bytes:
    try:
        return orjson.dumps(value, default=_plain)
    except orjson.JSONEncodeError:
        # jsonb can hold integers beyond 64 bits and deeper nesting than orjson writes.
        return json.dumps(value, default=_plain, separators=(",", ":")).encode()


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        # JSON readers make a float of a number, so one with more digits than a float holds goes as text.
        return float(value) if value.is_finite() and Decimal(repr(float(value))) == value else str(value)
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, bytes | memoryview):
        return value.hex()
    return str(value)
