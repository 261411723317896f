"""Refuses a limit on labels that entities already break."""

from dataclasses import dataclass

from django.utils.translation import ngettext

from governance.core import sql
from governance.core.errors import Refusal
from governance.host.selectors import entities
from governance.registry.choices import Cardinality
from governance.registry.models import Axis

LISTED = 100
NAMED = 5


@dataclass(frozen=True)
class Breach:
    entity: entities.Entity
    nodes: list[str]


class LimitBroken(Refusal):
    """`breaches` are the first of the `total` entities that hold too many labels."""

    def __init__(self, axis: Axis, breaches: list[Breach], total: int) -> None:
        named = ", ".join(breach.entity.code for breach in breaches[:NAMED]) + (", …" if total > NAMED else "")
        self.summary = ngettext(
            "%(total)d entity has more labels than the new limit of %(limit)d. Remove some first.",
            "%(total)d entities have more labels than the new limit of %(limit)d. Remove some first.",
            total,
        ) % {"total": total, "limit": axis.label_limit}
        single = axis.cardinality == Cardinality.SINGLE
        super().__init__(f"{self.summary} ({named})", field="cardinality" if single else "max_labels_per_entity")
        self.breaches, self.total = breaches, total


def check_room(axis: Axis, earlier_limit: int) -> None:
    """Only a narrower limit reads the labels. 0 is no limit."""
    if not axis.label_limit or 0 < earlier_limit <= axis.label_limit:
        return
    params = {"axis": axis.pk, "facet": axis.facet_code, "limit": axis.label_limit, "listed": LISTED}
    if rows := sql.rows(sql.load("registry/over_limit"), params):
        keys = [(row["collection_name"] or "", row["entity_code"]) for row in rows]
        described = entities.describe(keys)
        breaches = [Breach(described[key], row["nodes"]) for key, row in zip(keys, rows, strict=True)]
        raise LimitBroken(axis, breaches, rows[0]["total"])
