"""Has PostgreSQL write an export, from one snapshot.

The rows wait in a file on this machine, so that the snapshot lasts only as long as the database needs, however slowly
the export is then taken.
"""

import csv
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from functools import partial
from itertools import chain, islice
from typing import IO, Any

import orjson
from django.core.exceptions import EmptyResultSet
from django.db import DataError, connection, transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal
from governance.core.transactions import read_and_let_go
from governance.files import formulas, limits, writers
from governance.files.workbook_writer import Introduction

BLOCK_ROWS = 100
PROGRESS_ROWS = 50 * BLOCK_ROWS

Statement = tuple[str, tuple[Any, ...]]


class Kind(Enum):
    """`PLAIN` is a number, a UUID or one of our own words. `TEXT` is anyone's.

    `KEY` is a number or a text, as `jsonb`. `OBJECT` is a JSON object, and `JSON` any `jsonb`.
    """

    PLAIN = "plain"
    TEXT = "text"
    TIME = "time"
    KEY = "key"
    OBJECT = "object"
    JSON = "json"


@dataclass(frozen=True)
class Export:
    """`statements` gives the queries, each of which selects `columns` in order. It is called inside the snapshot.

    `leading` are patterns: the first JSON line that matches each is moved to the top.
    A table may have `headings` in place of its columns' names, and lines `above` them.
    The queries run in the time `zone`, if there is one.
    """

    name: str
    columns: Mapping[str, Kind]
    statements: Callable[[], Iterable[Statement]]
    is_large: Callable[[], bool]
    formats: tuple[str, ...] = tuple(writers.FORMATS)
    leading: tuple[re.Pattern[bytes], ...] = ()
    headings: Sequence[str] = ()
    above: Introduction = ()
    zone: str = ""


@dataclass(frozen=True)
class Written:
    rows: int
    chunks: Iterator[bytes]


def statement_of(rows: QuerySet[Any, Any]) -> Statement | None:
    """None where Django knows that no row can match."""
    try:
        return rows.query.sql_with_params()
    except EmptyResultSet:
        return None


def write(export: Export, format: str, progress: Callable[[int], None] | None = None) -> Written:
    """It returns once the database has been read, so any refusal comes before the first byte."""
    writers.check_format(format, export.formats)
    spool, rows = tempfile.TemporaryFile(buffering=limits.MIB), 0  # noqa: SIM115 (`_read_back` closes it)
    try:
        with _snapshot(export.zone):
            # Between statements the host's tables are let go, so that its migrations wait for one page at most.
            for statement in export.statements():
                copy = partial(_copy, _as_copy(export, statement[0], format), statement[1], format, spool)
                rows += read_and_let_go(partial(copy, spool.tell(), rows, progress))
    except BaseException:
        spool.close()
        raise
    chunks = _read_back(export, format, spool)
    # A workbook is made whole before its first chunk, and may turn out too large.
    return Written(rows, chain([next(chunks, b"")], chunks))


@contextmanager
def _snapshot(zone: str) -> Iterator[None]:
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            sql.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        sql.execute("SET LOCAL jit = off; SET LOCAL work_mem = '64MB'")
        if zone:
            _set_zone(zone)
        yield
        transaction.set_rollback(True)  # Ends the settings, also inside a caller's transaction.


def _set_zone(zone: str) -> None:
    try:
        sql.execute("SELECT set_config('TimeZone', %s, true)", [zone])
    except DataError as error:
        cause = _("The database does not know the time zone %(zone)s. Choose another, and export again.")
        raise Refusal(cause % {"zone": zone}) from error


def _as_copy(export: Export, query: str, format: str) -> str:
    cells = ", ".join(f"{_cell(name, kind, format)} AS {sql.identifier(name)}" for name, kind in export.columns.items())
    names = ", ".join(map(sql.identifier, export.columns))
    rows = sql.compose("SELECT {cells} FROM ({query}) given ({names})", cells=cells, query=query, names=names)
    if format in ("csv", "tsv"):
        options = "FORMAT csv" if format == "csv" else r"FORMAT csv, DELIMITER E'\t'"
        return sql.compose("COPY ({rows}) TO STDOUT ({options})", rows=rows, options=options)
    # JSON escapes these two characters, so COPY finds nothing to quote, and writes each object as it is.
    template = r"COPY (SELECT row_to_json(r) FROM ({rows}) r) TO STDOUT (FORMAT csv, QUOTE E'\x01', DELIMITER E'\x02')"
    return sql.compose(template, rows=rows)


