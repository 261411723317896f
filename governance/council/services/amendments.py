"""Edits policies and seats. Each service gives the request that it filed, or None if the edit applied directly."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason, recording
from governance.core import locks
from governance.core.actors import Actor, user_id_of
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.core.locks import Lock
from governance.core.lookups import same_name
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.core.versions import check_unchanged
from governance.council import digests, services
from governance.council.changes.base import Amendment
from governance.council.changes.policy import POLICY_FIELDS, EditPolicy
from governance.council.changes.removal import EditRemovalPolicy
from governance.council.changes.risk import AcceptRisk
from governance.council.changes.seat import EndSeat, GiveSeat
from governance.council.models import Motion, QuorumPolicy, Seat
from governance.council.selectors.constitution import acts_directly, council_exists, removal_limit
from governance.council.selectors.people import seat_name_for
from governance.council.selectors.voters import voting_seats


def version_of(policy: QuorumPolicy) -> str:
    return digests.digest(*(getattr(policy, name) for name in POLICY_FIELDS))


@service
def edit_policy(
    *, actor: Actor, risk_level: str, values: Mapping[str, Any], version: str, reason: str
) -> Motion | None:
    """`version` is `version_of` the policy that the editor saw."""
    _lock(actor)
    policy = QuorumPolicy.objects.filter(pk=risk_level).first()
    message = _("The policy has changed since you opened this form. Check it, and send the form again.")
    if policy is None:
        raise Stale(message)
    check_unchanged(version, version_of(policy), message)
    payload = {"risk_level": risk_level} | {name: values.get(name, getattr(policy, name)) for name in POLICY_FIELDS}
    return _amend(actor, EditPolicy(), "policy.edit", payload, reason, directly=not council_exists())


@service
def edit_removal_policy(*, actor: Actor, labels_a_day: int, seen: int, reason: str) -> Motion | None:
    _lock(actor)
    if seen != removal_limit():
        raise Stale(_("The policy has changed since you opened this form. Check it, and send the form again."))
    payload = {"labels_a_day": labels_a_day}
    return _amend(actor, EditRemovalPolicy(), "policy.edit", payload, reason, directly=not council_exists())


@service
def accept_risk(*, actor: Actor, action_code: str, risk_level: str, reason: str) -> Motion | None:
    """Lets the lower level that the host has given an action count. `risk_level` is the one that the actor saw."""
    _lock(actor)
    payload = {"action_code": action_code, "risk_level": risk_level}
    return _amend(actor, AcceptRisk(), "risk.accept", payload, reason, directly=acts_directly(actor))


@service
def give_seat(
    *, actor: Actor, kind: str, user: User | None = None, agent_name: str = "", name: str = "", reason: str
) -> Motion | None:
    """With no `name`, the seat is named after its holder."""
    _lock(actor)
    agent_name = agent_name.strip()
    if not (user or agent_name):
        raise Refusal(_("Choose a person, or name an agent."))
    directly = acts_directly(actor)
    if directly and user and user.pk == user_id_of(actor):
        raise NotAllowed(
            _("Nobody gives themselves a seat. Seat someone else first, then ask the council."), field="user"
        )
    holder = user.get_username() if user else agent_name
    name = name.strip() or (seat_name_for(user, kind) if user else agent_name)
    payload = {"name": name, "kind": kind, "user_id": user and user.pk, "agent_name": agent_name, "holder": holder}
    return _amend(actor, GiveSeat(), "seat.give", payload, reason, directly=directly)


@service
def end_seat(*, actor: Actor, name: str, reason: str) -> Motion | None:
    _lock(actor)
    seat = Seat.objects.filter(same_name("name", name)).first()
    if seat is None:
        raise Refusal(_("There is no seat “%(name)s”.") % {"name": name})
    directly = acts_directly(actor)
    if not directly and not voting_seats().exclude(pk=seat.pk).exclude(kind=Seat.Kind.AI).exists():
        raise Refusal(_("No other person has a seat, so nobody could vote on this. Seat a successor first."))
    payload = {"name": seat.name, "person": seat.person, "holder": seat.holder}
    return _amend(actor, EndSeat(), "seat.end", payload, reason, directly=directly)


def _lock(actor: Actor) -> None:
    locks.lock(Lock.PEOPLE)
    require(actor, Capability.ADMINISTER)


def _amend(
    actor: Actor, change: Amendment, action: str, payload: dict[str, Any], reason: str, *, directly: bool
) -> Motion | None:
    if not directly:
        return services.propose(actor=actor, kind=change.kind, payload=payload, reason=reason)
    change.check(payload)
    reason = clean_reason(reason, required=True)
    with recording(actor, action, reason=reason, subject=change.target(payload), details=payload):
        change.write(payload, sponsor_id=user_id_of(actor))
    return None
