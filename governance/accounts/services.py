"""Changes to an account. Roles and seats are the council's."""

from collections.abc import Iterable

from allauth.mfa.models import Authenticator
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from governance.accounts import selectors, totp
from governance.accounts.models import Preference
from governance.accounts.session import must_have_second_factor
from governance.audit.recording import recording
from governance.core import locks
from governance.core.actors import Actor, Operator, user_id_of
from governance.core.errors import NotAllowed, Refusal
from governance.core.locks import Lock
from governance.core.roles import Capability, Role, require
from governance.core.transactions import service
from governance.council.services import people


@service
def set_roles(*, actor: Actor, user: User, grant: Iterable[str], revoke: Iterable[str], reason: str = "") -> None:
    for role in sorted(grant):
        people.grant_role(actor=actor, user=user, role=role, reason=reason)
    # Last, since an admin may be giving up the role that the other changes need.
    for role in sorted(revoke, key=lambda role: role == Role.ADMIN):
        people.revoke_role(actor=actor, user=user, role=role, reason=reason)


@service
def set_active(*, actor: Actor, user: User, active: bool, reason: str = "") -> None:
    require(actor, Capability.ADMINISTER)
    if not active:
        people.check_removal(actor=actor, user=user)
    action = "user.activate" if active else "user.deactivate"
    with recording(actor, action, reason=reason, subject=user.get_username()) as entry:
        entry.row_count = User.objects.filter(pk=user.pk).exclude(is_active=active).update(is_active=active)


@service
def set_password(*, actor: Actor, user: User, password: str) -> None:
    """Ends the person's other sessions."""
    _check_may_reset(actor, user)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refusal(" ".join(error.messages), field="password") from error
    with recording(actor, "user.password", subject=user.get_username()):
        user.set_password(password)
        user.save(update_fields=["password"])


@service
def add_second_factor(*, actor: User, secret: str) -> tuple[Authenticator, list[str]]:
    """Returns the device, and recovery codes to show once."""
    locks.lock(Lock.SECOND_FACTOR, actor.pk)
    if selectors.device_of(actor):
        raise Refusal(_("This account already has a second factor."))
    with recording(actor, "user.second_factor_add", subject=actor.get_username()):
        return totp.activate(actor, secret)


@service
def remove_second_factor(*, actor: Actor, user: User) -> None:
    _check_may_reset(actor, user)
    if user_id_of(actor) == user.pk and must_have_second_factor(user):
        raise Refusal(_("Your role needs a second factor. An operator can reset it, so that you can set up another."))
    with recording(actor, "user.second_factor_remove", subject=user.get_username()) as entry:
        entry.row_count = min(1, Authenticator.objects.filter(user_id=user.pk).delete()[0])


@service
def unlock(*, actor: Actor, user: User) -> None:
    require(actor, Capability.ADMINISTER)
    with recording(actor, "user.unlock", subject=user.get_username()) as entry:
        entry.row_count = min(1, AccessAttempt.objects.filter(username=user.get_username()).delete()[0])


def set_time_zone(*, actor: User, time_zone: str) -> None:
    """An empty name stands for the server's zone."""
    Preference.objects.update_or_create(user=actor, defaults={"time_zone": time_zone})


def reset_obstacle(user: User) -> str | None:
    """The released name of `selectors.reset_blocker`."""
    return selectors.reset_blocker(user)


def _check_may_reset(actor: Actor, user: User) -> None:
    if user_id_of(actor) == user.pk:
        return
    require(actor, Capability.ADMINISTER)
    locks.lock(Lock.PEOPLE)
    if not isinstance(actor, Operator) and (why := selectors.reset_blocker(user)):
        raise NotAllowed(why)