def in_utc(moment: str) -> str:
    """SQL that writes a time as the exports do."""
    template = """to_char({moment}::timestamptz AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"+00:00"')"""
    return sql.compose(template, moment=moment)


def _cell(name: str, kind: Kind, format: str) -> str:
    column = sql.identifier(name)
    if kind == Kind.TIME:
        return in_utc(column)
    if kind == Kind.TEXT and format in ("csv", "tsv"):
        return _harmless(column)
    if kind == Kind.KEY and format in ("csv", "tsv"):
        return _harmless(f"({column} ->> 0)")
    if kind in (Kind.OBJECT, Kind.JSON) and format == "xlsx":
        return f"{column}::text"
    if kind == Kind.JSON and format in ("json", "jsonl"):
        # A bare JSON string keeps its quotes, since an import would read plain text as a source's name.
        return f"CASE jsonb_typeof({column}) WHEN 'string' THEN to_jsonb({column}::text) ELSE {column} END"
    return column


def _harmless(text: str) -> str:
    """Text that begins with a letter or a digit is spared the regular expression, which would double the time."""
    return sql.compose(
        "CASE WHEN ascii({text}) BETWEEN 65 AND 126 OR ascii({text}) BETWEEN 48 AND 57 THEN {text}::text"
        " WHEN {text} ~ {risky} THEN '''' || {text} ELSE nullif({text}, '') END",
        text=text,
        risky=_literal(formulas.RISKY_IN_SQL),
    )


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _copy(
    statement: str,
    params: tuple[Any, ...],
    format: str,
    spool: IO[bytes],
    start: int,
    earlier: int,
    progress: Callable[[int], None] | None,
) -> int:
    """A try that gave way to a lock is made again from `start`."""
    spool.truncate(spool.seek(start))
    rows = 0
    with connection.cursor() as cursor, cursor.copy(statement, params) as copy:
        lines = iter(copy)
        while block := list(islice(lines, BLOCK_ROWS)):
            spool.write(_as_table(block, format) if format in ("csv", "tsv") else b"".join(block))
            rows += len(block)
            if progress and not rows % PROGRESS_ROWS:
                progress(earlier + rows)
    return rows


def _as_table(block: list[memoryview], format: str) -> bytes:
    """PostgreSQL ends a line with a line feed alone."""
    lines = [line[:-1] for line in block]
    text = b"\r\n".join([*lines, b""])
    if format == "csv" and _has_other_separator(text):
        return b"".join(_requoted(bytes(line)) + b"\r\n" for line in lines)
    return text


def _has_other_separator(text: bytes) -> bool:
    return b";" in text or b"\t" in text


def _requoted(line: bytes) -> bytes:
    """PostgreSQL does not quote the separators of other locales, at which a spreadsheet may split the cell."""
    if not _has_other_separator(line):
        return line
    csv.field_size_limit(max(csv.field_size_limit(), len(line)))
    return ",".join(map(writers.quoted, next(csv.reader([line.decode()])))).encode()


def _read_back(export: Export, format: str, spool: IO[bytes]) -> Iterator[bytes]:
    with spool:
        spool.seek(0)
        headings = export.headings or list(export.columns)
        if format in ("csv", "tsv"):
            yield from writers.stream_rows(format, headings, [], above=export.above)
        if format == "xlsx":
            rows = (list(orjson.loads(line).values()) for line in spool)
            yield from writers.stream_xlsx(headings, rows, above=export.above)
        elif format == "json":
            yield from writers.chunked(writers.json_array(spool))
        elif export.leading:
            yield from writers.chunked(_reordered(spool, export.leading))
        else:
            # Whole lines, so that no chunk ends inside a character.
            while chunk := spool.read(limits.MIB):
                yield chunk + spool.readline()


def _reordered(spool: IO[bytes], patterns: tuple[re.Pattern[bytes], ...]) -> Iterator[bytes]:
    first = {}
    for pattern in patterns:
        spool.seek(0)
        if found := next(((number, line) for number, line in enumerate(spool) if pattern.search(line)), None):
            first[found[0]] = found[1]
    spool.seek(0)
    yield from (first[number] for number in sorted(first))
    yield from (line for number, line in enumerate(spool) if number not in first)
