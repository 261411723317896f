"""Creates people with their roles and first seats."""

from collections.abc import Iterable

from django.contrib.auth.models import Group, User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import locks
from governance.core.actors import Actor, Operator
from governance.core.errors import Refusal
from governance.core.roles import HOLDERS, Capability, Role, require
from governance.core.transactions import service
from governance.council.models import Seat
from governance.council.voters import PRESIDENT_WORD


def install_roles() -> int:
    return sum(Group.objects.get_or_create(name=role)[1] for role in Role.values)


@service
def add_user(*, actor: Actor, name: str, roles: Iterable[str], password: str, email: str = "") -> User:
    """Only an operator also seats the person: in the browser, a seat is the council's to give."""
    require(actor, Capability.ADMINISTER)
    roles = sorted(set(roles))
    if unknown := set(roles) - set(Role.values):
        raise Refusal(_("There is no role %(role)s.") % {"role": min(unknown)}, field="roles")
    locks.lock("people")
    if User.objects.filter(username__iexact=name).exists():
        raise Refusal(_("A user named %(name)s already exists.") % {"name": name}, field="name")
    user = User(username=User.normalize_username(name), email=email, is_staff=True)
    try:
        user.clean_fields(exclude=["password"])
        validate_password(password, user)
    except ValidationError as error:
        raise Refusal(" ".join(error.messages)) from error
    user.set_password(password)
    with recording(actor, "user.add", subject=user.username, details={"roles": roles}):
        user.save()
        user.groups.set(Group.objects.filter(name__in=roles))
        if isinstance(actor, Operator) and HOLDERS[Capability.DECIDE].intersection(roles):
            kind = Seat.Kind.PRESIDENT if Role.PRESIDENT in roles else Seat.Kind.COUNCIL
            Seat.objects.create(name=seat_name_for(user, kind), kind=kind, user=user)
    return user


def seat_name_for(user: User, kind: str) -> str:
    """A free name that has the word "president" exactly when the seat is the president's."""
    name = user.get_username()
    if kind != Seat.Kind.PRESIDENT and PRESIDENT_WORD in name.lower():
        name = f"member {user.pk}"
    elif kind == Seat.Kind.PRESIDENT and PRESIDENT_WORD not in name.lower():
        name = f"{name} ({PRESIDENT_WORD})"
    taken = {existing.lower() for existing in Seat.objects.values_list("name", flat=True)}
    choices = [name, *(f"{name} {number}" for number in range(2, len(taken) + 3))]
    return next(choice for choice in choices if choice.lower() not in taken)
