"""What else has been said about a candidate's entity and topic."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from governance.review.models import Assignment, Support
from governance.review.models.assignment import Status

MOST_SUPPORTERS = 10


def supporters(row: Assignment) -> list[Support]:
    found = Support.objects.filter(axis_code=row.axis_id, entity_code=row.entity_code, node_ref=row.node_id)
    return list(found.exclude(created_by=row.created_by).order_by("created_by")[:MOST_SUPPORTERS])


def last_rejections(rows: Sequence[Assignment]) -> dict[UUID, Any]:
    """By id, for the rows that were proposed again: the history entry of the rejection or retraction before."""
    returned = [row for row in rows if row.resubmitted and row.status == Status.ACTIVE]
    earlier = Assignment.history.filter(
        entity_code__in=[row.entity_code for row in returned],
        node__in={row.node_id for row in returned},
        status=Status.RETRACTED,
    ).exclude(id__in=[row.pk for row in returned])
    latest = {(entry.axis_id, entry.entity_code, entry.node_id): entry for entry in earlier.order_by("history_id")}
    return {row.pk: latest.get((row.axis_id, row.entity_code, row.node_id)) for row in returned}
