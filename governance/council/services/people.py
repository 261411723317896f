"""People, their roles and their first seats."""

from collections.abc import Iterable

from django.contrib.auth.models import Group, User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import locks
from governance.core.actors import Actor, Operator, user_id_of
from governance.core.errors import NotAllowed, Refusal
from governance.core.locks import Lock
from governance.core.lookups import same_name
from governance.core.roles import HOLDERS, Capability, Role, require
from governance.core.transactions import service
from governance.council.models import Seat
from governance.council.selectors.people import removal_blocker, roles_needing_council, seat_name_for


def install_roles() -> int:
    return sum(Group.objects.get_or_create(name=role)[1] for role in Role.values)


@service
def add_user(*, actor: Actor, name: str, roles: Iterable[str], password: str | None, email: str = "") -> User:
    """Only an operator also seats the person: in the browser, a seat is the council's to give.

    With no password, the person cannot sign in until an operator or a mailed link gives them one.
    """
    require(actor, Capability.ADMINISTER)
    roles = sorted(set(roles))
    if unknown := set(roles) - set(Role.values):
        raise Refusal(_("There is no role %(role)s.") % {"role": min(unknown)}, field="roles")
    locks.lock(Lock.PEOPLE)
    _check_direct(actor, roles)
    if User.objects.filter(same_name("username", name)).exists():
        raise Refusal(_("A user named %(name)s already exists.") % {"name": name}, field="name")
    user = User(username=User.normalize_username(name), email=email, is_staff=True)
    try:
        user.clean_fields(exclude=["password"])
        if password is not None:
            validate_password(password, user)
    except ValidationError as error:
        raise Refusal(" ".join(error.messages)) from error
    user.set_password(password)
    with recording(
        actor, "user.add", subject=user.username, details={"roles": roles, "password": password is not None}
    ):
        user.save()
        user.groups.set(Group.objects.filter(name__in=roles))
        if isinstance(actor, Operator) and HOLDERS[Capability.DECIDE].intersection(roles):
            kind = Seat.Kind.PRESIDENT if Role.PRESIDENT in roles else Seat.Kind.COUNCIL
            Seat.objects.create(name=seat_name_for(user, kind), kind=kind, user=user)
    return user


@service
def grant_role(*, actor: Actor, user: User, role: str, reason: str = "") -> bool:
    """Returns whether the role is new to the person. It brings no seat."""
    group = _lock_role(actor, role)
    if user.groups.filter(pk=group.pk).exists():
        return False
    check_not_own(actor=actor, user=user, roles=[role])
    _check_direct(actor, [role])
    with recording(actor, "role.grant", reason=reason, subject=user.get_username(), details={"role": group.name}):
        user.groups.add(group)
    return True


@service
def revoke_role(*, actor: Actor, user: User, role: str, reason: str = "") -> bool:
    """Returns whether the person had the role."""
    group = _lock_role(actor, role)
    if not user.groups.filter(pk=group.pk).exists():
        return False
    check_removal(actor=actor, user=user, role=role)
    with recording(actor, "role.revoke", reason=reason, subject=user.get_username(), details={"role": group.name}):
        user.groups.remove(group)
    return True


def check_removal(*, actor: Actor, user: User, role: str | None = None) -> None:
    """For services: refuses what `removal_blocker` names, under a lock that keeps the answer true.

    An operator is not refused, so that a stolen account can be shut at once. Its seat then stays, without a vote.
    """
    locks.lock(Lock.PEOPLE)
    if not isinstance(actor, Operator) and (why := removal_blocker(user, role)):
        raise Refusal(why, field="roles" if role else None)


def check_not_own(*, actor: Actor, user: User, roles: Iterable[str]) -> None:
    if user_id_of(actor) == user.pk and HOLDERS[Capability.DECIDE].intersection(roles):
        raise NotAllowed(_("Nobody gives themselves a role that decides. Ask another admin."), field="roles")


def _check_direct(actor: Actor, roles: Iterable[str]) -> None:
    if roles_needing_council(actor, roles):
        raise NotAllowed(_("Only the council or an operator gives a role that decides or administers."), field="roles")


def _lock_role(actor: Actor, role: str) -> Group:
    locks.lock(Lock.PEOPLE)
    require(actor, Capability.ADMINISTER)
    if role not in Role.values:
        raise Refusal(_("There is no role %(role)s.") % {"role": role}, field="roles")
    return Group.objects.get_or_create(name=role)[0]
