"""Finds the history rows of one audit entry, at the same cost for one row as for a million."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import QuerySet

from governance.audit.records import histories
from governance.core import sql


@dataclass(frozen=True)
class Span:
    """The first and last row that an entry wrote to one history table."""

    event_id: int
    history: Any
    first: int
    last: int

    @property
    def table(self) -> str:
        return str(self.history._meta.db_table)

    @property
    def label(self) -> str:
        return str(self.history.instance_type._meta.label_lower)

    def rows(self) -> QuerySet[Any]:
        found = self.history.objects.filter(history_event_id=self.event_id, history_id__range=(self.first, self.last))
        return found.order_by("history_id")


def of_event(event_id: int) -> list[Span]:
    found = sql.rows(_statement(), {"event": event_id})
    return [Span(event_id, histories()[row["name"]], row["first"], row["last"]) for row in found]


@cache
def _statement() -> str:
    parts = (sql.load("audit/span", name=name, table=sql.identifier("governance", name)) for name in histories())
    return "UNION ALL\n".join(parts)
