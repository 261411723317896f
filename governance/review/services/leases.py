"""Chooses the next candidates for a reviewer, and leases them so that others are served different ones."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from uuid import UUID

from django.contrib.auth.models import User
from django.core.exceptions import EmptyResultSet
from django.db.models import QuerySet

from governance.core import sql
from governance.council.quorum import Voter
from governance.council.selectors import voters
from governance.review.models import Assignment

LEASE = timedelta(minutes=3)
SHEET_LEASE = timedelta(minutes=10)
# How far down the queue to look for a candidate that is not the reviewer's own, voted on, or leased.
HORIZON = 20_000
ATTEMPTS = 50


def lease_next(parts: Sequence[QuerySet[Assignment]], reviewer: User, voter: Voter) -> UUID | None:
    return next(iter(lease(parts, reviewer, voter, most=1, duration=LEASE)), None)


def lease(
    parts: Sequence[QuerySet[Assignment]], reviewer: User, voter: Voter, *, most: int, duration: timedelta
) -> list[UUID]:
    """Leases the first rows of these ordered parts that this reviewer may be shown, and frees their earlier leases."""
    windows, params = [], [reviewer.pk, duration, voters.names_of(reviewer, voter)]
    for part in parts:
        nearest = part.values("id", "revision", "created_by", "submitted_by_id")[:HORIZON]
        with suppress(EmptyResultSet):
            window, window_params = nearest.query.sql_with_params()
            windows.append(f"({window})")
            params += window_params
    if not windows:
        return []
    statement = sql.load("review/lease_next", window=" UNION ALL ".join(windows))
    for _attempt in range(ATTEMPTS):
        found = sql.rows(statement, [*params, most])
        if all(row["leased"] for row in found):
            break
    return [row["id"] for row in found if row["leased"]]
