"""Files, votes on, applies, withdraws and expires council requests."""

from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason, current, recording
from governance.core.actors import Actor, is_namesake, name_of, proposer_id_of, user_id_of
from governance.core.errors import NotAllowed, Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council import actions, digests, mail
from governance.council.kinds import KINDS, Payload
from governance.council.models import Motion
from governance.council.quorum import counts
from governance.council.selectors import dead_ends, host_quorum, queue, voters
from governance.council.selectors.status import (
    VoteStatus,
    change_of,
    check_applicable,
    check_open,
    content_digest,
    is_intact,
    state_of,
    vote_status,
)
from governance.council.services import filing
from governance.council.signals import quorum_changed
from governance.host.models import Request, Vote

HOST_STATUS = {
    Motion.Outcome.APPLIED: Request.Status.APPLIED,
    Motion.Outcome.REJECTED: Request.Status.REJECTED,
    Motion.Outcome.WITHDRAWN: Request.Status.REJECTED,
    Motion.Outcome.FAILED: Request.Status.REJECTED,
    Motion.Outcome.EXPIRED: Request.Status.EXPIRED,
}
# The host has one status for these outcomes and for a rejection, so its note tells them apart.
NOTES = {Motion.Outcome.WITHDRAWN: "Withdrawn.", Motion.Outcome.FAILED: "Its quorum was out of reach."}


@service
def propose(
    *,
    actor: Actor,
    kind: str,
    payload: Payload,
    reason: str,
    priority: str = "normal",
    on_behalf_of: tuple[str, int | None] | None = None,
) -> Motion:
    """Files a request. Filing what an open request already asks gives that request back.

    `on_behalf_of` is the name and user id of whoever first proposed what the actor files again.
    """
    proposer, proposer_id = on_behalf_of or (name_of(actor), proposer_id_of(actor))
    change, payload = KINDS[kind], digests.plain(payload)
    require(actor, change.filed_by)
    reason = clean_reason(reason, required=True)
    change.lock(payload)
    change.check(payload)
    recused = change.recused(payload)
    policy = change.quorum(actions.policy_for(change.action.code), recused)
    target, axis_code, before = change.target(payload), change.axis_code(payload), change.snapshot(payload)
    for motion in queue.open_motions().filter(kind=kind, target=target):
        asked = (motion.request.proposed_action, motion.request.current_state)
        if asked == (payload, digests.plain(before)) and is_intact(motion) and not vote_status(motion).defeated:
            return motion
    if proposer == name_of(actor) and (why := dead_ends.filing_blocker(actor, kind, recused)):
        raise Refusal(why)
    titles = change.titles(payload)
    with recording(actor, "request.file", reason=reason, subject=target, axis_code=axis_code, details={"kind": kind}):
        request = filing.file_request(
            action_code=change.action.code,
            kind=kind,
            title=titles[settings.LANGUAGE_CODE],
            proposer=proposer,
            target_collection=change.target_collection,
            target=target,
            proposal=payload,
            before=before,
            priority=priority,
        )
        motion = Motion.objects.create(
            request=request,
            kind=kind,
            target=target,
            titles=titles,
            axis_code=axis_code,
            proposer=proposer,
            proposer_id=proposer_id,
            recused=recused,
            digest=content_digest(request),
            needs_president=policy.needs_president,
            other_seats=policy.other_seats,
            counts_ai=policy.counts_ai,
            expires_at=timezone.now() + timedelta(days=policy.expires_after_days),
        )
    transaction.on_commit(lambda: mail.announce(motion), robust=True)
    return motion


@service
def vote(*, actor: Actor, code: str, decision: str, rationale: str) -> Motion:
    """Casts a vote. The deciding approval applies the request in this transaction.

    A reject closes it, and so does an abstention that puts its quorum out of reach.
    """
    voter = voters.as_member(actor)
    if decision not in Vote.Decision.values:
        raise Refusal(_("A vote is approve, reject or abstain."), field="decision")
    rationale = clean_reason(rationale, required=True)
    motion = _lock_open(code)
    earlier = vote_status(motion)
    earlier.check_voter(motion, voter)
    if decision == Vote.Decision.APPROVE and not earlier.defeated:
        _lock_target(motion)
    with recording(actor, "request.vote", reason=rationale, **_about(motion)) as entry:
        entry.details |= {"decision": decision, "seat": voter.name}
        if decision == Vote.Decision.REJECT and not counts(earlier.policy, voter) and host_quorum.rule_text():
            # The host's own rule may let any reject defeat a request.
            decision, rationale = Vote.Decision.ABSTAIN, f"Objects, from a seat that does not count. {rationale}"
        filing.cast_vote(motion.request, voter, decision, rationale)
        status = vote_status(motion)
        if status.defeated:
            _close(motion, Motion.Outcome.REJECTED)
        elif decision == Vote.Decision.APPROVE and status.can_apply:
            _apply(actor, motion, status)
        elif decision == Vote.Decision.ABSTAIN and dead_ends.cannot_pass(motion, status):
            _close(motion, Motion.Outcome.FAILED)
    return motion


@service
def apply(*, actor: Actor, code: str) -> Motion:
    """Settles a request whose last vote came from a host tool, that waited for the host, or that cannot pass."""
    require(actor, Capability.PROPOSE)
    motion = _lock_open(code)
    if vote_status(motion).defeated:
        with recording(actor, "request.reject", **_about(motion)):
            _close(motion, Motion.Outcome.REJECTED)
        return motion
    if dead_ends.cannot_pass(motion, vote_status(motion)):
        with recording(actor, "request.fail", **_about(motion)):
            _close(motion, Motion.Outcome.FAILED)
        return motion
    _lock_target(motion)
    status = vote_status(motion)
    if status.needed:
        raise Refusal(_("The request still needs %(who)s.") % {"who": status.needed})
    if not status.can_apply:
        raise Refusal(status.unclaimed or _("The database's own quorum rule is not met yet."))
    with recording(actor, "request.apply", reason=motion.request.evidence or "", **_about(motion)):
        _apply(actor, motion, status)
    return motion


