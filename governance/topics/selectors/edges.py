"""Links between topics, as rows of the host's `universal_edges`."""

from dataclasses import dataclass, replace
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from governance.core import sql
from governance.host.selectors import catalog

TABLE = "universal_edges"


class LinkKind(TextChoices):
    """What the target is to the source."""

    RELATED = "RELATED", _("Related")
    BROADER = "BROADER", _("Broader")
    NARROWER = "NARROWER", _("Narrower")


class Subtype(TextChoices):
    SYNONYM = "synonym", _("Synonym")
    SUBSUMPTION = "subsumption", _("Subsumption")
    CONTRADICTION = "contradiction", _("Contradiction")


INVERSE: dict[str, str] = {"RELATED": "RELATED", "BROADER": "NARROWER", "NARROWER": "BROADER"}


@dataclass(frozen=True)
class Link:
    id: int
    source: str
    target: str
    kind: str
    provenance: Any
    subtype: str | None = None
    confidence: float | None = None

    @property
    def subtype_label(self) -> str:
        """The host's own tools may write other subtypes."""
        return str(dict(Subtype.choices).get(self.subtype or "", self.subtype or ""))

    def seen_from(self, code: str) -> "Link":
        return self if self.source == code else replace(self, source=code, target=self.source, kind=INVERSE[self.kind])


def _live(code: str | None) -> list[Link]:
    if not catalog.has_table(TABLE):
        return []
    return [Link(**row) for row in sql.rows(sql.load("topics/links"), {"code": code})]


def every() -> list[Link]:
    return _live(None)


def of(code: str) -> list[Link]:
    """The topic's links, each turned so that the topic is its source."""
    return [link.seen_from(code) for link in _live(code)]


def upward(source: str, target: str, kind: str) -> tuple[str, str]:
    """The narrower end, then the broader."""
    return (source, target) if kind == LinkKind.BROADER else (target, source)


def hierarchy() -> list[tuple[str, str]]:
    return [upward(link.source, link.target, link.kind) for link in _live(None) if link.kind != LinkKind.RELATED]
