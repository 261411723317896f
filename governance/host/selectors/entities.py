"""Finds what an entity is called, its text, and whether it still exists, for any collection.

A query does the same by joining `governance.entity_states(collections, codes, reading)`.
"""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from governance.core.reads import Read, Row

UNITS = "information_unit"
# Where a row keeps its title, as `governance.entity_source` looks for it.
TITLE_COLUMNS = ("title", "name", "axis_name", "collection_name")
# As much of a title as an assignment keeps.
LONGEST_KEPT_TITLE = 200
TITLE_DIGITS, TEXT_DIGITS = 16, 32
FINGERPRINT_PATTERN = f"^[0-9a-f]{{{TITLE_DIGITS + TEXT_DIGITS}}}$"

EntityKey = tuple[str, str]


class Gone(models.TextChoices):
    DELETED = "deleted", _("This entity has been deleted.")
    MISSING = "missing", _("This entity no longer has a row in its table.")
    RETIRED = "retired", _("This entity has been retired.")


@dataclass(frozen=True)
class Entity:
    """`fingerprint` stands for the title and text. It is None where they cannot be read, or were not asked for."""

    collection: str
    code: str
    title: str = ""
    address: str = ""
    text: str = ""
    fingerprint: str | None = None
    gone: str | None = None

    @property
    def label(self) -> str:
        return self.title or self.address or self.code

    @property
    def why_gone(self) -> str:
        return str(Gone(self.gone).label) if self.gone else ""

    def has_changed_since(self, fingerprint: str | None) -> bool:
        """An unknown fingerprint, on either side, is no change."""
        return bool(fingerprint and self.fingerprint and fingerprint != self.fingerprint)


def describe(keys: Iterable[EntityKey], *, with_text: bool = False) -> dict[EntityKey, Entity]:
    """Describes each (collection, code), in one read. An unreadable entity keeps just its code.

    The fingerprint comes with the text.
    """
    wanted = list(keys)
    return read_descriptions(wanted, with_text=with_text).alone() if wanted else {}


def read_descriptions(keys: Sequence[EntityKey], *, with_text: bool = False) -> Read[dict[EntityKey, Entity]]:
    def build(rows: list[Row]) -> dict[EntityKey, Entity]:
        return {key: Entity(*key) for key in keys} | {(row["collection"], row["code"]): Entity(**row) for row in rows}

    statement = (
        "SELECT collection, code, title, address, body AS text, fingerprint, gone"
        " FROM governance.entity_states(%s::text[], %s::text[], %s)"
    )
    collections, codes = map(list, zip(*dict.fromkeys(keys), strict=True))
    return Read(statement, [collections, codes, "text" if with_text else "title"], build)


def fingerprint_of(title: str | None, text: str | None) -> str:
    """The same as `governance.fingerprint_of` gives."""
    title_hash, text_hash = (hashlib.sha256((part or "").encode()).hexdigest() for part in (title, text))
    return title_hash[:TITLE_DIGITS] + text_hash[:TEXT_DIGITS]
