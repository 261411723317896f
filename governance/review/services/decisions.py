"""Approves, rejects and retracts assignments. A refusal raises `Refusal` and changes nothing."""

from collections.abc import Iterable, Mapping
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.selectors import voters
from governance.review.limits import check_batch_size
from governance.review.models import Assignment
from governance.review.models.assignment import AssignedBy, ReviewMode
from governance.review.selectors.assessment import STALE, Blocker, Decision, Verdict, assess
from governance.review.selectors.ballots import ballots
from governance.review.services import gate, promotion
from governance.review.services.promotion import Act, Outcome

Ids = Iterable[UUID | str]
Revisions = Mapping[UUID, int] | None


def approve(*, actor: User, ids: Ids, reason: str = "", revisions: Revisions = None, replace: bool = False) -> Outcome:
    """Makes candidates official. For one candidate below its threshold, the reason is the override.

    `revisions` are the ones that the reviewer saw. `replace` lets one candidate take the place of
    the entity's current value on a single-valued axis.
    """
    keys = as_keys(ids)
    return decide(actor=actor, decision=Decision.APPROVE, ids=keys, reason=reason, revisions=revisions, replace=replace)


def reject(*, actor: User, ids: Ids, reason: str = "", revisions: Revisions = None) -> Outcome:
    """Turns down candidates, or rows in quarantine. It needs a reason."""
    return decide(actor=actor, decision=Decision.REJECT, ids=as_keys(ids), reason=reason, revisions=revisions)


def retract(*, actor: User, ids: Ids, reason: str = "", revisions: Revisions = None) -> Outcome:
    """Undoes approvals. It needs a reason."""
    return decide(actor=actor, decision=Decision.RETRACT, ids=as_keys(ids), reason=reason, revisions=revisions)


@service
def decide(
    *,
    actor: User,
    decision: Decision,
    ids: list[UUID],
    reason: str = "",
    revisions: Revisions = None,
    replace: bool = False,
    as_batch: bool = False,
    basis: Mapping[str, Any] | None = None,
) -> Outcome:
    """Any of the three decisions. `basis` is kept in the request, for example the sample that justified a batch."""
    require(actor, Capability.DECIDE)
    reason = clean_reason(reason, required=decision != Decision.APPROVE)
    if not ids:
        raise Refusal(_("No assignment was chosen."))
    check_batch_size(len(ids))
    single = len(ids) == 1 and not as_batch
    if replace and not (single and decision == Decision.APPROVE):
        raise Refusal(_("A value is replaced by approving one candidate, never in a batch."))
    voter = voters.as_reviewer(actor)
    rows = assess(
        reviewer=actor,
        voter=voter,
        decision=decision,
        ids=ids,
        revisions=revisions,
        override=single and bool(reason),
        replace=replace,
        deciding=True,
    )
    _refuse([row for row in rows if row.blocker], len(ids))
    act = Act(actor, voter, decision, reason, ReviewMode.SINGLE if single else ReviewMode.BATCH, replace, basis or {})
    outcome = Outcome()
    for ballot in ballots(decision, rows, actor.pk, voter):
        if ballot.repeated:
            _refuse([row._replace(blocker=Blocker.VOTED) for row in ballot.rows], len(ids))
        if ballot.needed:
            promotion.endorse(act, ballot, outcome)
        else:
            promotion.carry_out(act, ballot, outcome)
    return outcome


@service
def change_topic(*, actor: User, id: UUID, node_code: str, reason: str = "", revision: int | None = None) -> Outcome:
    """Rejects a candidate and proposes another topic for its entity, which a second reviewer must decide."""
    require(actor, Capability.DECIDE)
    old = Assignment.objects.filter(pk=id).first()
    if old is None:
        raise Stale(Blocker.MISSING.label)
    if node_code == old.node_id:
        raise Refusal(_("That is the topic already proposed. Choose another."), field="node")
    gate.lock_gate(old.axis_id)
    reason = clean_reason(reason) or f"The topic should be {node_code}."
    provenance = {
        "source": "review",
        "resolved_by": actor.get_username(),
        "replaces": str(old.pk),
        "ts": timezone.now(),
    }
    proposal = gate.Proposal(
        1, old.entity_collection, old.entity_code, node_code, actor.get_username(), AssignedBy.HUMAN.value
    )._replace(entity_kind=old.entity_kind, evidence=old.evidence, provenance=provenance)
    rival = Assignment.objects.filter(axis=old.axis_id, entity_code=old.entity_code, node=node_code)
    # A candidate that already proposes this topic keeps its scores and evidence, and its place in the queue.
    if not rival.filter(status="active").exclude(zone="quarantine").exists():
        gate.submit(actor=actor, axis_code=old.axis_id, proposals=[proposal], source=old.entity_code, reason=reason)
    return reject(actor=actor, ids=[id], reason=reason, revisions={id: revision} if revision else None)


def as_keys(ids: Ids) -> list[UUID]:
    keys = {}
    for key in ids:
        try:
            keys[key if isinstance(key, UUID) else UUID(str(key))] = True
        except ValueError:
            raise Refusal(_("%(value)r is not the id of an assignment.") % {"value": key}) from None
    return list(keys)


def _refuse(blocked: list[Verdict], total: int) -> None:
    if not blocked:
        return
    blocker = Blocker(str(blocked[0].blocker))
    error: type[Refusal] = Refusal
    if blocker in STALE:
        error = Stale
    elif blocker == Blocker.OWN:
        error = NotAllowed
    if total == 1:
        raise error(blocker.label, field="reason" if blocker == Blocker.BELOW else None)
    raise error(
        _("%(count)d of %(total)d assignments cannot be decided, so none was. The first is %(id)s: %(why)s")
        % {"count": len(blocked), "total": total, "id": blocked[0].id, "why": blocker.label}
    )
