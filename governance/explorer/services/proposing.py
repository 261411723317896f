"""A person proposes a label for one entity, through the same gate as any agent."""

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.transactions import service
from governance.host.models import Birth, Node
from governance.review.models.assignment import ACTIVE, AssignedBy, Assignment, Zone
from governance.review.services import gate


@service
def propose(*, actor: User, birth: Birth, axis_code: str, node: Node, reason: str = "") -> gate.Submission:
    """Refuses where the gate would let a bare proposal displace a candidate that has scores and evidence."""
    gate.lock_entity(axis_code, birth.entity_code)
    twins = Assignment.objects.filter(ACTIVE, axis=axis_code, entity_code=birth.entity_code, node=node.code)
    if zone := twins.exclude(zone=Zone.QUARANTINE).values_list("zone", flat=True).first():
        text = _("%(topic)s is already approved.") if zone == Zone.APPROVED else _("%(topic)s is already a candidate.")
        raise Refusal(text % {"topic": node.label}, field="topic")
    name = actor.get_username()
    proposal = gate.Proposal(
        line=1,
        entity_collection=birth.collection_name,
        entity_code=birth.entity_code,
        node_ref=node.code,
        created_by=name,
        assigned_by=AssignedBy.HUMAN.value,
        evidence=[{"kind": "note", "ref": reason}] if reason else None,
        provenance={"source": "entity page", "resolved_by": name, "ts": timezone.now()},
    )
    report = gate.submit(
        actor=actor,
        axis_code=axis_code,
        proposals=[proposal],
        source=birth.entity_code,
        reason=reason,
        takes_turn=False,
    )
    if report.unchanged:
        raise Refusal(_("You have proposed this before. To propose it again, give a new reason."), field="reason")
    return report
