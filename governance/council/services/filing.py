"""Writes requests and votes into the host's tables. Call these inside a recording."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.utils import timezone
from django.utils.text import Truncator

from governance.audit import host_writes
from governance.audit.recording import current
from governance.core import sql
from governance.council.actions import HANDLER, accept_raised
from governance.council.digests import plain
from governance.council.kinds import LONGEST_NAME
from governance.council.models import Seat
from governance.council.quorum import Voter
from governance.council.services import other_tools
from governance.host.models import Request, Vote


def file_request(
    *,
    action_code: str,
    kind: str,
    title: str,
    proposer: str,
    target_collection: str,
    target: str | None,
    proposal: Any,
    before: Any = None,
    priority: str = "normal",
    risk_may_be_raised: bool = True,
) -> Request:
    """Files a pending request with the recording's reason. History written after this names the request."""
    entry = current()
    request = host_writes.insert(
        Request,
        request_type=kind,
        title=Truncator(title).chars(LONGEST_NAME)[:LONGEST_NAME],
        current_state=plain(before),
        proposed_action=plain(proposal),
        evidence=entry.reason or None,
        source=HANDLER,
        priority=priority,
        status=Request.Status.PENDING,
        action="review",
        target_collection=target_collection,
        target_entity_code=target and target[:LONGEST_NAME],
        source_context={"proposer": proposer, "filed_by": entry.actor},
        proposed_action_code=action_code,
    )
    if not request.code:
        request = host_writes.update(request, code=f"APR-{request.pk:04}")
    entry.under_request(str(request.code))
    if risk_may_be_raised:
        accept_raised(action_code)
    other_tools.keep_up(request.pk)
    return request


def cast_vote(request: Request, voter: Voter, decision: str, rationale: str) -> Vote:
    voter_type = Vote.VoterType.AI if voter.kind == Seat.Kind.AI else Vote.VoterType.HUMAN
    return host_writes.insert(
        Vote, request=request.pk, approver=voter.name, approver_type=voter_type, decision=decision, rationale=rationale
    )


def close(request: Request, status: str, note: str = "") -> Request:
    """Ends a request as applied, rejected or expired.

    It passes through `approved` only inside this transaction: a host job executes any that it finds so.
    """
    now = timezone.now()
    decided = {"reviewed_by": current().actor[:LONGEST_NAME], "reviewed_at": now, "review_note": note or None}
    if status != Request.Status.APPLIED:
        return host_writes.update(request, status=status, **decided)
    sql.execute("UPDATE public.approval_requests SET status = 'approved' WHERE id = %s", [request.pk])
    return host_writes.update(request, status=status, applied_at=now, **decided)


@contextmanager
def decided_at_once(
    request: Request, votes: Iterable[tuple[Voter, str]], decision: str = Vote.Decision.APPROVE
) -> Iterator[None]:
    """Casts these votes with their rationales, lets the block make the change, and closes the request."""
    for voter, rationale in votes:
        cast_vote(request, voter, decision, rationale)
    yield
    status = Request.Status.APPLIED if decision == Vote.Decision.APPROVE else Request.Status.REJECTED
    close(request, status, current().reason)
