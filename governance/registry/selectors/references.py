"""The registry's soft references: what each may name, and the check that it names something."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal
from governance.host.models import Facet, GroupingPolicy
from governance.host.selectors import catalog
from governance.registry.models import Axis, CoverageRule
from governance.registry.selectors import issue_types, owners

COMPUTED = "computed"
GROUPING_PREFIX = "rp_grouping_policy:"


def grouping_policies() -> list[str] | None:
    if not catalog.has_table("rp_grouping_policy"):
        return None
    return [GROUPING_PREFIX + policy.scope for policy in GroupingPolicy.objects.filter(active=True).order_by("scope")]


def check(axis: Axis, names: Iterable[str]) -> None:
    """Checks only the named columns: a host's own rows may hold prose in the others."""
    for name in names:
        if name in BLOCKERS and getattr(axis, name) and (blocker := BLOCKERS[name](axis)):
            raise Refusal(blocker % {"value": getattr(axis, name)}, field=name)


def _owner(axis: Axis) -> str | None:
    if (scopes := owners.scopes()) is None:
        return None if owners.accountable(axis) else _("There is no active owner %(value)s.")
    if axis.owner_scope_ref in scopes:
        return None
    listed = _("The scopes are: %(scopes)s.") % {"scopes": ", ".join(scopes)}
    return _("There is no active responsibility scope %(value)s.") + " " + listed.replace("%", "%%")


def _governing_body(axis: Axis) -> str | None:
    """It is free text unless it decides who is accountable."""
    if owners.scopes() is None or owners.active_owners() is None or owners.governing_body(axis):
        return None
    return _("There is no active owner %(value)s.")


def _issue_path(axis: Axis) -> str | None:
    types = issue_types.known()
    if types is None or issue_types.named_by(axis, types):
        return None
    return _("There is no governance event type %(value)s.")


def _rule(axis: Axis) -> str | None:
    found = CoverageRule.objects.filter(pk=axis.coverage_rule_ref).exists()
    return None if found else _("There is no coverage rule %(value)s.")


def _vocabulary(axis: Axis) -> str | None:
    if axis.facet_code is not None:
        return None if Facet.objects.filter(code=axis.facet_code).exists() else _("There is no facet %(value)s.")
    if axis.vocabulary_source == COMPUTED or _relation_kind(axis.vocabulary_source):
        return None
    return _("The vocabulary source %(value)s is not a facet, a table or a view.")


def _view(axis: Axis) -> str | None:
    return None if _relation_kind(axis.projection_view) in {"v", "m"} else _("There is no view %(value)s.")


def _grouping(axis: Axis) -> str | None:
    known = grouping_policies()
    if known is None or axis.child_grouping_policy_ref in known:
        return None
    return _("There is no active grouping policy %(value)s.")


def _filter(axis: Axis) -> str | None:
    return None if isinstance(axis.node_filter, dict) else _("The row filter must be a JSON object.")


def _parents(axis: Axis) -> str | None:
    codes = _codes(axis.derived_from)
    if codes != axis.derived_from or len(set(codes)) < len(codes):
        return _("An axis is derived from a list of different axis codes.")
    parents = {code: _codes(value) for code, value in Axis.objects.values_list("pk", "derived_from")}
    if unknown := set(codes) - {*parents, axis.pk}:
        raise Refusal(_("There is no axis %(axis)s.") % {"axis": min(unknown)}, field="derived_from")
    reached = set(codes)
    while further := {parent for code in reached for parent in parents.get(code, [])} - reached:
        reached |= further
    return _("An axis cannot be derived from itself, even through others.") if axis.pk in reached else None


def _codes(value: Any) -> list[str]:
    return [code for code in value if isinstance(code, str)] if isinstance(value, list) else []


def _relation_kind(name: str | None) -> str | None:
    schema, _dot, relation = (name or "").rpartition(".")
    return sql.value(sql.load("registry/relation_kind"), [schema or "public", relation])


BLOCKERS = {
    "owner_scope_ref": _owner,
    "owner_governance_ref": _governing_body,
    "issue_path_ref": _issue_path,
    "coverage_rule_ref": _rule,
    "vocabulary_source": _vocabulary,
    "projection_view": _view,
    "child_grouping_policy_ref": _grouping,
    "node_filter": _filter,
    "derived_from": _parents,
}
