"""The order of the queue, and the axes that are in it."""

from uuid import UUID

from django.db.models import QuerySet

from governance.core import sql
from governance.core.reads import Read, Row, instance
from governance.registry.choices import Lifecycle
from governance.registry.models import Axis
from governance.review.models.assignment import BY_PEOPLE, WAITING, AssignedBy, Assignment
from governance.ui import paging
from governance.ui.counts import Count, bounded_count

# People's proposals come before the machines', and each part is in this order.
ORDER = ("-queue_rank", "-id")


def parts_after(rows: QuerySet[Assignment], cursor: str) -> list[QuerySet[Assignment]]:
    """The queue past a cursor, as ordered parts to read in turn. An empty cursor is its start."""
    return [part for part, _leads in paging.parts_past(rows, ORDER, cursor, BY_PEOPLE)]


def first_keys(parts: list[QuerySet[Assignment]], most: int) -> list[UUID]:
    keys: list[UUID] = []
    for part in parts:
        keys += part.values_list("pk", flat=True)[: most - len(keys)]
    return keys


def cursor_of(row: Assignment) -> str:
    return paging.cursor_of(row, ORDER, leads=row.assigned_by == AssignedBy.HUMAN)


def by_people(axis_codes: list[str]) -> Count:
    """How many of people's proposals wait on these axes."""
    return bounded_count(Assignment.objects.filter(WAITING, BY_PEOPLE, axis__in=axis_codes))


def read_axes() -> Read[tuple[dict[str, int], dict[Axis, int]]]:
    """How many candidates wait on each active axis, by its code, and on each of the others."""

    def build(rows: list[Row]) -> tuple[dict[str, int], dict[Axis, int]]:
        active = {row["axis_code"]: row["waiting"] for row in rows if row["lifecycle_status"] == Lifecycle.ACTIVE}
        return active, {instance(Axis, row): row["waiting"] for row in rows if row["axis_code"] not in active}

    return Read(sql.load("review/waiting_by_axis"), None, build)


def split_axes() -> tuple[dict[str, int], dict[Axis, int]]:
    return read_axes().alone()
