"""Writes what drafts say beyond their rows of `taxonomy`: details and links. Call these inside a recording."""

import json
from collections.abc import Sequence

from django.utils import timezone

from governance.audit import host_writes
from governance.audit.recording import current
from governance.core import sql
from governance.council.actions import HANDLER
from governance.host.models import Edge, TopicDetail
from governance.host.selectors import catalog
from governance.topics.drafts import Draft
from governance.topics.selectors import edges, stored
from governance.topics.selectors.edges import LinkKind
from governance.topics.services import edge_writes

ROWS_A_STATEMENT = 2000
DETAIL_FIELDS = ("uri", "terms", "languages", "linked_parent")


def write(drafts: Sequence[Draft]) -> None:
    """Makes these official topics' details and imported links what the drafts say."""
    if not drafts:
        return
    _write_details(drafts)
    if catalog.has_table(edges.TABLE):
        _write_links(drafts)


def _write_details(drafts: Sequence[Draft]) -> None:
    earlier = TopicDetail.objects.filter(code__in=[draft.code for draft in drafts])
    has_row = set(earlier.values_list("code", flat=True))
    rows = [
        TopicDetail(code=draft.code, **{name: getattr(draft.extras, name) for name in DETAIL_FIELDS})
        for draft in drafts
        if draft.code in has_row or any(getattr(draft.extras, name) for name in DETAIL_FIELDS)
    ]
    TopicDetail.objects.bulk_create(
        rows, ROWS_A_STATEMENT, update_conflicts=True, unique_fields=["code"], update_fields=DETAIL_FIELDS
    )


def _write_links(drafts: Sequence[Draft]) -> None:
    wanted = {_key(d.code, other, LinkKind.BROADER): d.code for d in drafts for other in d.extras.broader}
    wanted |= {_key(d.code, other, LinkKind.RELATED): d.code for d in drafts for other in d.extras.related}
    codes, live = {draft.code for draft in drafts}, set()
    for link in edges.every():
        live.add(key := _key(link.source, link.target, link.kind))
        owners = key[:2] if link.kind == LinkKind.RELATED else key[:1]
        if key not in wanted and codes.intersection(owners) and stored.is_imported(link):
            edge_writes.end(link)
    # The draft's own topic comes first, since it is the other end that may not be official.
    new = [
        (own, second if own == first else first, kind)
        for (first, second, kind), own in wanted.items()
        if (first, second, kind) not in live
    ]
    if new:
        entry = current()
        origin = {"source": HANDLER, "asserted_by": entry.actor, "request": entry.request_code, stored.IMPORTED: True}
        params = {"links": json.dumps(new), "provenance": json.dumps(origin | {"ts": timezone.now().isoformat()})}
        added = host_writes.write(Edge, "+", sql.load("topics/insert_links"), params)
        entry.details["links"] = entry.details.get("links", 0) + added


def _key(source: str, target: str, kind: str) -> tuple[str, str, str]:
    """The same for a link whichever way round it is written."""
    if kind == LinkKind.RELATED:
        return min(source, target), max(source, target), LinkKind.RELATED.value
    return *edges.upward(source, target, kind), LinkKind.BROADER.value
