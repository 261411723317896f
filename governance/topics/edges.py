"""Links between topics, as rows of the host's `universal_edges`. Call the writers inside a recording."""

from dataclasses import dataclass, replace
from typing import Any

from django.db.models import TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from psycopg.types.range import Range

from governance.audit import host_writes
from governance.audit.recording import current
from governance.core import sql
from governance.council.actions import HANDLER
from governance.host import catalog
from governance.host.models import Edge, Node

TABLE = "universal_edges"


class LinkKind(TextChoices):
    """What the target is to the source."""

    RELATED = "RELATED", _("Related")
    BROADER = "BROADER", _("Broader")
    NARROWER = "NARROWER", _("Narrower")


INVERSE: dict[str, str] = {"RELATED": "RELATED", "BROADER": "NARROWER", "NARROWER": "BROADER"}


@dataclass(frozen=True)
class Link:
    id: int
    source: str
    target: str
    kind: str
    provenance: Any

    def seen_from(self, code: str) -> "Link":
        return self if self.source == code else replace(self, source=code, target=self.source, kind=INVERSE[self.kind])


def _live(code: str | None) -> list[Link]:
    if not catalog.has_table(TABLE):
        return []
    return [Link(**row) for row in sql.rows(sql.load("topics/links"), {"code": code})]


def of(code: str) -> list[Link]:
    """The topic's links, each turned so that the topic is its source."""
    return [link.seen_from(code) for link in _live(code)]


def upward(source: str, target: str, kind: str) -> tuple[str, str]:
    """The narrower end, then the broader."""
    return (source, target) if kind == LinkKind.BROADER else (target, source)


def hierarchy() -> list[tuple[str, str]]:
    return [upward(link.source, link.target, link.kind) for link in _live(None) if link.kind != LinkKind.RELATED]


def add(source: Node, target: Node, kind: str, **origin: Any) -> Edge:
    entry, now = current(), timezone.now()
    provenance = {"source": HANDLER, "asserted_by": entry.actor, "reason": entry.reason, "ts": now.isoformat()}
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
    )


def end(link: Link) -> None:
    """Closes the link's validity. The row stays, with its provenance."""
    edge, now = Edge.objects.get(pk=link.id), timezone.now()
    began = edge.valid_time.lower if edge.valid_time else None
    status = {"status": "deprecated"} if catalog.accepts(TABLE, "status", "deprecated") else {}
    host_writes.update(edge, valid_time=Range(began if began and began < now else None, now), **status)
