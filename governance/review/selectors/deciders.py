"""Who decided assignments, read from the audit entries of their requests."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet

from governance.audit.models import Event
from governance.review.models import Assignment, Endorsement

DECISIONS = ("assignment.approve", "assignment.reject", "assignment.retract")


def decided_by(rows: QuerySet[Assignment], name: str) -> QuerySet[Assignment]:
    """The rows whose last decision this person's vote settled."""
    entries = Event.objects.filter(actor=name, action__in=DECISIONS)
    latest = entries.order_by("-at").values_list("at", flat=True).first()
    if latest is None:
        return rows.none()
    # The time keeps a list that starts with the latest decision from reading all that others have decided since.
    return rows.filter(review_decision_ref__in=entries.values("request_code"), decided_at__lte=latest)


def describe(rows: Sequence[Any]) -> None:
    """Gives each row its `decider`, and the `earlier_voters` of a decision that took several."""
    for row in rows:
        row.decider, row.earlier_voters = "", []
    if not (decided := [row for row in rows if row.review_decision_ref]):
        return
    entries = Event.objects.filter(request_code__in={row.review_decision_ref for row in decided}, action__in=DECISIONS)
    deciders = dict(entries.values_list("request_code", "actor"))
    votes = Endorsement.objects.filter(assignment__in=[row.pk for row in decided]).order_by("pk")
    voters = defaultdict(list)
    for key, decision, name in votes.values_list("assignment", "decision", "reviewer"):
        voters[key, decision].append(name.removeprefix("user:"))
    for row in decided:
        row.decider = deciders.get(row.review_decision_ref, "")
        row.earlier_voters = voters[row.pk, {"approved": "approve", "retracted": "retract"}.get(row.state, "")]
