"""Whether an axis may take some values, or become active. These only read."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.host.selectors.births import check_codes_free
from governance.registry import columns, facets
from governance.registry.choices import AssignmentStore, Kind, Lifecycle, NodeKind
from governance.registry.models import COLLECTION, Axis
from governance.registry.selectors import limits, lookup, owners, references, usage

CODE = re.compile(r"\w[\w.-]{0,99}")
LIMITS = {"cardinality", "max_labels_per_entity"}
OWNER = {"owner_scope_ref", "owner_governance_ref"}
VOCABULARY = {"axis_kind", "vocabulary_source"}


def check_code(code: str, field: str) -> None:
    if not CODE.fullmatch(code):
        raise Refusal(
            _("A code has up to 100 letters, digits, dots, hyphens and underscores, unlike “%(code)s”.")
            % {"code": code[:120]},
            field=field,
        )


def cleaned(model: type[Model], values: Mapping[str, Any], allowed: Collection[str]) -> dict[str, Any]:
    """`values` as their columns hold them."""
    clean = {}
    for name, value in values.items():
        if name not in allowed:
            raise Refusal(_("%(column)s cannot be edited.") % {"column": name})
        field: Any = model._meta.get_field(name)
        if columns.is_blank(value) and field.blank:
            clean[name] = None if field.null else ""
            continue
        try:
            clean[name] = field.clean(value, None)
        except ValidationError as error:
            raise Refusal(f"{columns.label(model, name)}: {' '.join(error.messages)}", field=name) from error
    return clean


def check_edit(axis: Axis, values: Mapping[str, Any]) -> None:
    """Judges only what `values` change, so that an old mistake never blocks an unrelated edit."""
    after, names = facets.edited(axis, values), set(values)
    if axis.lifecycle_status == Lifecycle.RETIRE and names - set(columns.FREE):
        raise Refusal(_("Only the name and notes of a retired axis can change."))
    references.check(after, values)
    if "governance_class" in names and after.governance_class not in after.classes:
        raise Refusal(_("Only its lifecycle makes an axis official or a candidate."), field="governance_class")
    if names & {"axis_kind", "assignment_store", "node_kind"}:
        _check_storage(after)
    if names & VOCABULARY and usage.zone_counts([axis.pk])[axis.pk].total():
        raise Refusal(
            _("Candidates or labels rest on this axis, so its kind and vocabulary cannot change. Register a new axis."),
            field=min(names & VOCABULARY),
        )
    if not axis.is_draft:
        _check_present(after, names)
        if names & OWNER:
            _check_owner(after)
        if names & VOCABULARY:
            _check_facet(after)
    if names & LIMITS and not axis._state.adding:
        limits.check_room(after, axis.label_limit)


def check_activation(axis: Axis) -> None:
    needed = ("owner_scope_ref", "coverage_rule_ref")
    _check_present(axis, needed)
    _check_owner(axis)
    references.check(axis, ["coverage_rule_ref", "vocabulary_source"] if axis.facet_code else ["coverage_rule_ref"])
    check_codes_free(COLLECTION, [axis.pk])
    _check_facet(axis)


def _check_present(axis: Axis, names: Collection[str]) -> None:
    if "owner_scope_ref" in names and not axis.owner_scope_ref:
        raise Refusal(_("An active axis needs an owner."), field="owner_scope_ref")
    if "coverage_rule_ref" in names and not axis.coverage_rule_ref:
        raise Refusal(_("An active axis needs a coverage rule."), field="coverage_rule_ref")


def _check_owner(axis: Axis) -> None:
    if owners.accountable(axis):
        return
    references.check(axis, ["owner_scope_ref"])
    raise Refusal(
        _("The scope %(scope)s has no default owner. Choose a governing body.") % {"scope": axis.owner_scope_ref},
        field="owner_governance_ref",
    )


def _check_storage(axis: Axis) -> None:
    if axis.is_reviewed != (axis.assignment_store == AssignmentStore.ASSIGNMENTS):
        raise Refusal(
            _("An axis that needs review keeps its labels in the review records, and no other does."),
            field="assignment_store",
        )
    if axis.is_reviewed and axis.node_kind != NodeKind.TAXONOMY:
        raise Refusal(_("An axis that needs review lists the topics of a facet."), field="node_kind")


def _check_facet(axis: Axis) -> None:
    facet = lookup.facet_of(axis)
    if axis.is_reviewed and facet is None:
        raise Refusal(_("A reviewed axis needs a facet to hold its topics."), field="vocabulary_source")
    if rival := lookup.axes_sharing_facet(axis).filter(axis_kind=Kind.UNCERTAIN).first():
        raise Refusal(
            _("The active axis %(axis)s already reviews facet %(facet)s.")
            % {"axis": rival.pk, "facet": axis.facet_code},
            field="vocabulary_source",
        )
    if facet:
        limits.check_room(axis, facets.limit_of(facet))
