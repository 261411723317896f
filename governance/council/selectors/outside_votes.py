"""Tells the votes that the console cast from those that a host program wrote."""

from collections.abc import Sequence

from governance.host.models import Vote


def among(votes: Sequence[Vote]) -> list[int]:
    """The keys of the votes that the console did not cast, or that have been edited since."""
    recorded = Vote.history.filter(id__in=[vote.pk for vote in votes])  # type: ignore[attr-defined]
    cast = set(recorded.values_list("id", "request_id", "approver", "approver_type", "decision"))
    return [
        vote.pk
        for vote in votes
        if (vote.pk, vote.request_id, vote.approver, vote.approver_type, vote.decision) not in cast
    ]
