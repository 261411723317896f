from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from governance.core.errors import Refusal
from governance.council.actions import Action
from governance.council.kinds import Description, Payload
from governance.host.models import Request
from governance.registry import columns, facets
from governance.registry.changes.base import AxisChange, facet_warnings, named, rule_differences
from governance.registry.changes.owners import owner_warnings
from governance.registry.models import Axis
from governance.registry.selectors import owners, usage, validation
from governance.registry.services import facet_limits, ownership
from governance.ui.links import url_of


class AmendAxis(AxisChange):
    """Payload: `axis_code`, and `values`, the columns that change."""

    kind = "amend_axis"
    may_lower_quorum = True
    action = Action("amend_axis", "medium", gettext_noop("Change an active axis"))

    def title(self, payload: Payload) -> str:
        names = ", ".join(columns.label(Axis, name).lower() for name in payload["values"])
        return _("Change axis %(code)s: %(columns)s") % {"code": self.named_axis(payload), "columns": names}

    def rule_adopted(self, axis: Axis, payload: Payload) -> str | None:
        return payload["values"].get("coverage_rule_ref")

    def check(self, payload: Payload) -> None:
        axis, values = self.axis(payload), self._values(payload)
        if axis.is_draft:
            raise Refusal(_("A draft axis is edited directly."))
        if not (values := columns.changed(axis, values)):
            raise Refusal(_("This would change nothing."))
        validation.check_edit(axis, values)

    def apply(self, payload: Payload, request: Request) -> None:
        earlier = owners.present_owner(self.axis(payload))
        Axis.objects.filter(pk=payload["axis_code"]).update(**self._values(payload))
        if set(payload["values"]) & validation.OWNER:
            ownership.record_axis(self.axis(payload), earlier)
        if self._reaches_facet(payload):
            facet_limits.copy_to_facet(self.axis(payload))

    def describe(self, payload: Payload, before: Any) -> Description:
        axis, values = self.axis(payload), payload["values"]
        after = facets.edited(axis, values)
        return Description(
            question=_("Change the axis “%(name)s” (%(code)s)?") % named(axis),
            differences=[
                *columns.differences(Axis, before, values),
                *rule_differences(before.get("coverage_rule_ref"), before.get("rule")),
            ],
            entities_touched=usage.entities_on([axis]),
            warnings=[
                *(facet_warnings(after) if self._reaches_facet(payload) else []),
                *(owner_warnings(after) if set(values) & validation.OWNER else []),
            ],
            target_url=url_of("axis", axis.pk),
        )

    def _values(self, payload: Payload) -> dict[str, Any]:
        return validation.cleaned(Axis, payload["values"], set(columns.EDITABLE) - set(columns.FREE))

    def _reaches_facet(self, payload: Payload) -> bool:
        return bool(set(payload["values"]) & {*validation.LIMITS, "vocabulary_source"})
