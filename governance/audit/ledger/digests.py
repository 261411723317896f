"""The canonical form of what a seal covers. Existing seals depend on every detail of it."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from django.db import connection

from governance.audit.models import Event
from governance.audit.records import histories
from governance.core import sql
from governance.core.reads import Read, Row

GENESIS = "0" * 64
EVENTS = "audit_event"
# A column that is later widened within its family hashes as before.
WIDEST = {"smallint": "::bigint", "integer": "::bigint", "varchar": "::pg_catalog.text"}
# A digest covers a time's type. These give back what was sealed before the host converted a column to or from
# `timestamp`, in its own time zone or in UTC.
EARLIER_TIME_FORMS = ("::pg_catalog.timestamp", " AT TIME ZONE 'UTC'", "::pg_catalog.timestamptz")

RowDigests = dict[int, dict[str, dict[str, Any]]]


class Layout(NamedTuple):
    """A table and its columns, joined by spaces. A seal keeps them, so that a later column does not disturb it.

    With no columns, the rows are only counted.
    """

    table: str
    columns: str


def link(previous: str, event_id: int, covers: Any) -> str:
    text = json.dumps([previous, event_id, covers], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def link_tail(event_id: int, covers: Any) -> str:
    """The text that `link` hashes, from after the previous hash. Sealing knows that hash only in SQL."""
    return json.dumps([event_id, covers], sort_keys=True, separators=(",", ":")).removeprefix("[")


def sealed_tables() -> dict[str, Any]:
    return {EVENTS: Event, **histories()}


def layout_of(table: str) -> Layout:
    return Layout(table, " ".join(sorted(_values(table))))


def is_known(layout: Layout) -> bool:
    return layout.table in sealed_tables() and _values(layout.table).keys() >= set(layout.columns.split())


def of_rows(wanted: Mapping[Layout, Iterable[int]]) -> RowDigests:
    return read_rows(wanted).alone() if wanted else {}


def read_rows(wanted: Mapping[Layout, Iterable[int]]) -> Read[RowDigests]:
    """For each of these entries, by table: the columns, number and digest of its rows."""
    layouts = list(wanted)

    def build(rows: list[Row]) -> RowDigests:
        found: RowDigests = {}
        for row in rows:
            table, columns = layouts[row["part"]]
            found.setdefault(row["event"], {})[table] = {
                "columns": columns,
                "rows": row["size"],
                "digest": row["digest"],
            }
        return found

    statement = "UNION ALL\n".join(_statement(part, layout) for part, layout in enumerate(layouts))
    params = {f"events_{part}": sql.array(wanted[layout]) for part, layout in enumerate(layouts)}
    return Read(statement, params, build)


def of_requests(ids: Iterable[int | str], time_form: str = "") -> dict[str, Row]:
    return read_requests(ids, time_form).alone()


def read_requests(ids: Iterable[int | str], time_form: str = "") -> Read[dict[str, Row]]:
    """The digests of the host's live requests and their votes, by the request's id."""
    statement = sql.load("audit/ledger/requests", as_sealed=time_form)
    return Read(statement, [sql.array(ids)], lambda rows: {str(row["id"]): row for row in rows})


def _statement(part: int, layout: Layout) -> str:
    event, key = ("id", "id") if layout.table == EVENTS else ("history_event_id", "history_id")
    values = ", ".join(_values(layout.table)[column] for column in layout.columns.split())
    table = sql.identifier("governance", layout.table)
    if not values:
        return sql.load("audit/ledger/count", part=str(part), table=table, event=event)
    return sql.load("audit/ledger/digest", part=str(part), table=table, event=event, key=key, values=values)


@cache
def _values(table: str) -> dict[str, str]:
    return {
        field.column: sql.identifier(field.column) + WIDEST.get(field.db_type(connection).partition("(")[0], "")
        for field in sealed_tables()[table]._meta.concrete_fields
    }
