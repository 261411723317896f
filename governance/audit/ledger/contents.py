"""Compares what seals cover with what the database holds now."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from governance.audit.ledger import digests
from governance.audit.ledger.digests import Layout
from governance.audit.ledger.problems import Kind, Problem
from governance.audit.models import Seal


def is_readable(covers: Any) -> bool:
    """Whoever rewrites a seal can also give it a matching hash, so nothing in it is taken on trust."""
    try:
        return digests.EVENTS in covers["tables"] and all(
            [
                *(
                    digests.is_known(Layout(table, part["columns"])) and part["rows"] > 0
                    for table, part in covers["tables"].items()
                ),
                *(
                    re.fullmatch("[0-9]{1,18}", key)
                    and part.keys() >= {"code", "content", "outcome"}
                    and isinstance(part["votes"], dict)
                    for key, part in covers["requests"].items()
                ),
            ]
        )
    except (KeyError, TypeError, AttributeError):
        return False


def compare(seals: Sequence[Seal], tables: Collection[str]) -> Iterator[Problem]:
    """Two queries, however many seals. A table that a seal does not list must hold none of its rows."""
    current = [digests.layout_of(table) for table in tables]
    wanted = defaultdict(list)
    for seal in seals:
        for layout in current:
            part = seal.covers["tables"].get(layout.table)
            wanted[Layout(layout.table, part["columns"]) if part else layout].append(seal.event_id)
    rows = digests.of_rows(wanted)
    requests = digests.of_requests({key for seal in seals for key in seal.covers["requests"]})
    for seal in seals:
        for table in tables:
            sealed, found = seal.covers["tables"].get(table), rows.get(seal.event_id, {}).get(table)
            if sealed != found:
                yield Problem(_row_problem(table, sealed, found), seal.position, seal.event_id, table)
        for key, sealed in seal.covers["requests"].items():
            for kind in _request_problems(seal.event_id, sealed, requests.get(key)):
                yield Problem(kind, seal.position, seal.event_id, str(sealed["code"] or f"#{key}"))


def _row_problem(table: str, sealed: dict[str, Any] | None, found: dict[str, Any] | None) -> Kind:
    if table == digests.EVENTS:
        return Kind.ENTRY_EDITED if found else Kind.ENTRY_REMOVED
    then, now = (part["rows"] if part else 0 for part in (sealed, found))
    return Kind.HISTORY_EDITED if then == now else Kind.HISTORY_ADDED if now > then else Kind.HISTORY_REMOVED


def _request_problems(event_id: int, sealed: dict[str, Any], live: dict[str, Any] | None) -> Iterator[Kind]:
    if live is None:
        yield Kind.REQUEST_REMOVED
        return
    # Where a later entry wrote the request again, that entry answers for its outcome.
    final = sealed["outcome"] and (live["last_written_by"] or 0) <= event_id
    if sealed["content"] != live["content"] or (final and sealed["outcome"] != live["outcome"]):
        yield Kind.REQUEST_EDITED
    if sealed["votes"].keys() - live["votes"].keys():
        yield Kind.VOTE_REMOVED
    if any(live["votes"].get(key, digest) != digest for key, digest in sealed["votes"].items()):
        yield Kind.VOTE_EDITED
    if final and live["votes"].keys() - sealed["votes"].keys():
        yield Kind.VOTE_ADDED
