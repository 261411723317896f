"""Passwords, second factors, sessions and lockouts."""

from allauth.mfa.models import Authenticator
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from governance.accounts import password_links, selectors, totp
from governance.accounts.models import Preference
from governance.accounts.session import must_have_second_factor
from governance.audit.recording import recording
from governance.core import locks
from governance.core.actors import Actor, Operator, user_id_of
from governance.core.errors import NotAllowed, Refusal
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service


@service
def set_password(*, actor: Actor, user: User, password: str) -> None:
    """Ends the person's other sessions."""
    _check_may_reset(actor, user)
    _store_password(actor, user, password)


@service
def send_password_link(*, actor: Actor, user: User) -> None:
    """Mails the person a link with which to choose a password. Their present one works until they do."""
    require(actor, Capability.ADMINISTER)
    if why := selectors.link_blocker(user):
        raise Refusal(why)
    with recording(actor, "user.password_link", subject=user.get_username(), details={"to": user.email}):
        transaction.on_commit(lambda: password_links.send(user))


@service
def set_password_by_link(*, user_id: int, token: str, password: str) -> User:
    """The link stands in for a sign-in, so the person is the actor. Their second factor stays."""
    locks.lock(Lock.PEOPLE)
    if (user := password_links.holder(user_id, token)) is None:
        raise NotAllowed(password_links.SPENT)
    _store_password(user, user, password, by_link=True)
    return user


def _store_password(actor: Actor, user: User, password: str, **details: bool) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refusal(" ".join(error.messages), field="password") from error
    with recording(actor, "user.password", subject=user.get_username(), details=details):
        user.set_password(password)
        user.save(update_fields=["password"])


def void_sign_in(user: User) -> None:
    """Takes away all that someone who knew the password could have kept. Call it inside a recording."""
    user.set_unusable_password()
    user.save(update_fields=["password"])
    Authenticator.objects.filter(user_id=user.pk).delete()
    end_sessions(user)


def end_sessions(user: User) -> None:
    """Also spends any mailed link. Call it inside a recording."""
    Preference.objects.get_or_create(user=user)
    Preference.objects.filter(user=user).update(session_generation=F("session_generation") + 1)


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
