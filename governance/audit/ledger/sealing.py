"""Adds a transaction's entries to the ledger, as the last thing that it does.

A service may record several entries and lock more rows between them. Sealing at the commit keeps the
ledger's lock the last one taken, holds it only for an instant, and makes ledger order commit order.
"""

import json
from typing import Any

from django.db import connection

from governance.audit.ledger import digests
from governance.audit.models import Event, Seal
from governance.audit.records import histories
from governance.core import locks, reads, sql
from governance.core.locks import Lock

# These decide nothing, and a later decision seals each row as it was decided. A large one has its rows counted.
BULK_LOADS = {"assignment.fold_in", "assignment.import", "assignment.propose", "birth.enrich", "entity.import"}
MOST_HASHED = 10_000


def seal_at_commit(event: Event) -> None:
    connection.before_commit(_seal, event)  # type: ignore[attr-defined]


def head() -> tuple[int, str]:
    """The last position and its hash."""
    return Seal.objects.order_by("-position").values_list("position", "hash").first() or (0, digests.GENESIS)


def _seal(events: list[Event]) -> None:
    covered = [(event.pk, _covers(event)) for event in events]
    for event_id, covers in covered:
        params = [digests.GENESIS, event_id, json.dumps(covers), digests.link_tail(event_id, covers)]
        locks.lock(Lock.LEDGER, then=sql.load("audit/ledger/append"), params=params)


def _covers(event: Event) -> dict[str, Any]:
    closing = "SELECT * FROM governance.close_entry(%s, %s, %s::text[])"
    (touched,) = sql.rows(closing, [event.pk, event.request_code, list(histories())])
    counted = event.action in BULK_LOADS and event.row_count > MOST_HASHED
    layouts = [digests.Layout(table, "") if counted else digests.layout_of(table) for table in touched["written"]]
    wanted: dict[str, reads.Read[Any]] = {
        "rows": digests.read_rows({layout: [event.pk] for layout in (digests.layout_of(digests.EVENTS), *layouts)})
    }
    if touched["requests"]:
        wanted["requests"] = digests.read_requests(touched["requests"])
    found = reads.together(**wanted)
    requests = {
        # An open request has yet to get its outcome and further votes, perhaps from the host's own tools.
        key: {name: live[name] for name in ("code", "content", "votes")}
        | {"outcome": live["outcome"] if live["closed"] else None}
        for key, live in found.get("requests", {}).items()
    }
    return {"version": 1, "tables": found["rows"][event.pk], "requests": requests}