@service
def withdraw(*, actor: Actor, code: str, reason: str = "") -> Motion:
    require(actor, Capability.PROPOSE)
    motion = _lock_open(code)
    # An agent's request also has the maker of its token as a proposer. Either may withdraw it.
    user_id = user_id_of(actor)
    is_own = user_id == motion.proposer_id if user_id else name_of(actor) == motion.proposer
    if not is_own or is_namesake(actor, motion.proposer_id):
        raise NotAllowed(_("Only the proposer can withdraw a request. A member can reject it."))
    with recording(actor, "request.withdraw", reason=reason, **_about(motion)):
        _close(motion, Motion.Outcome.WITHDRAWN)
    return motion


@service
def supersede(*, actor: Actor, code: str, reason: str) -> Motion:
    """Closes a request whose content the caller files again, amended, in the same transaction."""
    motion = _lock_open(code)
    with recording(actor, "request.withdraw", reason=reason, **_about(motion)):
        _close(motion, Motion.Outcome.WITHDRAWN)
    return motion


@service
def expire_due(*, actor: Actor) -> int:
    """Closes the requests that are overdue, that another tool has closed, or that cannot pass.

    It also keeps the risk levels that the host has raised, and decides the assignments that have all their votes.
    """
    require(actor, Capability.PROPOSE)
    with recording(actor, "risk.raise") as entry:
        entry.row_count = actions.accept_raised()
    announce_quorum_change(actor)
    return _close_lapsed(actor) + _close_dead_ends(actor)


def announce_quorum_change(actor: Actor) -> None:
    transaction.on_commit(lambda: quorum_changed.send(Motion, actor=actor), robust=True)


def _close_dead_ends(actor: Actor) -> int:
    closed = 0
    for motion in queue.open_motions().filter(kind__in=KINDS).order_by("pk"):
        # A request that has closed meanwhile, or whose action the host has switched off, is left as it is.
        with suppress(Refusal):
            if dead_ends.cannot_pass(motion, vote_status(motion)):
                locked = _lock_open(str(motion.request.code))
                if dead_ends.cannot_pass(locked, vote_status(locked)):
                    with recording(actor, "request.fail", **_about(locked)):
                        _close(locked, Motion.Outcome.FAILED)
                    closed += 1
    return closed


def _close_lapsed(actor: Actor) -> int:
    closed = 0
    for key in queue.lapsed_motions().order_by("pk").values_list("pk", flat=True):
        request = Request.objects.select_for_update(no_key=True).filter(pk=key).first()
        motion = Motion.objects.select_for_update().get(pk=key)
        state = state_of(motion, request.status if request else None)
        if state == motion.outcome:
            continue
        closed += 1
        if request and state == Motion.Outcome.EXPIRED:
            motion.request = request
            with recording(actor, "request.expire", **_about(motion)):
                _close(motion, state)
        else:
            details = {"kind": motion.kind, "outcome": state.value, "host_status": request and request.status}
            about: Payload = {"subject": motion.target, "axis_code": motion.axis_code, "details": details}
            with recording(actor, "request.close", request_code=request and request.code, **about):
                motion.outcome = state
                motion.save(update_fields=["outcome"])
    return closed


def _lock_open(code: str) -> Motion:
    request = Request.objects.select_for_update(no_key=True).filter(code=code).first()
    if request is None:
        raise Refusal(_("There is no request %(code)s.") % {"code": code})
    motion = Motion.objects.filter(request=request).first()
    if motion is None:
        raise Refusal(_("Request %(code)s is not a council request of this console.") % {"code": code})
    motion.request = request
    check_open(motion)
    return motion


def _lock_target(motion: Motion) -> None:
    if is_intact(motion):
        change_of(motion).lock(motion.request.proposed_action or {})
    check_applicable(motion)


def _about(motion: Motion) -> Payload:
    return {
        "request_code": motion.request.code,
        "subject": motion.target,
        "axis_code": motion.axis_code,
        "details": {"kind": motion.kind},
    }


def _apply(actor: Actor, motion: Motion, status: VoteStatus) -> None:
    if status.alone:
        motion.passed_alone = current().details["council_of_one"] = True
    change, payload = KINDS[motion.kind], motion.request.proposed_action or {}
    change.lock_to_apply(payload)
    change.apply(payload, motion.request)
    _close(motion, Motion.Outcome.APPLIED)
    if KINDS[motion.kind].may_lower_quorum:
        announce_quorum_change(actor)


def _close(motion: Motion, outcome: Motion.Outcome) -> None:
    entry = current()
    entry.details["outcome"] = outcome.value
    prefix = "Passed by its proposer, as a council of one." if motion.passed_alone else NOTES.get(outcome, "")
    note = f"{prefix} {entry.reason}".strip()
    status = HOST_STATUS[outcome]
    if outcome == Motion.Outcome.EXPIRED and motion.request.status == Request.Status.APPROVED:
        # A host may let only a pending request expire, and its job would execute one that stayed approved.
        status, note = Request.Status.REJECTED, "Expired."
    motion.request = filing.close(motion.request, status, note)
    motion.outcome = outcome
    motion.save(update_fields=["outcome", "passed_alone"])
    if outcome != Motion.Outcome.APPLIED and motion.kind in KINDS:
        KINDS[motion.kind].dropped(motion.request, outcome)
