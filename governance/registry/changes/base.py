from typing import Any

from django.utils.translation import gettext as _

from governance.council.kinds import Change, Difference, Payload
from governance.registry import columns
from governance.registry.models import COLLECTION, Axis, CoverageRule
from governance.registry.selectors import lookup
from governance.registry.selectors.lookup import find_axis
from governance.registry.services.locking import lock_axis


class AxisChange(Change):
    """Its payload has `axis_code`. A new name or new notes do not make its request stale."""

    target_collection = COLLECTION
    may_pass_alone = True

    def target(self, payload: Payload) -> str:
        return payload["axis_code"]

    def axis(self, payload: Payload) -> Axis:
        return find_axis(payload["axis_code"])

    def named_axis(self, payload: Payload) -> str:
        """For a title: its name, and then its code."""
        code = payload["axis_code"]
        name = lookup.name_of(code)
        return code if name == code else f"{name} ({code})"

    def lock(self, payload: Payload) -> None:
        lock_axis(payload["axis_code"])

    def snapshot(self, payload: Payload) -> Any:
        axis = self.axis(payload)
        state = {name: getattr(axis, name) for name in columns.GOVERNED}
        # A rule that no active axis uses is edited freely, so the council votes on its values too.
        if code := self.rule_adopted(axis, payload):
            state["rule"] = CoverageRule.objects.filter(pk=code).values(*columns.RULE_COLUMNS[1:]).first()
        return state

    def upgrade_snapshot(self, filed: Any) -> Any:
        return filed | {"rule": columns.RULE_AT_FIRST_RELEASE | filed["rule"]} if filed.get("rule") else filed

    def rule_adopted(self, axis: Axis, payload: Payload) -> str | None:
        return None


def named(axis: Axis) -> dict[str, str]:
    return {"name": str(axis), "code": axis.pk}


def rule_differences(earlier_code: str | None, adopted: dict[str, Any] | None) -> list[Difference]:
    earlier = CoverageRule.objects.filter(pk=earlier_code or "").values().first()
    return columns.differences(CoverageRule, earlier or {}, adopted or {})


def facet_warnings(axis: Axis) -> list[str]:
    if facet := lookup.outdated_facet(axis):
        return [_("The host's facet %(facet)s takes the same limits on labels.") % {"facet": facet.code}]
    return []
