"""One person's skipped candidates, proposals, requests and decisions. Each read has a bound."""

from collections import Counter, defaultdict
from datetime import date, datetime, time, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db.models import F
from django.utils import timezone

from governance.core import sql
from governance.council.models import Motion
from governance.council.selectors.status import state_of
from governance.review.models import Assignment, Skip
from governance.review.models.assignment import BY_PEOPLE

MOST_ENTRIES = 50_000


def skipped(user: User) -> list[Assignment]:
    """Those that still wait, latest first."""
    keys = list(
        Skip.objects.filter(reviewer_id=user.pk).order_by("-skipped_at").values_list("assignment_id", flat=True)
    )
    rows = Assignment.objects.defer("evidence", "provenance").select_related("node").in_bulk(keys)
    return [rows[key] for key in keys if key in rows and rows[key].state == "candidate"]


def proposals(user: User, most: int) -> list[Assignment]:
    """Latest first. A proposal may name its proposer with or without `user:`, and an index serves each spelling."""
    rows = Assignment.objects.filter(BY_PEOPLE).defer("evidence", "provenance").select_related("node")
    names = (user.get_username(), f"user:{user.get_username()}")
    found = [row for name in names for row in rows.filter(created_by=name).order_by("-created_at")[:most]]
    return sorted(found, key=lambda row: row.created_at, reverse=True)[:most]


def requests(user: User, most: int) -> list[dict[str, Any]]:
    mine = Motion.objects.filter(proposer_id=user.pk).annotate(code=F("request__code"), status=F("request__status"))
    return [{"motion": motion, "state": state_of(motion, motion.status)} for motion in mine.order_by("-pk")[:most]]


def decisions_by_day(user: User, days: int) -> tuple[dict[date, Counter[str]], bool]:
    """Rows by audit action for each of the last days, in the reader's time zone, and whether all were counted."""
    first = timezone.localdate() - timedelta(days=days - 1)
    starts = [timezone.make_aware(datetime.combine(first + timedelta(days=n), time.min)) for n in range(days)]
    params = {"name": user.get_username(), "user": user.pk, "starts": starts, "since": starts[0], "most": MOST_ENTRIES}
    groups = sql.rows(sql.load("review/decisions_by_day"), params)
    found: dict[date, Counter[str]] = defaultdict(Counter)
    for group in groups:
        found[first + timedelta(days=group["day"] - 1)][group["action"]] = group["rows"]
    return dict(sorted(found.items(), reverse=True)), sum(group["entries"] for group in groups) < MOST_ENTRIES
