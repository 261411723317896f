"""Finds each collection's table in the catalog, and which of its columns can supply something."""

from collections.abc import Sequence
from dataclasses import dataclass

from governance.core import sql
from governance.host.selectors.entities import TITLE_COLUMNS
from governance.identity.models import SourceState


@dataclass(frozen=True)
class Source:
    collection: str
    present: bool
    readable: bool | None
    code_column: str | None
    columns: dict[str, str] | None

    @property
    def state(self) -> SourceState:
        if not self.present:
            return SourceState.MISSING
        if not self.readable:
            return SourceState.UNREADABLE
        return SourceState.READY if {self.code_column, "id"} & set(self.columns or ()) else SourceState.NO_KEY

    def expressions(self) -> dict[str, str]:
        """SQL for each fact, over the table as `e`. A fact that the table lacks is NULL."""
        titles = [self._text(name) for name in TITLE_COLUMNS]
        if (self.columns or {}).get("identity_profile") in {"json", "jsonb"}:
            titles.insert(0, "e.identity_profile ->> 'title'")
        return {
            "table": sql.identifier("public", self.collection),
            "code": self._column(self.code_column),
            "id": self._column("id"),
            "owner": self._text("owner"),
            "owner_ref": self._text("owner_ref"),
            "address": self._column("canonical_address"),
            "title": f"coalesce({', '.join(titles)})",
        }

    def _column(self, name: str | None) -> str:
        return f"e.{sql.identifier(name)}::text" if name and name in (self.columns or ()) else "NULL::text"

    def _text(self, name: str) -> str:
        return f"nullif(btrim({self._column(name)}), '')"


def find(collections: Sequence[str]) -> dict[str, Source]:
    found = sql.rows(sql.load("identity/enrich/sources"), [list(collections)])
    return {row["collection"]: Source(**row) for row in found}
