"""Reads decisions in ledger order. A position is visible only after every lower one, so a reader skips none."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from governance.audit.ledger.selectors import head
from governance.core import sql
from governance.core.errors import Refusal

# A cursor is a ledger position, the part of that entry (assignments, then requests) and the last history row read.
CURSOR = r"^(now|[0-9]{1,18}-[01]-[0-9]{1,18})$"
# Bounds one read's work, however few of the entries are decisions.
LEDGER_ENTRIES = 2000


@dataclass(frozen=True)
class Decisions:
    items: list[dict[str, Any]]
    next: str
    has_more: bool


def decisions_after(
    cursor: str | None, limit: int, *, proposer: str | None = None, axis_code: str | None = None
) -> Decisions:
    newest = head()[0]
    if cursor == "now":
        return Decisions([], f"{newest + 1}-0-0", has_more=False)
    position, part, row = map(int, (cursor or "1-0-0").split("-"))
    if position > newest + 1:
        raise Refusal(_("This cursor is ahead of the ledger. The database may have been restored."), field="after")
    last = min(newest, position + LEDGER_ENTRIES)
    params = {"position": position, "part": part, "row": row, "last": last, "limit": limit + 1}
    found = sql.rows(sql.load("api/feed"), params | {"proposer": proposer, "axis": axis_code})
    items = [item | {"cursor": "{position}-{part}-{history_id}".format(**item)} for item in found[:limit]]
    if len(found) > limit:
        return Decisions(items, items[-1]["cursor"], has_more=True)
    return Decisions(items, f"{last + 1}-0-0", has_more=last < newest)
