"""Rebuilds a document from its units, in the order that the host's own function gives."""

from dataclasses import dataclass
from typing import Any

from django.db import DatabaseError
from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Unavailable
from governance.core.time_limits import time_limit
from governance.host.selectors import catalog, entities

FUNCTION = "public.fn_iu_reconstruct_source(text)"
DEEPEST_INDENT = 4


@dataclass(frozen=True)
class Section:
    """`gap` counts the positions skipped before it. `repeats` says that it shares its position with the one before."""

    position: int
    entity: entities.Entity
    indent: int
    gap: int
    repeats: bool


@dataclass(frozen=True)
class Document:
    """`sections` is one page. The figures and the fingerprint are the whole document's."""

    code: str
    size: int
    gaps: int
    fingerprint: str
    sections: list[Section]

    @property
    def continues(self) -> bool:
        return bool(self.sections) and self.sections[-1].position < self.size


def rebuild(code: str, *, after: int = 0, size: int, milliseconds: int) -> Document:
    catalog.require_table(entities.UNITS)
    catalog.require_table("unit_version")
    if not catalog.has_function(FUNCTION):
        raise Unavailable(_("Documents are unavailable: the console cannot call %(name)s.") % {"name": FUNCTION})
    statement = sql.load("explorer/entity/document", text=sql.load("host/unit_text"))
    try:
        with time_limit(milliseconds):
            found = sql.rows(statement, {"document": code, "after": after, "size": size})[0]
            sections = [_section(row) for row in found.pop("sections") or []]
            return Document(code, sections=sections, **found)
    except DatabaseError as error:
        # The function is the host's. It may read a table that is gone, or that the console may not read.
        cause = str(error).partition("\n")[0]
        raise Unavailable(_("The database could not rebuild the document: %(cause)s") % {"cause": cause}) from error
    raise Unavailable(_("The document took too long to rebuild."))


def _section(row: dict[str, Any]) -> Section:
    code, gap = f"{entities.UNITS}::{row['iu_id']}", row["gap_before"] or 0
    entity = entities.Entity(entities.UNITS, code, row["title"] or "", row["canonical_address"], row["body"] or "")
    indent = min(row["depth"] or 0, DEEPEST_INDENT)
    return Section(row["position"], entity, indent, max(gap, 0), gap < 0 and row["position"] > 1)
