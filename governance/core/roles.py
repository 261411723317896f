"""Roles, and what each may do. A role is a Django group of the same name."""

from enum import Enum, auto
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import NotAllowed
from governance.core.reads import Read, Row

GROUPS = """
SELECT u.is_superuser, g.name
FROM governance.auth_user u
LEFT JOIN governance.auth_user_groups m ON m.user_id = u.id
LEFT JOIN governance.auth_group g ON g.id = m.group_id
WHERE u.id = %s AND u.is_active
"""


class Role(models.TextChoices):
    REVIEWER = "reviewer", gettext_lazy("Reviewer")
    PRESIDENT = "president", gettext_lazy("President")
    ADMIN = "admin", gettext_lazy("Admin")
    AUDITOR = "auditor", gettext_lazy("Auditor")


class Capability(Enum):
    OWN_ACCOUNT = auto()  # Anyone signed in, even with no role.
    READ = auto()
    PROPOSE = auto()
    DECIDE = auto()
    ADMINISTER = auto()


HOLDERS = {
    Capability.READ: frozenset(Role),
    Capability.PROPOSE: frozenset({Role.REVIEWER, Role.PRESIDENT, Role.ADMIN}),
    Capability.DECIDE: frozenset({Role.REVIEWER, Role.PRESIDENT}),
    Capability.ADMINISTER: frozenset({Role.ADMIN}),
}


def roles_installed() -> bool:
    """Setup makes the groups, and a plain `migrate` does not."""
    from django.contrib.auth.models import Group

    return Group.objects.filter(name__in=Role.values).count() == len(Role)


def read_roles(user: Any) -> Read[frozenset[str]]:
    """The user's roles as stored now. A superuser is an admin, which gives no vote."""

    def build(rows: list[Row]) -> frozenset[str]:
        held = {row["name"] for row in rows if row["name"] in Role.values}
        return frozenset(held | {Role.ADMIN.value for row in rows if row["is_superuser"]})

    return Read(GROUPS, [getattr(user, "pk", None) or 0], build)


def roles_of(user: Any) -> frozenset[str]:
    return read_roles(user).alone()


def can(user: Any, capability: Capability) -> bool:
    """For pages: reads the roles once per user object, which lasts one request."""
    if capability == Capability.OWN_ACCOUNT:
        return bool(user.is_active)
    return bool(roles_in_request(user) & HOLDERS[capability])


def roles_in_request(user: Any) -> frozenset[str]:
    if not hasattr(user, "console_roles"):
        user.console_roles = roles_of(user) if user.is_authenticated else frozenset()
    return user.console_roles


def role_blocker(capability: Capability) -> str:
    """Says who may do a blocked action, and who can unblock it."""
    names = ", ".join(sorted(str(role.label) for role in HOLDERS[capability]))
    return _("This needs one of these roles: %(roles)s. An admin can grant it.") % {"roles": names}


def require(actor: Any, capability: Capability) -> None:
    """For services: refuses unless the actor holds the capability at this moment."""
    granted = getattr(actor, "capabilities", None)
    if granted is None:
        require_among(roles_of(actor), capability)
    elif capability not in granted:
        raise NotAllowed(role_blocker(capability))


def require_among(roles: frozenset[str], capability: Capability) -> None:
    if not roles & HOLDERS[capability]:
        raise NotAllowed(role_blocker(capability))
