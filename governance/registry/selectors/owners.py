"""Who answers for an axis or a topic.

On a host with responsibility scopes, `owner_scope_ref` names a scope, and the owner is the axis's governing body or
else the scope's default. On any other host, and on an axis from before the scopes, it names the owner.
"""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core import sql
from governance.host.models import Owner
from governance.host.selectors import catalog
from governance.registry.models import Axis, Ownership

SCOPES = "governance_responsibility_scope"
OWNERSHIP = "governance_object_ownership"
# The council sets an axis's policy, so this scope is offered first where the host has it.
USUAL_SCOPE = "policy"
# A host's words for these are not known, so the console writes the first that the host accepts.
AXIS = ("axis", "axis_registry")
TOPIC = ("topic", "taxonomy")
ObjectTypes = tuple[str, ...]


@dataclass(frozen=True)
class Accountable:
    """`scope` is None on a host that has none."""

    owner: str
    scope: str | None


def active_owners() -> list[Owner] | None:
    """Councils first. None on a host that keeps no list of them, where any name will do."""
    if not catalog.has_table("governance_registry"):
        return None
    active = Owner.objects.filter(status="active").order_by("code")
    return sorted(active, key=lambda owner: owner.gov_type != "council")


def name_of(code: str) -> str:
    """An owner's name with its code."""
    found = next((owner for owner in active_owners() or [] if owner.code == code), None)
    return f"{found.name} ({code})" if found else code


def scopes() -> dict[str, str | None] | None:
    """Each active scope with its default owner. None on a host that has no scopes."""
    if "scope_code" not in catalog.columns(SCOPES):
        return None
    rows = sql.rows(sql.load("registry/owners/scopes"), [USUAL_SCOPE])
    return {row["scope"]: row["owner"] for row in rows} or None


def governing_body(axis: Axis) -> str | None:
    """The active owner that `owner_governance_ref` starts with. A host's row may go on in prose."""
    first = next(iter((axis.owner_governance_ref or "").split()), "")
    return first if first in {owner.code for owner in active_owners() or []} else None


def scope_for(owner: str, known: dict[str, str | None]) -> str:
    return next((scope for scope, default in known.items() if default == owner), next(iter(known)))


def columns_for(owner: str) -> dict[str, str | None]:
    """The axis's columns that make this its owner."""
    if known := scopes():
        scope = scope_for(owner, known)
        return {"owner_scope_ref": scope, "owner_governance_ref": None if known[scope] == owner else owner}
    return {"owner_scope_ref": owner}


def accountable(axis: Axis) -> Accountable | None:
    named, known, listed = axis.owner_scope_ref.strip(), scopes(), active_owners()
    if known and named in known:
        found = Accountable(governing_body(axis) or known[named] or "", named)
    else:
        found = Accountable(named, scope_for(named, known) if known else None)
    exists = listed is None or found.owner in {owner.code for owner in listed}
    return found if found.owner and exists else None


def recording_blocker() -> str | None:
    """Why owners cannot be recorded in the host, if they cannot."""
    if catalog.has_table(OWNERSHIP) and scopes():
        return None
    return _("Owners are not recorded in the host: it has no %(table)s and scopes that the console may read.") % {
        "table": OWNERSHIP
    }


def in_force(types: ObjectTypes) -> QuerySet[Ownership]:
    return Ownership.objects.filter(object_type__in=types, owner_kind="accountable", lifecycle_status="active")


def recorded(types: ObjectTypes, code: str) -> Ownership | None:
    """The object's newest accountable owner in the host's table."""
    if not catalog.has_table(OWNERSHIP):
        return None
    return in_force(types).filter(object_ref=code).order_by("-pk").first()


def present_owner(axis: Axis) -> Accountable | None:
    """The recorded one, which stays even if the host has since given the scope another default."""
    held = recorded(AXIS, axis.pk)
    return Accountable(held.owner_gov_code, held.scope) if held else accountable(axis)
