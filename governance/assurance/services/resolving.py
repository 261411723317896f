"""Accepts, reopens and repairs findings: exactly those that a preview showed, or none."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.assurance import changes
from governance.assurance.models import Finding
from governance.assurance.selectors import removals
from governance.assurance.selectors.plans import ADOPTED, REPAIR, Action, Item, Plan, plan
from governance.assurance.services import repairs
from governance.audit.recording import clean_reason, recording
from governance.core import locks
from governance.core.errors import Refusal, Stale
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.core.versions import check_unchanged
from governance.council import services
from governance.council.selectors import voters
from governance.council.services import filing
from governance.review.models.assignment import AssignedBy
from governance.review.services import check_batch_size, gate


@dataclass(frozen=True)
class Resolution:
    """If `awaits_council`, nothing has changed yet, and `request_code` is the request to be voted on."""

    count: int
    request_code: str = ""
    awaits_council: bool = False


@service
def resolve(*, actor: User, action: Action, ids: Sequence[int], token: str, reason: str) -> Resolution:
    """`token` is that of `plans.plan(action, ids)`, as the actor saw it. Raises `Stale` if the plan has changed."""
    require(actor, Capability.DECIDE)
    reason = clean_reason(reason, required=True)
    check_batch_size(len(ids))
    if action == Action.REMOVE:
        locks.lock(Lock.LABEL_REMOVAL, actor.pk)
    repairs.lock(action, ids)
    planned = plan(action, ids)
    message = _("Something changed since the preview, so nothing was done. This is a new preview.")
    check_unchanged(token, planned.token, message)
    if not planned.items:
        raise Refusal(planned.blockers[0][0] if planned.left_out else _("No finding was chosen."))
    if action in {Action.RESTORE, Action.REMOVE}:
        return _change_labels(actor, planned, reason)
    if action == Action.ADOPT:
        _adopt(actor, planned, reason)
    else:
        with recording(actor, f"finding.{action}", reason=reason, **repairs.about(planned)):
            repairs.set_state(planned, Finding.State.ACCEPTED if action == Action.ACCEPT else Finding.State.OPEN)
    return Resolution(len(planned.items))


def _change_labels(actor: User, planned: Plan, reason: str) -> Resolution:
    route = removals.route(actor, planned)
    change, payload, count = changes.RepairLabels(), changes.payload_of(planned, route.writers), len(planned.items)
    if route.kind:
        motion = services.propose(actor=actor, kind=route.kind, payload=payload, reason=reason)
        return Resolution(count, str(motion.request.code), awaits_council=True)
    with recording(actor, f"finding.{planned.action}", reason=reason, **repairs.about(planned)) as entry:
        if route.writers:
            entry.details |= {"host_labels": route.host_labels, "writers": payload["writers"]}
        request = filing.file_request(
            action_code=REPAIR.code,
            kind=change.kind,
            title=change.titles(payload)[settings.LANGUAGE_CODE],
            proposer=f"detector:{planned.items[0].detector}",
            target_collection=change.target_collection,
            target=change.target(payload),
            proposal={
                "repair": payload["repair"],
                "count": count,
                "digest": planned.token,
                "labels": payload["labels"],
            },
        )
        with filing.decided_at_once(request, [(voters.as_reviewer(actor), reason)]):
            repairs.change_labels(planned)
    return Resolution(count, str(request.code))


@service
def put_back(*, actor: User, event_id: int, seen: int, reason: str) -> Resolution:
    """Undoes the removal in this audit entry. `seen` is how many labels the preview said would come back."""
    require(actor, Capability.DECIDE)
    reason = clean_reason(reason, required=True)
    if (removal := removals.removals().filter(pk=event_id).first()) is None:
        raise Refusal(_("No repair removed labels in that audit entry."))
    repairs.lock_removed(event_id)
    rows = [row for row in removals.put_back_verdicts(event_id) if not row["blocker"]]
    if len(rows) != seen:
        raise Stale(_("Something changed since the preview, so nothing was done. This is a new preview."))
    if not rows:
        raise Refusal(_("None of these labels can be put back."))
    change = changes.PutBackLabels()
    payload = {
        "event": event_id,
        "request": removal.request_code,
        "axis_code": removal.axis_code,
        "entries": [row["history_id"] for row in rows],
        "entities": len({row["entity_code"] for row in rows}),
        "labels": [{name: row[name] for name in ("entity_code", "label_code")} for row in rows[: repairs.LISTED]],
    }
    if removals.put_back_needs_council(actor, removal):
        motion = services.propose(actor=actor, kind=change.kind, payload=payload, reason=reason)
        return Resolution(len(rows), str(motion.request.code), awaits_council=True)
    about: dict[str, Any] = {"row_count": len(rows), "axis_code": removal.axis_code, "subject": removal.request_code}
    with recording(actor, "finding.put_back", reason=reason, **about):
        request = filing.file_request(
            action_code=REPAIR.code,
            kind=change.kind,
            title=change.titles(payload)[settings.LANGUAGE_CODE],
            proposer="detector:label_orphan",
            target_collection=change.target_collection,
            target=change.target(payload),
            proposal={"undoes": removal.request_code, "count": len(rows), "labels": payload["labels"]},
        )
        with filing.decided_at_once(request, [(voters.as_reviewer(actor), reason)]):
            change.apply(payload, request)
    return Resolution(len(rows), str(request.code))


def _adopt(actor: User, planned: Plan, reason: str) -> None:
    axis_of = attrgetter("axis_code")
    for axis_code, items in groupby(sorted(planned.items, key=axis_of), axis_of):
        proposals = (_proposal(actor.get_username(), line, item) for line, item in enumerate(items, 1))
        gate.submit(actor=actor, axis_code=axis_code, proposals=proposals, action="finding.adopt", reason=reason)


def _proposal(adopter: str, line: int, item: Item) -> gate.Proposal:
    return gate.Proposal(
        line,
        item.collection,
        item.entity_code,
        item.node_code,
        created_by=adopter,
        assigned_by=AssignedBy.HUMAN.value,
        provenance={"source": ADOPTED, "resolved_by": adopter, "label_assigned_by": item.assigned_by},
    )
