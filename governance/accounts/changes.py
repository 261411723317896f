"""The council's consent to a role. Without it, an admin could make a second account and be two people."""

from typing import Any

from django.contrib.auth.models import Group, User
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.accounts import password_links, selectors
from governance.accounts.services import credentials
from governance.audit.recording import current
from governance.core.errors import Refusal
from governance.core.roles import Role
from governance.council.changes.base import Amendment
from governance.council.kinds import Description, Difference, Payload


class GrantRoles(Amendment):
    """Payload: `user_id`, `username`, and the `roles` to add."""

    kind = "role_grant"
    target_collection = "auth_user"
    operator_route = gettext_lazy("An operator can give a role with `axis-console set_roles`.")

    def target(self, payload: Payload) -> str:
        return str(payload["username"])

    def recused(self, payload: Payload) -> str:
        return f"user:{payload['user_id']}"

    def title(self, payload: Payload) -> str:
        return _("Give %(name)s a role: %(roles)s") % {"name": payload["username"], "roles": _named(payload["roles"])}

    def snapshot(self, payload: Payload) -> Any:
        return User.objects.filter(pk=payload["user_id"]).values("username", "email").first()

    def check(self, payload: Payload) -> None:
        user = User.objects.filter(pk=payload["user_id"], is_active=True).first()
        if user is None:
            raise Refusal(_("The account %(username)s is deactivated.") % payload)
        if user.groups.filter(name__in=payload["roles"]).count() == len(payload["roles"]):
            raise Refusal(_("%(username)s already has this role.") % payload)

    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        user = User.objects.get(pk=payload["user_id"])
        if selectors.password_known_to(user):
            credentials.void_sign_in(user)
            current().details["password_voided"] = True
        user.groups.add(*Group.objects.filter(name__in=payload["roles"]))
        current().details["roles"] = payload["roles"]
        if not user.has_usable_password() and not selectors.link_blocker(user):
            current().details["link_sent_to"] = user.email
            transaction.on_commit(lambda: password_links.send(user), robust=True)

    def describe(self, payload: Payload, before: Any) -> Description:
        user = User.objects.filter(pk=payload["user_id"]).first()
        return Description(
            question=_("Give %(name)s a role: %(roles)s?")
            % {"name": payload["username"], "roles": _named(payload["roles"])},
            differences=[Difference(_("Roles"), None, _named(payload["roles"]))],
            entities_touched=0,
            warnings=_warnings(user, before["email"]) if user else [],
            target_url=reverse("admin:auth_user_change", args=[payload["user_id"]]),
        )


def _named(roles: list[str]) -> str:
    return ", ".join(str(Role(role).label) for role in roles)


def _warnings(user: User, email: str) -> list[str]:
    found = [_("Make sure that this account belongs to the person that it names, and that they have no other.")]
    if added_by := selectors.added_by(user):
        found.append(_("The account was added by %(name)s.") % {"name": added_by})
    if email:
        found.append(_("Whoever reads mail to %(email)s can sign in as this person.") % {"email": email})
    if admin := selectors.password_known_to(user):
        text = _(
            "%(admin)s once set its password. Approval voids the password, the second factor and the sessions,"
            " and the person then needs a mailed link or an operator."
        )
        found.append(text % {"admin": admin})
    return found
