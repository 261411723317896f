from typing import Any

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.core.lookups import same_name
from governance.core.roles import Role, roles_of
from governance.council.changes.base import Amendment, label_of, validate
from governance.council.kinds import Description, Difference, Payload
from governance.council.models import QuorumPolicy, Seat
from governance.council.selectors import constitution, people
from governance.council.selectors.voters import PRESIDENT_WORD


class GiveSeat(Amendment):
    """A holder who has a seat already moves from it to the new one."""

    kind = "seat_give"
    operator_route = gettext_lazy("An operator can give a seat with `axis-console give_seat`.")
    target_collection = "council_seat"

    def target(self, payload: Payload) -> str:
        return str(payload["name"])

    def recused(self, payload: Payload) -> str:
        return self._seat(payload).person

    def title(self, payload: Payload) -> str:
        return _("Give %(holder)s the seat %(name)s") % payload

    def snapshot(self, payload: Payload) -> Any:
        held = self._held(payload)
        return held and {"name": held.name, "kind": held.kind}

    def check(self, payload: Payload) -> None:
        seat = self._seat(payload)
        validate(seat, exclude=["user", "agent_name", "active"])
        _check_name(seat)
        if (seat.kind == Seat.Kind.AI) != bool(seat.agent_name) or bool(seat.user_id) == bool(seat.agent_name):
            raise Refusal(_("An AI seat names an agent, and any other seat names a person."))
        if seat.user_id and not roles_of(User(pk=seat.user_id)) & people.roles_for(seat.kind):
            roles = ", ".join(sorted(str(Role(role).label) for role in people.roles_for(seat.kind)))
            raise Refusal(
                _("This seat needs an active account with one of these roles: %(roles)s.") % {"roles": roles},
                field="user",
            )
        if (held := self._held(payload)) and held.kind == seat.kind:
            raise Refusal(
                _("%(holder)s already has the seat “%(seat)s”.") % {"holder": payload["holder"], "seat": held}
            )

    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        if held := self._held(payload):
            Seat.objects.filter(pk=held.pk).update(active=False)
        seat = self._seat(payload)
        seat.sponsor_id = sponsor_id
        seat.save()

    def describe(self, payload: Payload, before: Any) -> Description:
        return Description(
            question=_("Give %(holder)s a seat on the council?") % payload,
            differences=[
                Difference(label_of(Seat, "name"), before and before["name"], payload["name"]),
                Difference(
                    label_of(Seat, "kind"), before and Seat.Kind(before["kind"]).label, Seat.Kind(payload["kind"]).label
                ),
            ],
            entities_touched=0,
            irreversible=[_("A seat can be ended, but its name is never used again.")],
            target_url=reverse("admin:seats"),
        )

    def _seat(self, payload: Payload) -> Seat:
        return Seat(**{name: payload[name] for name in ("name", "kind", "user_id", "agent_name")})

    def _held(self, payload: Payload) -> Seat | None:
        agent = same_name("agent_name", payload["agent_name"])
        return Seat.objects.filter(agent, active=True, user_id=payload["user_id"]).first()


class EndSeat(Amendment):
    kind = "seat_end"
    operator_route = gettext_lazy("An operator can end a seat with `axis-console end_seat`.")
    target_collection = "council_seat"

    def target(self, payload: Payload) -> str:
        return str(payload["name"])

    def recused(self, payload: Payload) -> str:
        return str(payload["person"])

    def title(self, payload: Payload) -> str:
        return _("End the seat %(name)s") % payload

    def snapshot(self, payload: Payload) -> Any:
        return Seat.objects.filter(name=payload["name"]).values("active").first()

    def check(self, payload: Payload) -> None:
        if not Seat.objects.filter(name=payload["name"], active=True).exists():
            raise Refusal(_("The seat “%(name)s” has already ended.") % payload)

    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        Seat.objects.filter(name=payload["name"]).update(active=False)

    def describe(self, payload: Payload, before: Any) -> Description:
        warnings = [_("Votes that this seat has cast on open requests stop counting.")]
        for policy in QuorumPolicy.objects.order_by("pk"):
            if missing := constitution.missing_voters(policy, without=payload["person"]):
                warnings.append(
                    _("Without it, requests of the risk level “%(risk)s” lack %(who)s.")
                    % {"risk": policy, "who": missing}
                )
        return Description(
            question=_("End the seat “%(name)s”, held by %(holder)s?") % payload,
            differences=[Difference(label_of(Seat, "active"), True, False)],
            entities_touched=0,
            irreversible=[_("An ended seat stays ended. Its holder can be given a new one.")],
            warnings=warnings,
            target_url=reverse("admin:seats"),
        )


def _check_name(seat: Seat) -> None:
    name = seat.name.lower()
    if (PRESIDENT_WORD in name) != (seat.kind == Seat.Kind.PRESIDENT):
        why = _("A president's seat has the word “%(word)s” in its name, and no other seat does.")
        raise Refusal(why % {"word": PRESIDENT_WORD}, field="name")
    if not name.isprintable():
        raise Refusal(_("A seat's name is one line of visible text."), field="name")
    if Seat.objects.filter(same_name("name", seat.name)).exists():
        raise Refusal(_("Another seat has this name."), field="name")
    # A vote cast under an account's name is read as that person's.
    if User.objects.filter(same_name("username", name.removeprefix("user:"))).exclude(pk=seat.user_id or 0).exists():
        raise Refusal(_("That is another person's name."), field="name")
