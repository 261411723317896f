from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.council import actions
from governance.council.changes.base import Amendment, label_of, validate
from governance.council.kinds import Description, Difference, Payload
from governance.council.models import QuorumPolicy
from governance.council.selectors import constitution
from governance.host.models import ActionType
from governance.host.models.requests import Risk

POLICY_FIELDS = ("needs_president", "other_seats", "counts_ai", "expires_after_days")


class EditPolicy(Amendment):
    kind = "policy_edit"
    target_collection = "council_quorumpolicy"

    def target(self, payload: Payload) -> str:
        return str(payload["risk_level"])

    def title(self, payload: Payload) -> str:
        return _("Change the quorum policy for %(risk)s risk") % {"risk": Risk(payload["risk_level"]).label.lower()}

    def snapshot(self, payload: Payload) -> Any:
        return QuorumPolicy.objects.filter(pk=payload["risk_level"]).values(*POLICY_FIELDS).first()

    def check(self, payload: Payload) -> None:
        if self.snapshot(payload) == {name: payload[name] for name in POLICY_FIELDS}:
            raise Refusal(_("That is the policy already."))
        validate(QuorumPolicy(**payload))

    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        QuorumPolicy(**payload).save()

    def describe(self, payload: Payload, before: Any) -> Description:
        codes = ActionType.objects.filter(pk__in=actions.ACTIONS, risk_level=payload["risk_level"]).order_by("pk")
        warnings = (
            [_("It governs these actions: %(actions)s.") % {"actions": ", ".join(map(str, codes))}] if codes else []
        )
        if missing := constitution.missing_voters(QuorumPolicy(**payload)):
            warnings.append(_("Today's seats cannot meet this policy. They lack %(who)s.") % {"who": missing})
        return Description(
            question=_("Change the quorum policy for the risk level “%(risk)s”?")
            % {"risk": Risk(payload["risk_level"]).label},
            differences=[
                Difference(label_of(QuorumPolicy, name), (before or {}).get(name), payload[name])
                for name in POLICY_FIELDS
                if (before or {}).get(name) != payload[name]
            ],
            entities_touched=0,
            warnings=warnings,
            target_url=reverse("admin:policies"),
        )
