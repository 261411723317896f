"""Adds a transaction's entries to the ledger, as the last thing that it does.

A service may record several entries and lock more rows between them. Sealing at the commit keeps the
ledger's lock the last one taken, holds it only for an instant, and makes ledger order commit order.
"""

import json
from typing import Any

from django.db import connection

from governance.audit import spans
from governance.audit.ledger import digests
from governance.audit.models import Seal
from governance.core import locks, sql

APPEND = "INSERT INTO governance.audit_seal (position, event_id, covers, previous, hash) VALUES (%s, %s, %s, %s, %s)"
REQUEST_TABLES = {"audit_historicalrequest", "audit_historicalvote"}


def seal_at_commit(event_id: int) -> None:
    connection.before_commit(_seal, event_id)  # type: ignore[attr-defined]


def head() -> tuple[int, str]:
    """The last position and its hash."""
    return Seal.objects.order_by("-position").values_list("position", "hash").first() or (0, digests.GENESIS)


def _seal(event_ids: list[int]) -> None:
    # Deferred checks and triggers may wait for rows, or change them.
    sql.execute("SET CONSTRAINTS ALL IMMEDIATE")
    covered = []
    for event_id in event_ids:
        tables = [span.table for span in spans.of_event(event_id)]
        sql.execute("SELECT governance.note_mentions(%s, %s::text[])", [event_id, tables])
        covered.append((event_id, _covers(event_id, tables)))
    locks.lock("ledger")
    position, previous = head()
    for event_id, covers in covered:
        position, link = position + 1, digests.link(previous, event_id, covers)
        sql.execute(APPEND, [position, event_id, json.dumps(covers), previous, link])
        previous = link


def _covers(event_id: int, tables: list[str]) -> dict[str, Any]:
    rows = digests.of_rows({digests.layout_of(table): [event_id] for table in (digests.EVENTS, *tables)})
    requests = {}
    if REQUEST_TABLES.intersection(tables):
        touched = sql.column(sql.load("audit/ledger/touched_requests"), {"event": event_id})
        for key, live in digests.of_requests(touched).items():
            # An open request has yet to get its outcome and further votes, perhaps from the host's own tools.
            outcome = live["outcome"] if live["closed"] else None
            requests[key] = {
                "code": live["code"],
                "content": live["content"],
                "outcome": outcome,
                "votes": live["votes"],
            }
    return {"version": 1, "tables": rows[event_id], "requests": requests}
