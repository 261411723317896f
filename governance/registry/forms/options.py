"""The choices that the axis form draws from the database."""

from typing import Any

from django.utils.translation import gettext as _

from governance.host.models import Collection, Facet
from governance.registry.choices import Kind, Lifecycle
from governance.registry.models import VOCABULARY_PREFIX, Axis, CoverageRule
from governance.registry.selectors import issue_types, owners, references
from governance.ui.content import exact

Choices = list[tuple[Any, Any]]


def drawn(name: str) -> Choices | None:
    """None where the column is free text."""
    match name:
        case "vocabulary_source":
            return _vocabularies()
        case "coverage_rule_ref":
            rules = CoverageRule.objects.order_by("name")
            return [(rule.pk, f"{rule.name} ({exact(rule.confidence_threshold)})") for rule in rules]
        case "owner_scope_ref" if scopes := owners.scopes():
            return [(scope, f"{scope}: {owners.name_of(owner)}" if owner else scope) for scope, owner in scopes.items()]
        case "owner_scope_ref":
            return listed_owners()
        case "owner_governance_ref" if owners.scopes():
            return listed_owners()
        case "issue_path_ref" if (types := issue_types.known()) is not None:
            inactive = _("%(type)s (not active)")
            return [(name, name if each.active else inactive % {"type": name}) for name, each in types.items()]
        case "child_grouping_policy_ref" if (policies := references.grouping_policies()) is not None:
            return [(policy, policy.removeprefix(references.GROUPING_PREFIX)) for policy in policies]
    return None


def listed_owners() -> Choices | None:
    listed = owners.active_owners()
    return None if listed is None else [(owner.code, f"{owner.name} ({owner.code})") for owner in listed]


def _vocabularies() -> Choices:
    reviewing = Axis.objects.filter(axis_kind=Kind.UNCERTAIN, lifecycle_status=Lifecycle.ACTIVE)
    reviewers = {axis.facet_code: axis.pk for axis in reviewing}
    facets = []
    for facet in Facet.objects.order_by("sort", "code"):
        text = _("%(name)s (%(code)s, reviewed by %(axis)s)") if facet.code in reviewers else "%(name)s (%(code)s)"
        names = {"name": facet.name, "code": facet.code, "axis": reviewers.get(facet.code)}
        facets.append((VOCABULARY_PREFIX + facet.code, text % names))
    tables = Collection.objects.order_by("collection_name").values_list("collection_name", "collection_name")
    return [(_("Facets"), facets), (_("Collections"), list(tables)), (references.COMPUTED, _("Computed"))]
