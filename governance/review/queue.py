"""Chooses the next candidate for a reviewer, and leases it so that others are served different ones."""

from datetime import timedelta
from uuid import UUID

from django.contrib.auth.models import User
from django.core.exceptions import EmptyResultSet
from django.db.models import QuerySet

from governance.core import sql
from governance.council.quorum import Voter
from governance.council.selectors import voters
from governance.registry.choices import Lifecycle
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.models.assignment import Zone
from governance.review.selectors import tally

ORDER = ("-queue_rank", "-id")
LEASE = timedelta(minutes=3)
# How far down the queue to look for a candidate that is not the reviewer's own, voted on, or leased.
HORIZON = 20_000
ATTEMPTS = 50


def split_axes() -> tuple[list[str], dict[Axis, int]]:
    """Of the axes that have candidates: the codes of the active ones, and how many wait on each of the others."""
    waiting = {code: zones[Zone.CANDIDATE] for code, zones in tally.by_axis().items() if zones[Zone.CANDIDATE]}
    inactive = Axis.objects.filter(pk__in=waiting).exclude(lifecycle_status=Lifecycle.ACTIVE).order_by("pk")
    held = {axis: waiting.pop(axis.pk) for axis in inactive}
    return list(waiting), held


def lease_next(ordered: QuerySet[Assignment], reviewer: User, voter: Voter) -> UUID | None:
    """Leases the first of `ordered` that this reviewer may be shown, and frees their earlier leases."""
    try:
        window, window_params = ordered.values("id", "revision", "created_by", "submitted_by_id")[
            :HORIZON
        ].query.sql_with_params()
    except EmptyResultSet:
        return None
    params = [reviewer.pk, LEASE, voters.names_of(reviewer, voter), *window_params]
    statement = sql.load("review/lease_next", window=window)
    for _attempt in range(ATTEMPTS):
        found = sql.rows(statement, params)
        if not found or found[0]["leased"]:
            return found[0]["id"] if found else None
    return None
