"""The repairs of labels that take more than one reviewer's vote."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.assurance.selectors import removals
from governance.assurance.selectors.plans import EFFECTS, REMOVE_HOST_LABELS, REPAIR, Action, Plan, plan
from governance.assurance.services import repairs
from governance.core.errors import Stale
from governance.core.roles import Capability
from governance.council import actions, kinds
from governance.council.kinds import Description, Difference, Payload
from governance.council.models import QuorumPolicy
from governance.host.models import Request


def payload_of(planned: Plan, writers: list[dict[str, Any]]) -> Payload:
    listed = planned.items[: repairs.LISTED]
    return {
        "repair": planned.action.value,
        "axis_code": repairs.about(planned)["axis_code"],
        "findings": planned.ids,
        "entities": len({item.entity_code for item in planned.items}),
        "labels": [{"entity_code": item.entity_code, "label_code": item.node_code} for item in listed],
        "writers": writers[: removals.MOST_WRITERS],
    }


class RepairLabels(kinds.Change):
    kind = removals.REPAIR_KIND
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
            text = ngettext(
                "Remove %(count)d label with no approval", "Remove %(count)d labels with no approval", count
            )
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
        question = (
            _("Restore missing labels (%(count)d)?") if restoring else _("Remove labels with no approval (%(count)d)?")
        )
        return Description(
            question=question % count,
            differences=[
                Difference(row["entity_code"], *((None, row["label_code"]) if restoring else (row["label_code"], None)))
                for row in payload["labels"]
            ],
            entities_touched=payload["entities"],
            warnings=[*removals.in_words(payload.get("writers", [])), str(EFFECTS[action])],
        )

    def _plan(self, payload: Payload) -> Plan:
        return plan(Action(payload["repair"]), payload["findings"])


class RemoveHostLabels(RepairLabels):
    """More of other programs' labels than the removal policy lets one reviewer remove."""

    kind = removals.HOST_REMOVAL_KIND
    action = REMOVE_HOST_LABELS

    def quorum(self, policy: QuorumPolicy, recused: str) -> QuorumPolicy:
        """Never less than a smaller removal needs."""
        smaller = actions.policy_for(REPAIR.code)
        return policy if actions.rank(policy.risk_level) >= actions.rank(smaller.risk_level) else smaller


class PutBackLabels(kinds.Change):
    """Payload: the removal's audit `event` and `request`, the history `entries` to put back, and the first `labels`."""

    kind = removals.PUT_BACK_KIND
    action = REPAIR
    target_collection = "entity_labels"
    filed_by = Capability.DECIDE

    def target(self, payload: Payload) -> str:
        return str(payload["request"])

    def title(self, payload: Payload) -> str:
        count = len(payload["entries"])
        text = ngettext("Put back %(count)d removed label", "Put back %(count)d removed labels", count)
        return text % {"count": count}

    def lock(self, payload: Payload) -> None:
        repairs.lock_removed(payload["event"])

    def snapshot(self, payload: Payload) -> Any:
        return {}

    def check(self, payload: Payload) -> None:
        blockers = {row["history_id"]: row["blocker"] for row in removals.put_back_verdicts(payload["event"])}
        if blocker := next(filter(None, map(blockers.get, payload["entries"])), None):
            raise Stale(removals.put_back_blockers()[blocker])

    def apply(self, payload: Payload, request: Request) -> None:
        repairs.put_back(payload["entries"])

    def describe(self, payload: Payload, before: Any) -> Description:
        return Description(
            question=_("Put back the labels that request %(request)s removed?") % payload,
            differences=[Difference(row["entity_code"], None, row["label_code"]) for row in payload["labels"]],
            entities_touched=payload["entities"],
        )
