"""Chooses the next candidate for a reviewer, and leases it so that others are served different ones."""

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
# How far down the queue to look for a candidate that is not the reviewer's own, voted on, or leased.
HORIZON = 20_000
ATTEMPTS = 50


def lease_next(ordered: QuerySet[Assignment], reviewer: User, voter: Voter) -> UUID | None:
    """Leases the first of `ordered` that this reviewer may be shown, and frees their earlier leases."""
    nearest = ordered.values("id", "revision", "created_by", "submitted_by_id")[:HORIZON]
    try:
        window, window_params = nearest.query.sql_with_params()
    except EmptyResultSet:
        return None
    params = [reviewer.pk, LEASE, voters.names_of(reviewer, voter), *window_params]
    statement = sql.load("review/lease_next", window=window)
    for _attempt in range(ATTEMPTS):
        found = sql.rows(statement, params)
        if not found:
            return None
        if found[0]["leased"]:
            return found[0]["id"]
    return None
