"""Finds what an entity is called, and its text, for any collection."""

import re
import uuid
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from governance.core import sql
from governance.host.selectors import catalog, standalone

UNITS = "information_unit"
TITLE_COLUMNS = ("title", "name", "axis_name", "collection_name")
TEXT_COLUMNS = ("body", "text", "description")

EntityKey = tuple[str, str]


@dataclass(frozen=True)
class Entity:
    collection: str
    code: str
    title: str = ""
    address: str = ""
    text: str = ""

    @property
    def label(self) -> str:
        return self.title or self.address or self.code


def describe(keys: Iterable[EntityKey], *, with_text: bool = False) -> dict[EntityKey, Entity]:
    """Describes each (collection, code), in one read. An unreadable entity keeps just its code."""
    found = {key: Entity(*key) for key in keys}
    wanted = defaultdict(list)
    for collection, code in found:
        wanted[collection].append(code)
    sources = sql.rows(sql.load("host/entity_sources"), [list(wanted)]) if wanted else []
    reads = [
        read for source in sources if (read := _read(codes=wanted[source["collection"]], with_text=with_text, **source))
    ]
    statement = "UNION ALL\n".join(text for text, _params in reads)
    for row in sql.rows(statement, [param for _text, params in reads for param in params]) if reads else []:
        if (row["collection"], row["code"]) in found:
            found[row["collection"], row["code"]] = Entity(**row)
    if untitled := [code for (_collection, code), entity in found.items() if not entity.title]:
        for row in _imported(untitled, with_text):
            if (row["collection"], row["code"]) in found:
                found[row["collection"], row["code"]] = Entity(**row)
    return found


def _imported(codes: list[str], with_text: bool) -> list[dict[str, str]]:
    """On a standalone host, imported entities of every collection share one table."""
    params = {"codes": codes, "with_text": with_text}
    return sql.rows(sql.load("host/imported_entities"), params) if standalone.is_standalone() else []


def _read(
    collection: str, code_column: str | None, columns: dict[str, str], codes: list[str], with_text: bool
) -> tuple[str, list[object]] | None:
    """The statement that reads these entities from their table, and its parameters."""
    key = code_column or "id"
    if key not in columns:
        return None
    values = codes if code_column else [code.removeprefix(f"{collection}::") for code in codes]
    values = [value for value in values if _fits(value, columns[key])]
    title = _first(columns, TITLE_COLUMNS)
    if columns.get("identity_profile") in {"json", "jsonb"}:
        title = f"coalesce(e.identity_profile ->> 'title', {title})"
    text = _first(columns, TEXT_COLUMNS) if with_text else "''"
    if with_text and collection == UNITS and catalog.has_table("unit_version"):
        text = f"({sql.load('host/unit_text')})"
    statement = sql.load(
        "host/entity_rows",
        table=sql.identifier("public", collection),
        key=sql.identifier(key),
        title=title,
        address=_first(columns, ["canonical_address"]),
        text=text,
    )
    return (statement, [collection, "" if code_column else f"{collection}::", values]) if values else None


def _first(columns: dict[str, str], names: Iterable[str]) -> str:
    return next((f"e.{name}::text" for name in names if name in columns), "''")


def _fits(value: str, column_type: str) -> bool:
    """Whether comparing `value` with such a column can succeed rather than raise."""
    if bits := {"smallint": 15, "integer": 31, "bigint": 63}.get(column_type):
        return bool(re.fullmatch(r"[0-9]{1,19}", value)) and int(value) < 2**bits
    if column_type == "uuid":
        try:
            return str(uuid.UUID(value)) == value
        except ValueError:
            return False
    return column_type in {"text", "character varying", "character"}
