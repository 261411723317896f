"""Activating, deprecating and retiring an axis. Each payload is just `axis_code`."""

from typing import Any, ClassVar

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop, ngettext

from governance.audit.services import births
from governance.core.errors import Refusal
from governance.council.actions import Action
from governance.council.kinds import Description, Difference, Payload
from governance.host.models import Request
from governance.registry import columns
from governance.registry.changes.base import AxisChange, facet_warnings, named, rule_differences
from governance.registry.changes.owners import owner_warnings
from governance.registry.choices import CHOSEN_CLASSES, GovernanceClass, Lifecycle
from governance.registry.models import COLLECTION, Axis
from governance.registry.selectors import lookup, usage, validation
from governance.registry.services import facet_limits, ownership
from governance.ui.links import url_of


class Step(AxisChange):
    starts: ClassVar[set[str]]
    ends: ClassVar[str]
    headline: ClassVar[Any]
    question: ClassVar[Any]

    def title(self, payload: Payload) -> str:
        return self.headline % {"code": self.named_axis(payload)}

    def check(self, payload: Payload) -> None:
        axis = self.axis(payload)
        if axis.lifecycle_status not in self.starts:
            raise Refusal(
                _("Axis %(code)s cannot go from “%(now)s” to “%(next)s” by a council request.")
                % {"code": axis.pk, "now": axis.get_lifecycle_status_display(), "next": Lifecycle(self.ends).label}
            )

    def apply(self, payload: Payload, request: Request) -> None:
        Axis.objects.filter(pk=payload["axis_code"]).update(lifecycle_status=self.ends)

    def describe(self, payload: Payload, before: Any) -> Description:
        axis = self.axis(payload)
        return Description(
            question=self.question % named(axis),
            differences=self.differences(before),
            entities_touched=usage.entities_on([axis]),
            irreversible=self.irreversible(before),
            warnings=self.warnings(axis),
            target_url=url_of("axis", axis.pk),
        )

    def differences(self, before: Payload) -> list[Difference]:
        return columns.differences(Axis, before, {"lifecycle_status": self.ends})

    def irreversible(self, before: Payload) -> list[str]:
        return []

    def warnings(self, axis: Axis) -> list[str]:
        kept = [_("Its labels and topics stay as they are.")]
        if not (waiting := usage.zone_counts([axis.pk])[axis.pk]["candidate"]):
            return kept
        stranded = ngettext(
            "%(n)d waiting candidate can no longer be approved.",
            "%(n)d waiting candidates can no longer be approved.",
            waiting,
        )
        return [stranded % {"n": waiting}, *kept]


def _class_once_active(held: str | None) -> str:
    return held if held in CHOSEN_CLASSES else GovernanceClass.OFFICIAL


class ActivateAxis(Step):
    kind = "register_axis"
    action = Action("register_axis", "high", gettext_noop("Make an axis active and official"))
    starts = {Lifecycle.BIRTH, Lifecycle.REGISTER, Lifecycle.DEPRECATE}
    ends = Lifecycle.ACTIVE
    headline = gettext_lazy("Activate axis %(code)s")
    question = gettext_lazy("Make “%(name)s” (%(code)s) an active, official axis?")

    def rule_adopted(self, axis: Axis, payload: Payload) -> str | None:
        return axis.coverage_rule_ref

    def check(self, payload: Payload) -> None:
        super().check(payload)
        validation.check_activation(self.axis(payload))

    def apply(self, payload: Payload, request: Request) -> None:
        Axis.objects.filter(pk=payload["axis_code"]).update(
            lifecycle_status=self.ends,
            governance_class=_class_once_active(self.axis(payload).governance_class),
            approval_ref=request.code,
        )
        births.ensure_born(COLLECTION, [payload["axis_code"]])
        facet_limits.copy_to_facet(self.axis(payload))
        ownership.record_axis(self.axis(payload))

    def differences(self, before: Payload) -> list[Difference]:
        official = {"lifecycle_status": self.ends, "governance_class": _class_once_active(before["governance_class"])}
        if official["governance_class"] == GovernanceClass.OFFICIAL:
            del official["governance_class"]  # "Active" says as much.
        adopted = [
            Difference(columns.label(Axis, name), None, columns.readable(Axis, name, before[name]))
            for name in columns.EDITABLE
            # A maximum of 0 is left out: beside "One label", its "No limit" would mislead.
            if name != "governance_class" and before.get(name) not in (None, "", 0)
        ]
        return [*columns.differences(Axis, before, official), *adopted, *rule_differences(None, before.get("rule"))]

    def irreversible(self, before: Payload) -> list[str]:
        if before["lifecycle_status"] == Lifecycle.DEPRECATE:
            return []
        return [_("The axis's code is taken for good, even if the axis is retired later.")]

    def warnings(self, axis: Axis) -> list[str]:
        shared = _("The axis %(axis)s stays active on the same facet. Retire it if this one replaces it.")
        return [
            *(shared % {"axis": other.pk} for other in lookup.axes_sharing_facet(axis)),
            *facet_warnings(axis),
            *owner_warnings(axis),
        ]


class DeprecateAxis(Step):
    kind = "deprecate_axis"
    action = Action("deprecate_axis", "medium", gettext_noop("Stop approving labels on an axis"))
    starts = {Lifecycle.ACTIVE}
    ends = Lifecycle.DEPRECATE
    headline = gettext_lazy("Deprecate axis %(code)s")
    question = gettext_lazy("Deprecate “%(name)s” (%(code)s), so that nothing more is approved on it?")


class RetireAxis(Step):
    kind = "retire_axis"
    action = Action("retire_axis", "high", gettext_noop("Retire an axis for good"))
    starts = {Lifecycle.ACTIVE, Lifecycle.DEPRECATE}
    ends = Lifecycle.RETIRE
    headline = gettext_lazy("Retire axis %(code)s")
    question = gettext_lazy("Retire “%(name)s” (%(code)s) for good?")

    def irreversible(self, before: Payload) -> list[str]:
        return [_("A retired axis never becomes active again, and its code cannot be used again.")]
