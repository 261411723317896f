"""The tables that old tags come from. A host may have either, both or neither."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from governance.core import sql
from governance.host.selectors import catalog

TAGS = "iu_metadata_tag"
PILOT = "public.axis_assignment"
TAG_COLUMNS = {"id", "iu_id", "tag_key", "confidence", "enrichment_source"}
PILOT_COLUMNS = {"axis_code", "node_code", "target_type", "target_code"}
OPTIONAL_PILOT_COLUMNS = ("id", "confidence", "source", "status")


class Key(NamedTuple):
    """A tag's key, or a pilot row's node code."""

    origin: str
    tag_key: str


@dataclass(frozen=True)
class Sources:
    """`query` reads them all in one shape, given an `axis` and a `prefix`. It is empty if there is none."""

    query: str
    notices: list[str]

    def keys(self, axis_code: str, prefix: str) -> dict[Key, int]:
        """Each key, with how many rows have it."""
        statement = sql.compose(
            "SELECT origin, tag_key, count(*) AS n FROM ({tags}) s GROUP BY 1, 2 ORDER BY 1, 2", tags=self.query
        )
        found = sql.rows(statement, {"axis": axis_code, "prefix": prefix}) if self.query else []
        return {Key(row["origin"], row["tag_key"]): row["n"] for row in found}


def find() -> Sources:
    tags, pilot = set(catalog.columns(TAGS)), set(catalog.columns("axis_assignment"))
    queries, notices = [], []
    lacks = _("%(table)s was not read, because it lacks these columns: %(columns)s.")
    if not tags:
        notices.append(_("The database has no table %(table)s that the console may read.") % {"table": TAGS})
    elif missing := TAG_COLUMNS - tags:
        notices.append(lacks % {"table": TAGS, "columns": ", ".join(sorted(missing))})
    else:
        queries.append(sql.load("intake/fold_in/tags"))
    if pilot and (missing := PILOT_COLUMNS - pilot):
        notices.append(lacks % {"table": PILOT, "columns": ", ".join(sorted(missing))})
    elif pilot:
        optional = {name: f"p.{name}::text" if name in pilot else "NULL::text" for name in OPTIONAL_PILOT_COLUMNS}
        queries.append(sql.load("intake/fold_in/pilot", **optional))
    return Sources("\nUNION ALL\n".join(queries), notices)
