"""What an agent can learn from the reviewers: why each candidate ended as it did, and examples of each topic."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from governance.api import limits
from governance.core import sql
from governance.core.time_limits import time_limit
from governance.review.models import Assignment
from governance.review.models.assignment import ReviewMode, Status, Zone

EXAMPLE_MILLISECONDS = 500


@dataclass(frozen=True)
class Feedback:
    reason: str | None = None
    changed_by: str | None = None
    changed_at: datetime | None = None
    request_code: str | None = None
    right_topic: str | None = None


def of(rows: Sequence[Assignment]) -> dict[UUID, Feedback]:
    """Empty for a row that still waits."""
    found = dict.fromkeys((row.pk for row in rows), Feedback())
    if settled := [row.pk for row in rows if row.state not in {"candidate", "quarantine"}]:
        for row in sql.rows(sql.load("api/feedback"), [sql.array(settled)]):
            key = row.pop("id")
            found[key] = Feedback(**row)
    return found


def examples(topic_code: str, *, approved: bool) -> list[Assignment]:
    """Decided candidates that a reviewer saw, the most confident first. Empty if they take too long to find."""
    rows = Assignment.objects.filter(node=topic_code, review_mode__in=[ReviewMode.SINGLE, ReviewMode.SHEET])
    if approved:
        rows = rows.filter(status=Status.ACTIVE, zone=Zone.APPROVED)
    else:
        rows = rows.filter(status=Status.RETRACTED).exclude(zone=Zone.QUARANTINE)
    found: list[Assignment] = []
    with time_limit(EXAMPLE_MILLISECONDS):
        found = list(rows.order_by("-queue_rank", "-id")[: limits.EXAMPLES])
    return found
