"""What a reviewer has done today, read from the audit trail."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils import timezone

from governance.core import sql
from governance.review.models import Assignment
from governance.ui.counts import Count

MOST_ENTRIES = 2000


@dataclass(frozen=True)
class DailyProgress:
    decided: Count
    last_approval: Assignment | None


def today(reviewer: User) -> DailyProgress:
    """`last_approval` is the latest single approval, while it stands. Retracting it does not expose the one before."""
    midnight = timezone.localtime().replace(hour=0, minute=0, second=0, microsecond=0)
    params = {"name": reviewer.get_username(), "user": reviewer.pk, "since": midnight, "most": MOST_ENTRIES}
    found = sql.rows(sql.load("review/daily_progress"), params)[0]
    last = None
    if found["last_request"]:
        rows = Assignment.objects.filter(review_decision_ref=found["last_request"]).select_related("node")
        last = next((row for row in rows if row.state == "approved"), None)
    return DailyProgress(Count(found["decided"], exact=found["entries"] < MOST_ENTRIES), last)
