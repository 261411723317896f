"""A repair of labels goes to the council where the quorum policy asks for more than one reviewer."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.assurance.selectors.plans import EFFECTS, REPAIR, Action, Plan, plan
from governance.assurance.services import repairs
from governance.core.errors import Stale
from governance.core.roles import Capability
from governance.council import kinds
from governance.council.kinds import Description, Difference, Payload
from governance.host.models import Request


def payload_of(planned: Plan) -> Payload:
    listed = planned.items[: repairs.LISTED]
    return {
        "repair": planned.action.value,
        "axis_code": repairs.about(planned)["axis_code"],
        "findings": planned.ids,
        "entities": len({item.entity_code for item in planned.items}),
        "labels": [{"entity_code": item.entity_code, "label_code": item.node_code} for item in listed],
    }


class RepairLabels(kinds.Change):
    kind = "label_repair"
    action = REPAIR
    target_collection = "entity_labels"
    filed_by = Capability.DECIDE

    def target(self, payload: Payload) -> str:
        return str(payload["labels"][0]["entity_code"] if payload["entities"] == 1 else self.target_collection)

    def title(self, payload: Payload) -> str:
        count = len(payload["findings"])
        if payload["repair"] == Action.RESTORE:
            text = ngettext("Restore %(count)d missing label", "Restore %(count)d missing labels", count)
        else:
            text = ngettext("Remove %(count)d orphan label", "Remove %(count)d orphan labels", count)
        return text % {"count": count}

    def lock(self, payload: Payload) -> None:
        repairs.lock(Action(payload["repair"]), payload["findings"])

    def snapshot(self, payload: Payload) -> Any:
        return {"digest": self._plan(payload).token}

    def check(self, payload: Payload) -> None:
        if blockers := self._plan(payload).blockers:
            raise Stale(blockers[0][0])

    def apply(self, payload: Payload, request: Request) -> None:
        repairs.change_labels(self._plan(payload))

    def describe(self, payload: Payload, before: Any) -> Description:
        action, count = Action(payload["repair"]), {"count": len(payload["findings"])}
        restoring = action == Action.RESTORE
        question = _("Restore missing labels (%(count)d)?") if restoring else _("Remove orphan labels (%(count)d)?")
        return Description(
            question=question % count,
            differences=[
                Difference(row["entity_code"], *((None, row["label_code"]) if restoring else (row["label_code"], None)))
                for row in payload["labels"]
            ],
            entities_touched=payload["entities"],
            warnings=[str(EFFECTS[action])],
        )

    def _plan(self, payload: Payload) -> Plan:
        return plan(Action(payload["repair"]), payload["findings"])
