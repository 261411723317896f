from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.council.changes.base import Amendment, label_of, validate
from governance.council.kinds import Description, Difference, Payload
from governance.council.models import RemovalPolicy
from governance.council.selectors.constitution import removal_limit


class EditRemovalPolicy(Amendment):
    kind = "removal_policy_edit"
    target_collection = "council_removalpolicy"

    def target(self, payload: Payload) -> str:
        return "labels_a_day"

    def title(self, payload: Payload) -> str:
        return _("Change how many labels a reviewer may remove alone")

    def snapshot(self, payload: Payload) -> Any:
        return {"labels_a_day": removal_limit()}

    def check(self, payload: Payload) -> None:
        if payload == self.snapshot(payload):
            raise Refusal(_("That is the policy already."))
        validate(RemovalPolicy(pk=1, **payload))

    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        RemovalPolicy(pk=1, **payload).save()

    def describe(self, payload: Payload, before: Any) -> Description:
        label = label_of(RemovalPolicy, "labels_a_day")
        return Description(
            question=_("Change how many of other programs' labels a reviewer may remove without the council?"),
            differences=[Difference(label, before["labels_a_day"], payload["labels_a_day"])],
            entities_touched=0,
            target_url=reverse("admin:policies"),
        )
