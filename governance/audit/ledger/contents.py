"""Compares what seals cover with what the database holds now."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any

from governance.audit.ledger import digests
from governance.audit.ledger.digests import Layout
from governance.audit.ledger.problems import Kind, Problem
from governance.audit.models import Seal

# Thousands of seals share a few layouts.
_is_known = lru_cache(maxsize=256)(digests.is_known)


def is_readable(covers: Any) -> bool:
    """Whoever rewrites a seal can also give it a matching hash, so nothing in it is taken on trust."""
    try:
        return digests.EVENTS in covers["tables"] and all(
            [
                *(
                    _is_known(Layout(table, part["columns"])) and part["rows"] > 0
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
    """A few queries, however many seals. A table that a seal does not list must hold none of its rows."""
    rows = digests.of_rows(_entries_by_layout(seals, tables))
    requests = _LiveRequests({key for seal in seals for key in seal.covers["requests"]})
    for seal in seals:
        sealed_rows, found_rows = seal.covers["tables"], rows.get(seal.event_id, {})
        if sealed_rows != found_rows:
            for table in tables:
                sealed, found = sealed_rows.get(table), found_rows.get(table)
                if sealed != found:
                    yield Problem(_row_problem(table, sealed, found), seal.position, seal.event_id, table)
        for key, sealed in seal.covers["requests"].items():
            for kind in _request_problems(seal.event_id, sealed, requests, key):
                yield Problem(kind, seal.position, seal.event_id, str(sealed["code"] or f"#{key}"))


def _entries_by_layout(seals: Sequence[Seal], tables: Collection[str]) -> dict[Layout, list[int]]:
    """Each entry is read in every table: with the columns that its seal lists, or else with today's."""
    listed = [(seal.event_id, seal.covers["tables"]) for seal in seals]
    wanted: dict[Layout, list[int]] = {}
    for table in tables:
        today, by_columns = digests.layout_of(table).columns, defaultdict(list)
        for event_id, parts in listed:
            by_columns[parts[table]["columns"] if table in parts else today].append(event_id)
        wanted |= {Layout(table, columns): event_ids for columns, event_ids in by_columns.items()}
    return wanted


def _row_problem(table: str, sealed: dict[str, Any] | None, found: dict[str, Any] | None) -> Kind:
    if table == digests.EVENTS:
        return Kind.ENTRY_EDITED if found else Kind.ENTRY_REMOVED
    then, now = (part["rows"] if part else 0 for part in (sealed, found))
    return Kind.HISTORY_EDITED if then == now else Kind.HISTORY_ADDED if now > then else Kind.HISTORY_REMOVED


class _LiveRequests:
    """The host's requests as they are now. Their other forms are read only when a digest differs."""

    def __init__(self, keys: Collection[str]) -> None:
        self.keys, self.now = keys, digests.of_requests(keys)

    @cached_property
    def _earlier(self) -> list[dict[str, dict[str, Any]]]:
        return [digests.of_requests(self.keys, form) for form in digests.EARLIER_TIME_FORMS]

    def has(self, key: str, part: str, digest: str) -> bool:
        return self.now[key][part] == digest or any(form[key][part] == digest for form in self._earlier)

    def has_vote(self, key: str, vote: str, digest: str) -> bool:
        return self.now[key]["votes"][vote] == digest or any(
            form[key]["votes"].get(vote) == digest for form in self._earlier
        )


def _request_problems(event_id: int, sealed: dict[str, Any], requests: _LiveRequests, key: str) -> Iterator[Kind]:
    if (live := requests.now.get(key)) is None:
        yield Kind.REQUEST_REMOVED
        return
    # Where a later entry wrote the request again, that entry answers for its outcome.
    final = sealed["outcome"] and (live["last_written_by"] or 0) <= event_id
    if not all(requests.has(key, part, sealed[part]) for part in (["content", "outcome"] if final else ["content"])):
        yield Kind.REQUEST_EDITED
    if sealed["votes"].keys() - live["votes"].keys():
        yield Kind.VOTE_REMOVED
    if not all(
        requests.has_vote(key, vote, digest) for vote, digest in sealed["votes"].items() if vote in live["votes"]
    ):
        yield Kind.VOTE_EDITED
    if final and live["votes"].keys() - sealed["votes"].keys():
        yield Kind.VOTE_ADDED
