"""Adds people, changes their roles, and shuts their accounts."""

from collections.abc import Iterable

from django.contrib.auth.models import User

from governance.accounts import changes
from governance.accounts.models import Preference
from governance.accounts.services.credentials import end_sessions
from governance.audit.recording import clean_reason, recording
from governance.core import locks
from governance.core.actors import Actor, name_of
from governance.core.locks import Lock
from governance.core.roles import Capability, Role, require
from governance.core.transactions import service
from governance.council import services as council
from governance.council.models import Motion
from governance.council.selectors.people import roles_needing_council
from governance.council.services import people
from governance.council.services.requests import announce_quorum_change


@service
def add_person(
    *, actor: Actor, name: str, roles: Iterable[str], password: str | None, email: str = "", reason: str = ""
) -> tuple[User, Motion | None]:
    """Gives the account, and the request for those of its roles that need the council."""
    locks.lock(Lock.PEOPLE)
    roles = set(roles)
    asked = roles_needing_council(actor, roles)
    user = people.add_user(
        actor=actor, name=name, roles=roles - asked, password=None if asked else password, email=email
    )
    return user, _ask_council(actor, user, asked, reason)


@service
def set_roles(
    *, actor: Actor, user: User, grant: Iterable[str], revoke: Iterable[str], reason: str = ""
) -> Motion | None:
    """Gives the request for the roles that need the council, if any. The other changes apply at once."""
    locks.lock(Lock.PEOPLE)
    require(actor, Capability.ADMINISTER)
    new = set(grant) - set(user.groups.values_list("name", flat=True))
    asked = roles_needing_council(actor, new)
    for role in sorted(new - asked):
        people.grant_role(actor=actor, user=user, role=role, reason=reason)
    motion = _ask_council(actor, user, asked, reason)
    # Last, since an admin may be giving up the role that the other changes need.
    for role in sorted(revoke, key=lambda role: role == Role.ADMIN):
        people.revoke_role(actor=actor, user=user, role=role, reason=reason)
    if new - asked:
        announce_quorum_change(actor)
    return motion


@service
def set_active(*, actor: Actor, user: User, active: bool, reason: str = "") -> None:
    """No session from before a deactivation works again."""
    require(actor, Capability.ADMINISTER)
    if not active:
        people.check_removal(actor=actor, user=user)
    action = "user.activate" if active else "user.deactivate"
    with recording(actor, action, reason=reason, subject=user.get_username()) as entry:
        entry.row_count = User.objects.filter(pk=user.pk).exclude(is_active=active).update(is_active=active)
        # On activation too, for an account that was shut by an earlier release or by SQL.
        if entry.row_count:
            end_sessions(user)
    if active:
        announce_quorum_change(actor)


def set_time_zone(*, actor: User, time_zone: str) -> None:
    """An empty name stands for the server's zone."""
    Preference.objects.update_or_create(user=actor, defaults={"time_zone": time_zone})


def _ask_council(actor: Actor, user: User, roles: set[str], reason: str) -> Motion | None:
    if not roles:
        return None
    people.check_not_own(actor=actor, user=user, roles=roles)
    payload = {"user_id": user.pk, "username": user.get_username(), "roles": sorted(roles)}
    reason = clean_reason(reason) or f"{name_of(actor)} gave no reason."
    return council.propose(actor=actor, kind=changes.GrantRoles.kind, payload=payload, reason=reason)
