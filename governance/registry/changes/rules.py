from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from governance.core.errors import Refusal
from governance.council.actions import Action
from governance.council.kinds import Change, Description, Payload
from governance.host.models import Request
from governance.registry import columns
from governance.registry.models import CoverageRule
from governance.registry.selectors import usage, validation
from governance.registry.selectors.lookup import find_rule
from governance.registry.services.locking import lock_rule


class AmendRule(Change):
    """Payload: `rule_code`, and `values`, the columns that change."""

    kind = "amend_coverage_rule"
    action = Action("amend_coverage_rule", "medium", gettext_noop("Change a coverage rule that an active axis uses"))
    target_collection = "governance.registry_coveragerule"
    may_pass_alone = True

    def target(self, payload: Payload) -> str:
        return payload["rule_code"]

    def title(self, payload: Payload) -> str:
        names = ", ".join(columns.label(CoverageRule, name).lower() for name in payload["values"])
        return _("Change coverage rule %(code)s: %(columns)s") % {"code": payload["rule_code"], "columns": names}

    def lock(self, payload: Payload) -> None:
        lock_rule(payload["rule_code"])

    def snapshot(self, payload: Payload) -> Any:
        rule = find_rule(payload["rule_code"])
        return {name: getattr(rule, name) for name in columns.RULE_COLUMNS}

    def upgrade_snapshot(self, filed: Any) -> Any:
        return columns.RULE_AT_FIRST_RELEASE | filed

    def check(self, payload: Payload) -> None:
        if not columns.changed(find_rule(payload["rule_code"]), self._values(payload)):
            raise Refusal(_("This would change nothing."))

    def apply(self, payload: Payload, request: Request) -> None:
        CoverageRule.objects.filter(pk=payload["rule_code"]).update(**self._values(payload))

    def describe(self, payload: Payload, before: Any) -> Description:
        code = payload["rule_code"]
        axes = list(usage.in_force().filter(coverage_rule_ref=code))
        used = _("It applies to these axes: %(axes)s.") % {"axes": ", ".join(axis.pk for axis in axes)}
        return Description(
            question=_("Change the coverage rule “%(name)s” (%(code)s)?") % {"name": before["name"], "code": code},
            differences=columns.differences(CoverageRule, before, payload["values"]),
            entities_touched=usage.entities_on(axes),
            warnings=[used, _("Decisions already made stay as they are.")] if axes else [],
            target_url=reverse("admin:registry_coveragerule_change", args=[code]),
        )

    def _values(self, payload: Payload) -> dict[str, Any]:
        return validation.cleaned(CoverageRule, payload["values"], columns.RULE_COLUMNS)
