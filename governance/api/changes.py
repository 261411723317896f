"""The council's consent to a token that votes. Without it, whoever can make tokens could take any AI seat."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from governance.api.models import State, Token
from governance.core.errors import Refusal
from governance.council.changes.base import Amendment
from governance.council.kinds import Description, Difference, Payload
from governance.council.models import Seat


def payload_for(token: Token, seat: Seat) -> Payload:
    return {
        "token_id": token.pk,
        "prefix": token.prefix,
        "agent_name": token.agent_name,
        "made_by": token.created_by,
        "expires_on": token.expires_at.date().isoformat(),
        "seat_id": seat.pk,
        "seat": seat.name,
        "person": seat.person,
    }


class Consent(Amendment):
    kind = "token_vote"
    target_collection = "api_token"

    def target(self, payload: Payload) -> str:
        return str(payload["prefix"])

    def recused(self, payload: Payload) -> str:
        return str(payload["person"])

    def title(self, payload: Payload) -> str:
        return _("Let a token made by %(made_by)s vote from the seat %(seat)s") % payload

    def snapshot(self, payload: Payload) -> Any:
        return Token.objects.filter(pk=payload["token_id"]).values("prefix", "agent_name", "seat_id").first()

    def check(self, payload: Payload) -> None:
        token = Token.objects.filter(pk=payload["token_id"]).first()
        if token is None or token.state != State.ACTIVE:
            raise Refusal(_("The token has expired or been revoked."))
        if not Seat.objects.filter(pk=payload["seat_id"], active=True).exists():
            raise Refusal(_("The seat “%(seat)s” has ended.") % payload)

    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        Token.objects.filter(pk=payload["token_id"]).update(seat_id=payload["seat_id"])

    def describe(self, payload: Payload, before: Any) -> Description:
        return Description(
            question=_("Let this token cast the votes of the AI seat “%(seat)s”?") % payload,
            differences=[
                Difference(_("Token"), None, f"{payload['prefix']}…"),
                Difference(_("Agent"), None, payload["agent_name"]),
                Difference(_("Expires"), None, payload["expires_on"]),
            ],
            entities_touched=0,
            warnings=[
                _(
                    "%(made_by)s made this token and has seen its secret, so could vote with it."
                    " It will have no vote on requests that %(made_by)s files."
                )
                % payload
            ],
            target_url=reverse("admin:api_token_change", args=[payload["token_id"]]),
        )
