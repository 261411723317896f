"""Decides assignments. A refusal raises `Refusal` and changes nothing."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeVar
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.selectors import voters
from governance.review.limits import check_batch_size
from governance.review.models import Act, Assignment
from governance.review.models.assignment import ACTIVE, ReviewMode, Zone
from governance.review.selectors.assessment import STALE, Blocker, Decision, Verdict, assess
from governance.review.selectors.ballots import ballots
from governance.review.services import gate, promotion
from governance.review.services.acts import one_act
from governance.review.services.adding import propose_beside
from governance.review.services.promotion import Outcome, Ruling

T = TypeVar("T")

Ids = Iterable[UUID | str]
Revisions = Mapping[Any, int] | None
Fingerprints = Mapping[Any, str | None] | None


def approve(
    *,
    actor: User,
    ids: Ids,
    reason: str = "",
    revisions: Revisions = None,
    fingerprints: Fingerprints = None,
    replace: bool = False,
) -> Outcome:
    """Makes candidates official. For one candidate below its threshold, the reason is the override.

    `revisions` and `fingerprints` are, by id, those that the reviewer saw. `replace` lets one candidate
    take the place of the entity's current value on a single-valued axis.
    """
    return decide(
        actor=actor,
        decision=Decision.APPROVE,
        ids=list(ids),
        reason=reason,
        revisions=revisions,
        fingerprints=fingerprints,
        replace=replace,
    )


def reject(
    *, actor: User, ids: Ids, reason: str = "", revisions: Revisions = None, fingerprints: Fingerprints = None
) -> Outcome:
    """Turns down candidates, or rows in quarantine. It needs a reason."""
    return decide(
        actor=actor,
        decision=Decision.REJECT,
        ids=list(ids),
        reason=reason,
        revisions=revisions,
        fingerprints=fingerprints,
    )


def retract(
    *, actor: User, ids: Ids, reason: str = "", revisions: Revisions = None, fingerprints: Fingerprints = None
) -> Outcome:
    """Ends approvals. It needs a reason."""
    return decide(
        actor=actor,
        decision=Decision.RETRACT,
        ids=list(ids),
        reason=reason,
        revisions=revisions,
        fingerprints=fingerprints,
    )


def confirm(*, actor: User, id: UUID | str, reason: str = "", fingerprint: str | None = None) -> Outcome:
    """Says that a label is still right for its entity's text, which has changed since the approval."""
    return decide(actor=actor, decision=Decision.CONFIRM, ids=[id], reason=reason, fingerprints={id: fingerprint})


def reopen(*, actor: User, ids: Ids, reason: str = "", revisions: Revisions = None) -> Outcome:
    """Returns rejected or retracted rows to the queue, each as a new revision. It needs a reason."""
    return decide(actor=actor, decision=Decision.REOPEN, ids=list(ids), reason=reason, revisions=revisions)


@service
def decide(
    *,
    actor: User,
    decision: Decision,
    ids: Sequence[UUID | str],
    reason: str = "",
    revisions: Revisions = None,
    fingerprints: Fingerprints = None,
    topic_fingerprints: Mapping[str, str] | None = None,
    replace: bool = False,
    replaces: Collection[str] | None = None,
    as_batch: bool = False,
    on_sheet: bool = False,
    basis: Mapping[str, Any] | None = None,
) -> Outcome:
    """Any decision. It is refused if what the reviewer saw has changed, as far as the caller says what that was.

    `topic_fingerprints` are by topic code. `replaces` are the codes of the values that `replace` was to remove.
    `on_sheet` says that every row was read, so a reason overrides the threshold for all of them.
    `basis` is kept in the request, for example the sample that justified a batch.
    """
    voter = voters.require_reviewer(actor)
    decision, keys = Decision(decision), as_keys(ids)
    reason = clean_reason(reason, required=decision not in (Decision.APPROVE, Decision.CONFIRM))
    if not keys:
        raise Refusal(_("No row was chosen."))
    check_batch_size(len(keys))
    mode = _mode(len(keys), as_batch=as_batch, on_sheet=on_sheet)
    if replace and (mode, decision) != (ReviewMode.SINGLE, Decision.APPROVE):
        raise Refusal(_("A value is replaced by approving one candidate, never in a batch."))
    rows = assess(
        reviewer=actor,
        voter=voter,
        decision=decision,
        ids=keys,
        revisions=_by_key(revisions, keys),
        fingerprints=_by_key(fingerprints, keys),
        topic_fingerprints=topic_fingerprints,
        override=mode != ReviewMode.BATCH and bool(reason),
        unread=mode == ReviewMode.BATCH,
        replace=replace,
        deciding=True,
    )
    _refuse([row for row in rows if row.blocker], len(keys))
    if replace and replaces is not None and set(replaces) != set(rows[0].held or []):
        raise Stale(_("The entity's current value has changed. Look again before you replace it."))
    ruling = Ruling(actor, voter, decision, reason, mode, replace, basis or {})
    outcome = Outcome()
    with one_act(actor, Act.Kind.REPLACE if replace and rows[0].held else decision) as act:
        for ballot in ballots(decision, rows, actor.pk, voter):
            if ballot.repeated:
                _refuse([row._replace(blocker=Blocker.VOTED) for row in ballot.rows], len(keys))
            if ballot.needed:
                promotion.endorse(ruling, ballot, outcome)
            else:
                promotion.carry_out(ruling, ballot, outcome)
        act.assignment_id = act.assignment_id or keys[0]
        act.row_count += len(keys)
        if not outcome.decided and act.kind in (decision, Act.Kind.REPLACE):
            act.kind = Act.Kind.VOTE
    return outcome


