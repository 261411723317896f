"""Proposes a topic that a candidate's entity lacks, and leaves that candidate as it is."""

from uuid import UUID

from django.contrib.auth.models import User
from django.utils import timezone

from governance.core.errors import Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.review.models import Act, Assignment
from governance.review.models.assignment import ACTIVE, AssignedBy, Zone
from governance.review.selectors.assessment import Blocker
from governance.review.services import gate
from governance.review.services.acts import one_act


@service
def add_topic(*, actor: User, beside: UUID, node_code: str) -> str:
    """`beside` is the assignment on screen. Another reviewer decides the new candidate.

    Returns "added", or the state that the entity's assignment to this topic has instead.
    """
    require(actor, Capability.DECIDE)
    row = Assignment.objects.filter(pk=beside).first()
    if row is None:
        raise Stale(Blocker.MISSING.label)
    gate.lock_entity(row.axis_id, row.entity_code)
    same = Assignment.objects.filter(ACTIVE, axis=row.axis_id, entity_code=row.entity_code, node=node_code)
    zones = same.values_list("zone", flat=True)
    # A candidate that already proposes this topic keeps its scores and evidence, and its place in the queue.
    if zone := zones.exclude(zone=Zone.QUARANTINE).first():
        return zone
    with one_act(actor, Act.Kind.PROPOSE):
        propose_beside(actor, row, node_code)
    zone = zones.first() or "rejected"
    return "added" if zone == Zone.CANDIDATE else zone


def propose_beside(reviewer: User, row: Assignment, node_code: str, *, instead: bool = False, reason: str = "") -> None:
    """A reviewer's own proposal for the row's entity. One made `instead` of the row keeps its evidence."""
    name = reviewer.get_username()
    provenance = {"source": "review", "resolved_by": name, "ts": timezone.now()}
    proposal = gate.Proposal(1, row.entity_collection, row.entity_code, node_code, name, AssignedBy.HUMAN.value)
    proposal = proposal._replace(entity_kind=row.entity_kind, provenance=provenance)
    if instead:
        proposal = proposal._replace(evidence=row.evidence, provenance=provenance | {"replaces": str(row.pk)})
    gate.submit(
        actor=reviewer,
        axis_code=row.axis_id,
        proposals=[proposal],
        source=row.entity_code,
        reason=reason,
        takes_turn=False,
    )
