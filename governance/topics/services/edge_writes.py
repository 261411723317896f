"""Writes links between topics. Call these inside a recording."""

from typing import Any

from django.utils import timezone
from psycopg.types.range import Range

from governance.audit import host_writes
from governance.audit.recording import current
from governance.core import moments
from governance.council.actions import HANDLER
from governance.host.models import Edge, Node
from governance.host.selectors import catalog
from governance.topics.selectors.edges import TABLE, Link


def add(
    source: Node, target: Node, kind: str, subtype: str | None = None, confidence: float | None = None, **origin: Any
) -> Edge:
    entry, now = current(), timezone.now()
    provenance = {"source": HANDLER, "asserted_by": entry.actor, "reason": entry.reason, "ts": now.isoformat()}
    given = {"edge_subtype": subtype, "confidence": confidence}
    return host_writes.insert(
        Edge,
        source_collection="taxonomy",
        source_id=source.pk,
        source_code=source.code,
        target_collection="taxonomy",
        target_id=target.pk,
        target_code=target.code,
        edge_type=str(kind),
        valid_time=Range(now, None),
        provenance=provenance | origin,
        **{column: value for column, value in given.items() if value is not None},
    )


def end(link: Link) -> None:
    """Closes the link's validity. The row stays, with its provenance."""
    edge, now = Edge.objects.get(pk=link.id), timezone.now()
    began = edge.valid_time.lower if edge.valid_time else None
    status = {"status": "deprecated"} if catalog.accepts(TABLE, "status", "deprecated") else {}
    host_writes.update(
        edge, valid_time=Range(began if began and moments.BEGINNING < began < now else None, now), **status
    )
