"""Lets a proposer take back a candidate. The row stays, superseded by nothing, and may be proposed again."""

from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason, recording
from governance.core import sql
from governance.core.actors import Actor, is_namesake, name_of
from governance.core.errors import NotAllowed, Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.review.models import Assignment
from governance.review.models.assignment import Status, Zone
from governance.review.selectors.assessment import Blocker
from governance.review.services import gate


@service
def withdraw(*, actor: Actor, id: UUID, reason: str = "") -> None:
    """Withdrawing it again changes nothing."""
    require(actor, Capability.PROPOSE)
    rows = Assignment.objects.filter(pk=id)
    if (axis_code := rows.values_list("axis", flat=True).first()) is None:
        raise Stale(Blocker.MISSING.label)
    gate.lock_gate(axis_code)
    row = rows.select_for_update(no_key=True).get()
    if row.created_by != name_of(actor) or is_namesake(actor, row.submitted_by_id):
        raise NotAllowed(_("Only its proposer can withdraw a candidate."))
    if row.status == Status.SUPERSEDED and row.superseded_by_id is None and row.zone != Zone.APPROVED:
        return
    if row.status != Status.ACTIVE or row.zone == Zone.APPROVED:
        raise Stale(_("This candidate has been decided or replaced, so it cannot be withdrawn."))
    if row.endorsements.filter(revision=row.revision).exists():
        raise Stale(_("A reviewer has voted on this candidate, so it cannot be withdrawn."))
    about: dict[str, Any] = {"axis_code": axis_code, "subject": row.entity_code, "row_count": 1}
    with recording(actor, "assignment.withdraw", reason=clean_reason(reason), **about):
        sql.execute(
            "UPDATE governance.axis_assignment SET status = 'superseded', valid_time = governance.ended(valid_time)"
            " WHERE id = %s",
            [id],
        )
