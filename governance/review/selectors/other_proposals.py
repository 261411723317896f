"""What else has been said about a candidate's entity and topic."""

from typing import Any

from governance.review.models import Assignment, Support
from governance.review.models.assignment import Status

MOST_SUPPORTERS = 10


def supporters(row: Assignment) -> list[Support]:
    found = Support.objects.filter(axis_code=row.axis_id, entity_code=row.entity_code, node_ref=row.node_id)
    return list(found.exclude(created_by=row.created_by).order_by("created_by")[:MOST_SUPPORTERS])


def last_rejection(row: Assignment) -> Any:
    """The history entry of the rejection or retraction after which this row was proposed again."""
    if not (row.resubmitted and row.status == Status.ACTIVE):
        return None
    earlier = Assignment.history.filter(entity_code=row.entity_code, node=row.node_id, axis=row.axis_id)
    return earlier.filter(status=Status.RETRACTED).exclude(id=row.pk).order_by("-history_id").first()
