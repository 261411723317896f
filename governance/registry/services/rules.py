"""Adds and edits coverage rules."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.lookups import same_name
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.services import propose
from governance.registry import changes, columns
from governance.registry.models import CoverageRule, ReturnsWhen
from governance.registry.selectors import usage, validation
from governance.registry.services.locking import lock_registry, lock_rule
from governance.registry.services.outcome import Outcome
from governance.registry.versions import check_version


@service
def create_rule(*, actor: Actor, code: str, values: Mapping[str, Any], reason: str = "") -> CoverageRule:
    require(actor, Capability.ADMINISTER)
    validation.cleaned(CoverageRule, {"code": code}, ["code"])
    blank = dict.fromkeys(columns.RULE_COLUMNS) | {"returns_when": ReturnsWhen.TEXT}
    values = validation.cleaned(CoverageRule, {**blank, **values}, columns.RULE_COLUMNS)
    lock_registry()
    if taken := CoverageRule.objects.filter(same_name("pk", code)).first():
        raise Refusal(_("There is already a coverage rule %(rule)s.") % {"rule": taken.pk}, field="code")
    # Otherwise one admin would set the thresholds of an active axis that names a missing rule.
    if axis := usage.in_force().filter(coverage_rule_ref=code).first():
        raise Refusal(
            _("The axis %(axis)s already names this code. Choose another, and ask the council to adopt it.")
            % {"axis": axis.pk},
            field="code",
        )
    with recording(actor, "coverage_rule.create", reason=reason, subject=code):
        return CoverageRule.objects.create(code=code, **values)


@service
def edit_rule(*, actor: Actor, code: str, version: str, values: Mapping[str, Any], reason: str = "") -> Outcome:
    """Saves a rule that no axis in force uses, and asks the council for any other."""
    require(actor, Capability.ADMINISTER)
    rule = lock_rule(code)
    check_version(rule, version)
    if not (values := columns.changed(rule, validation.cleaned(CoverageRule, values, columns.RULE_COLUMNS))):
        return Outcome()
    if usage.in_force().filter(coverage_rule_ref=code).exists():
        payload = {"rule_code": code, "values": values}
        return Outcome(motion=propose(actor=actor, kind=changes.AmendRule.kind, payload=payload, reason=reason))
    with recording(actor, "coverage_rule.edit", reason=reason, subject=code, details={"columns": sorted(values)}):
        CoverageRule.objects.filter(pk=code).update(**values)
    return Outcome(saved=True)