@service
def change_topic(
    *,
    actor: User,
    id: UUID | str,
    node_code: str,
    reason: str = "",
    revision: int | None = None,
    fingerprint: str | None = None,
) -> Outcome:
    """Rejects a candidate and proposes another topic for its entity, which a second reviewer must decide."""
    require(actor, Capability.DECIDE)
    old = Assignment.objects.filter(pk__in=as_keys([id])).first()
    if old is None:
        raise Stale(Blocker.MISSING.label)
    if node_code == old.node_id:
        raise Refusal(_("That is the topic already proposed. Choose another."), field="node")
    gate.lock_entity(old.axis_id, old.entity_code)
    reason = clean_reason(reason) or f"The topic should be {node_code}."
    rivals = Assignment.objects.filter(ACTIVE, axis=old.axis_id, entity_code=old.entity_code, node=node_code)
    with one_act(actor, Act.Kind.CHANGE_TOPIC):
        # A candidate that already proposes this topic keeps its scores and evidence, and its place in the queue.
        if not rivals.exclude(zone=Zone.QUARANTINE).exists():
            propose_beside(actor, old, node_code, instead=True, reason=reason)
        outcome = decide(
            actor=actor,
            decision=Decision.REJECT,
            ids=[id],
            reason=reason,
            revisions=None if revision is None else {id: revision},
            fingerprints={id: fingerprint},
            basis={"right_topic": node_code},
        )
    outcome.other_topic = rivals.values_list("zone", flat=True).first() or "rejected"
    return outcome


def as_keys(ids: Ids) -> list[UUID]:
    keys = {}
    for key in ids:
        try:
            keys[key if isinstance(key, UUID) else UUID(str(key))] = True
        except ValueError:
            raise Refusal(_("%(value)r is not the id of a candidate or a label.") % {"value": key}) from None
    return list(keys)


def _by_key(seen: Mapping[Any, T] | None, keys: list[UUID]) -> dict[UUID, T]:
    """A key that matches no id is refused: ignoring it would decide a row that the caller meant to pin."""
    if not seen:
        return {}
    chosen = set(keys)
    found: dict[UUID, T] = {}
    for given, value in seen.items():
        key = given if isinstance(given, UUID) else as_keys([given])[0]
        if key not in chosen:
            raise Refusal(_("%(id)s has a revision or a fingerprint, but is not among the ids.") % {"id": key})
        if found.setdefault(key, value) != value:
            raise Refusal(_("%(id)s is given twice, with different values.") % {"id": key})
    return found


def _mode(count: int, *, as_batch: bool, on_sheet: bool) -> ReviewMode:
    if on_sheet:
        return ReviewMode.SHEET
    return ReviewMode.SINGLE if count == 1 and not as_batch else ReviewMode.BATCH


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
        _("%(count)d of %(total)d rows cannot be decided, so none was. The first is %(id)s: %(why)s")
        % {"count": len(blocked), "total": total, "id": blocked[0].id, "why": blocker.label}
    )
