"""The columns that an admin edits: their groups, their help, and how their values read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Model
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.council.kinds import Difference
from governance.host.models import Facet
from governance.registry.models import VOCABULARY_PREFIX, Axis, CoverageRule
from governance.registry.selectors import owners


@dataclass(frozen=True)
class Group:
    """`help` has the group's columns in order. An `advanced` group is folded away until it is needed."""

    title: Any
    help: Mapping[str, Any]
    advanced: bool = False


GROUPS = (
    Group(
        _("Identity"),
        {
            "axis_name": _("What reviewers see. It can be changed at any time."),
            "axis_kind": _(
                "Whether people review its labels, or rules decide them. The host says “uncertain” and “deterministic”."
            ),
            "axis_family": _("What the axis classifies by."),
            "scope": _("How widely the axis applies."),
            "domain": _("The subject area that it belongs to."),
            "notes": _("What the axis is for. It can be changed at any time."),
        },
    ),
    Group(
        _("Vocabulary and limits"),
        {
            "vocabulary_source": _(
                "Where its topics come from. A reviewed axis takes them from a facet: a group in the host."
            ),
            "cardinality": _("Whether an entity may have more than one label on this axis."),
            "max_labels_per_entity": _("0 is no limit. Labels from any source count."),
        },
    ),
    Group(
        _("Governance"),
        {
            "owner_scope_ref": _("Who answers for the axis. Needed for activation."),
            "coverage_rule_ref": _("Its thresholds. Needed for activation."),
            "required_reviewers": _("How many people must agree on each candidate."),
            "owner_governance_ref": _("The body that sets its policy, as the host's tools name it."),
            "issue_path_ref": _("The event type under which a scan reports its findings to the host's issue log."),
            "governance_class": _("Synthetic or derived marks an axis made from other data, also once it is active."),
        },
    ),
    Group(
        _("Storage"),
        {
            "node_kind": _("What each topic of this axis stands for."),
            "relation_store": _("Where the links between topics are kept."),
            "assignment_store": _("Where it is recorded that an entity belongs to a topic."),
            "projection_view": _("A database view through which other tools read the axis."),
            "grouping_policy_ref": _("The host's grouping policy for this axis."),
        },
        advanced=True,
    ),
    Group(
        _("Source of topics"),
        {
            "source_kind": _("How the explorer gets the topics."),
            "node_source": _("The table, view or function that holds them. Left empty, it follows the facet."),
            "node_filter": _("A JSON object that picks the source's rows."),
            "derived_from": _("The codes of the axes that this one is made from, with commas between."),
            "relation_source": _("Where a topic's links are read from."),
            "root_rule": _("Which topics are at the top."),
            "child_rule": _("Which topics are under a topic."),
            "lifecycle_field": _("The column that holds a topic's status."),
            "substrate_resolver": _("A database function that says what stands behind a topic."),
        },
        advanced=True,
    ),
    Group(
        _("Presentation"),
        {
            "ui_render_kind": _("How the explorer lays the topics out."),
            "count_semantics": _("Whether the children's counts add up to their parent's."),
            "child_grouping_policy_ref": _("The policy that says when a topic's children are shown in groups."),
            "route_prefix": _("The start of a topic's address in the host's own site."),
            "pivots_ref": _("The host's pivots that count this axis."),
            "reliability_source": _("The detector that says how far its counts can be trusted."),
        },
        advanced=True,
    ),
)
EDITABLE = tuple(name for group in GROUPS for name in group.help)
ADVANCED = {name for group in GROUPS if group.advanced for name in group.help}
FREE = ("axis_name", "notes")
GOVERNED = (*(name for name in EDITABLE if name not in FREE), "lifecycle_status")
RULE_COLUMNS = (
    "name",
    "confidence_threshold",
    "allow_override",
    "stale_after_days",
    "precision_target",
    "returns_when",
)
# How a rule behaved before it had these columns.
RULE_AT_FIRST_RELEASE = {"returns_when": "proposal"}


def is_blank(value: Any) -> bool:
    return value is None or value == ""


def changed(row: Model, values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `values` that differ from the row's. NULL and empty text are one value."""
    held = {name: getattr(row, name) for name in values}
    return {
        name: value
        for name, value in values.items()
        if value != held[name] and not (is_blank(value) and is_blank(held[name]))
    }


def label(model: type[Model], name: str) -> str:
    field: Any = model._meta.get_field(name)
    return str(capfirst(field.verbose_name))


def with_host_name(text: Any, name: str) -> Any:
    """An advanced column is set up beside the host's own tools, so the host's name for it follows the text."""
    return format_html('{} <span class="code">{}</span>', text, name) if name in ADVANCED else text


def _vocabulary(source: str) -> str:
    code = source.removeprefix(VOCABULARY_PREFIX)
    facet = Facet.objects.filter(code=code).first() if code != source else None
    return gettext("The topics of “%(name)s” (%(code)s)") % {"name": facet.name, "code": code} if facet else source


IN_WORDS: dict[str, Callable[[Any], Any]] = {
    "max_labels_per_entity": lambda most: most or gettext("No limit"),
    "vocabulary_source": _vocabulary,
    "owner_scope_ref": owners.name_of,
    "owner_governance_ref": owners.name_of,
    "coverage_rule_ref": lambda code: str(CoverageRule.objects.filter(pk=code).first() or code),
}


def readable(model: type[Model], name: str, value: Any) -> Any:
    """A value, stored or out of a request's JSON, as a person reads it."""
    field: Any = model._meta.get_field(name)
    if is_blank(value):
        return None
    if model is Axis and name in IN_WORDS:
        return IN_WORDS[name](value)
    return str(dict(field.choices).get(value, value)) if field.choices else field.to_python(value)


def differences(model: type[Model], before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Difference]:
    return [
        Difference(label(model, name), readable(model, name, before.get(name)), readable(model, name, after[name]))
        for name in (field.name for field in model._meta.fields)
        if name in after
    ]
