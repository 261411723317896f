"""What a reviewer has done today, read from the audit trail."""

from collections.abc import Iterable
from datetime import datetime

from django.contrib.auth.models import User
from django.utils import timezone

from governance.audit.models import Event
from governance.core import sql
from governance.core.reads import Read, Row
from governance.ui.counts import Count

MOST_ENTRIES = 2000
COUNTED = ["assignment.approve", "assignment.reject", "assignment.endorse"]


def read_decided_today(reviewer: User) -> Read[Count]:
    """Less what they have undone."""

    def build(rows: list[Row]) -> Count:
        return Count(max(rows[0]["decided"], 0), exact=rows[0]["entries"] < MOST_ENTRIES)

    params = {"name": reviewer.get_username(), "user": reviewer.pk, "since": _midnight(), "counted": COUNTED}
    return Read(sql.load("review/daily_progress"), params | {"most": MOST_ENTRIES}, build)


def decided_today(reviewer: User) -> Count:
    return read_decided_today(reviewer).alone()


def counted_today(events: Iterable[Event]) -> int:
    """How much these entries add to `decided_today`."""
    return sum(event.row_count for event in events if event.action in COUNTED and event.at >= _midnight())


def _midnight() -> datetime:
    return timezone.localtime().replace(hour=0, minute=0, second=0, microsecond=0)
