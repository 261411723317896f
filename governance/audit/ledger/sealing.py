"""Adds a transaction's entries to the ledger, as the last thing that it does.

A service may record several entries and lock more rows between them. Sealing at the commit keeps the
ledger's lock the last one taken, holds it only for an instant, and makes ledger order commit order.
"""

import json
from typing import Any

from django.db import connection

from governance.audit.ledger import digests
from governance.audit.models import Event, Seal
from governance.audit.selectors import spans
from governance.core import locks, sql
from governance.core.locks import Lock

APPEND = "INSERT INTO governance.audit_seal (position, event_id, covers, previous, hash) VALUES (%s, %s, %s, %s, %s)"
# These decide nothing, and a later decision seals each row as it was decided. A large one has its rows counted.
BULK_LOADS = {"assignment.fold_in", "assignment.import", "assignment.propose", "birth.enrich", "entity.import"}
MOST_HASHED = 10_000


def seal_at_commit(event: Event) -> None:
    connection.before_commit(_seal, event)  # type: ignore[attr-defined]


def head() -> tuple[int, str]:
    """The last position and its hash."""
    return Seal.objects.order_by("-position").values_list("position", "hash").first() or (0, digests.GENESIS)


def _seal(events: list[Event]) -> None:
    # Deferred checks and triggers may wait for rows, or change them.
    sql.execute("SET CONSTRAINTS ALL IMMEDIATE")
    covered = []
    for event in events:
        written = spans.of_event(event.pk)
        sql.execute("SELECT governance.note_mentions(%s, %s::text[])", [event.pk, [span.table for span in written]])
        covered.append((event.pk, {"version": 1, "tables": _rows(event, written), "requests": _requests(event)}))
    locks.lock(Lock.LEDGER)
    position, previous = head()
    for event_id, covers in covered:
        position, link = position + 1, digests.link(previous, event_id, covers)
        sql.execute(APPEND, [position, event_id, json.dumps(covers), previous, link])
        previous = link


def _rows(event: Event, written: list[spans.Span]) -> dict[str, Any]:
    counted = event.action in BULK_LOADS and event.row_count > MOST_HASHED
    layouts = [digests.Layout(span.table, "") if counted else digests.layout_of(span.table) for span in written]
    return digests.of_rows({layout: [event.pk] for layout in (digests.layout_of(digests.EVENTS), *layouts)})[event.pk]


def _requests(event: Event) -> dict[str, Any]:
    touched = sql.column(sql.load("audit/ledger/touched_requests"), {"event": event.pk, "code": event.request_code})
    return {
        # An open request has yet to get its outcome and further votes, perhaps from the host's own tools.
        key: {name: live[name] for name in ("code", "content", "votes")}
        | {"outcome": live["outcome"] if live["closed"] else None}
        for key, live in (digests.of_requests(touched) if touched else {}).items()
    }
