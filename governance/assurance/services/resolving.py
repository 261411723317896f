"""Accepts, reopens and repairs findings: exactly those that a preview showed, or none."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.assurance import changes
from governance.assurance.models import Finding
from governance.assurance.selectors.plans import ADOPTED, REPAIR, Action, Item, Plan, needs_council, plan
from governance.assurance.services import repairs
from governance.audit.recording import clean_reason, recording
from governance.core.errors import Refusal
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
    change, payload, count = changes.RepairLabels(), changes.payload_of(planned), len(planned.items)
    if needs_council(actor, planned.action):
        motion = services.propose(actor=actor, kind=change.kind, payload=payload, reason=reason)
        return Resolution(count, str(motion.request.code), awaits_council=True)
    with recording(actor, f"finding.{planned.action}", reason=reason, **repairs.about(planned)):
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
