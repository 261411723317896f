"""Ties accounts to the issuer and subject that sign them in."""

from collections.abc import Mapping
from typing import Any

from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.accounts import identities
from governance.accounts.services.credentials import end_sessions
from governance.audit.recording import recording
from governance.core.actors import Operator
from governance.core.errors import Refusal
from governance.core.transactions import service


@service
def key_for_sign_in(*, issuer: str, claims: Mapping[str, Any]) -> str:
    """The key of this person's account. One from the first release gets it now."""
    key = identities.key_of(issuer, str(claims["sub"]))
    if not SocialAccount.objects.filter(uid=key).exists() and (account := identities.unkeyed_account(issuer, claims)):
        SocialAccount.objects.filter(pk=account.pk).update(uid=key)
    return key


@service
def move_to_issuer(*, actor: Operator, user: User, issuer: str) -> None:
    """For a provider that has a new address and the same subjects."""
    account = SocialAccount.objects.filter(user_id=user.pk).select_for_update().first()
    if account is None:
        raise Refusal(_("%(name)s does not use single sign-on.") % {"name": user})
    key = identities.key_of(issuer, str(identities.claims_of(account).get("sub", account.uid)))
    if other := SocialAccount.objects.filter(uid=key).exclude(pk=account.pk).first():
        if other.user.groups.exists():
            raise Refusal(_("That issuer already signs this subject in as %(name)s.") % {"name": other.user})
        # The person tried the new provider first, and was given an empty account.
        other.delete()
    with recording(actor, "user.issuer", subject=user.get_username(), details={"issuer": issuer}):
        SocialAccount.objects.filter(pk=account.pk).update(uid=key)
        end_sessions(user)
