"""Who holds which seat, which roles an admin may give, and what stops an admin from removing someone."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext as _

from governance.core.actors import Actor
from governance.core.roles import HOLDERS, Capability, Role, roles_of
from governance.core.text import name_key
from governance.council.models import Seat
from governance.council.selectors.constitution import acts_directly
from governance.council.selectors.voters import PRESIDENT_WORD

# A second account with one of these could decide its owner's proposals, or propose what its owner then decides.
GUARDED_ROLES = HOLDERS[Capability.PROPOSE]


def roles_needing_council(actor: Actor, roles: Iterable[str]) -> set[str]:
    """Those of the roles that this actor can give only by a request."""
    guarded = {role for role in roles if role in GUARDED_ROLES}
    return set() if not guarded or acts_directly(actor) else guarded


def seat_of(user: User) -> Seat | None:
    return Seat.objects.filter(user_id=user.pk, active=True).first()


def removal_blocker(user: User, role: str | None = None) -> str | None:
    """For pages: why an admin may not take this role from the person or, with no role, deactivate them."""
    if seat := seat_of(user):
        fitting = roles_of(user) & roles_for(seat.kind)
        if role is None or fitting == {role}:
            return _("%(name)s holds the seat “%(seat)s”. The council must end that seat first, under Policies.") % {
                "name": user.get_username(),
                "seat": seat.name,
            }
    admins = User.objects.filter(Q(groups__name=Role.ADMIN) | Q(is_superuser=True), is_active=True)
    loses_admin = role is None or (role == Role.ADMIN and not user.is_superuser)
    if loses_admin and set(admins.values_list("pk", flat=True)) == {user.pk}:
        return _("%(name)s is the last admin. Make someone else an admin first.") % {"name": user.get_username()}
    return None


def roles_for(seat_kind: str) -> frozenset[str]:
    """A seat's holder needs one of these."""
    return frozenset({Role.PRESIDENT} if seat_kind == Seat.Kind.PRESIDENT else HOLDERS[Capability.DECIDE])


def seat_name_for(user: User, kind: str) -> str:
    """A free name that has the word "president" exactly when the seat is the president's."""
    name = user.get_username()
    if kind != Seat.Kind.PRESIDENT and PRESIDENT_WORD in name.lower():
        name = f"member {user.pk}"
    elif kind == Seat.Kind.PRESIDENT and PRESIDENT_WORD not in name.lower():
        name = f"{name} ({PRESIDENT_WORD})"
    taken = {name_key(existing) for existing in Seat.objects.values_list("name", flat=True)}
    choices = [name, *(f"{name} {number}" for number in range(2, len(taken) + 3))]
    return next(choice for choice in choices if name_key(choice) not in taken)
