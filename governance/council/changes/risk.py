from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.council import actions, quorum
from governance.council.changes.base import Amendment, label_of
from governance.council.kinds import Description, Difference, Payload
from governance.council.models import AcceptedRisk, QuorumPolicy
from governance.host.models.requests import Risk


class AcceptRisk(Amendment):
    """Payload: `action_code`, and the lower `risk_level` that the host has given it."""

    kind = "risk_accept"
    operator_route = gettext_lazy("An operator can accept it with `axis-console accept_risk`.")
    target_collection = "council_acceptedrisk"

    def target(self, payload: Payload) -> str:
        return str(payload["action_code"])

    def title(self, payload: Payload) -> str:
        about = {"action": payload["action_code"], "risk": Risk(payload["risk_level"]).label.lower()}
        return _("Accept %(risk)s risk for %(action)s") % about

    def snapshot(self, payload: Payload) -> Any:
        return AcceptedRisk.objects.filter(pk=payload["action_code"]).values("risk_level").first()

    def check(self, payload: Payload) -> None:
        _accepted, on_host = actions.lowered().get(payload["action_code"], (None, None))
        if on_host != payload["risk_level"]:
            raise Refusal(_("The database no longer asks for this risk level, or it has been accepted already."))

    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        AcceptedRisk.objects.filter(pk=payload["action_code"]).update(risk_level=payload["risk_level"])

    def describe(self, payload: Payload, before: Any) -> Description:
        old, new = (QuorumPolicy.objects.get(pk=level["risk_level"]) for level in (before, payload))
        action = actions.ACTIONS.get(payload["action_code"])
        return Description(
            question=_("Accept a lower risk level for “%(action)s”?")
            % {"action": _(action.description) if action else payload["action_code"]},
            differences=[
                Difference(label_of(AcceptedRisk, "risk_level"), str(old), str(new)),
                Difference(_("Needs"), quorum.in_words(old), quorum.in_words(new)),
            ],
            entities_touched=0,
            warnings=[_("Someone lowered this level in the database, outside the console.")],
            target_url=reverse("admin:action_risks"),
        )
