"""What follows for an axis from its facet and its kind."""

from collections.abc import Mapping
from copy import copy
from typing import Any

from governance.host.models import Facet
from governance.registry import choices
from governance.registry.models import Axis

NODE_TABLE = "taxonomy"


def storage(*, reviewed: bool) -> dict[str, Any]:
    return {
        "assignment_store": choices.AssignmentStore.ASSIGNMENTS if reviewed else choices.AssignmentStore.LABELS,
        "node_kind": choices.NodeKind.TAXONOMY,
        "relation_store": choices.RelationStore.PARENT,
    }


def source(facet_code: str, cardinality: str) -> dict[str, Any]:
    single = cardinality == choices.Cardinality.SINGLE
    return {
        "source_kind": choices.SourceKind.TABLE,
        "node_source": NODE_TABLE,
        "node_filter": {"facet_code": facet_code},
        "ui_render_kind": choices.RenderKind.TREE,
        "count_semantics": choices.CountSemantics.ADDITIVE if single else choices.CountSemantics.NON_ADDITIVE,
    }


def edited(axis: Axis, values: Mapping[str, Any]) -> Axis:
    """An unsaved copy of the axis with these values."""
    after = copy(axis)
    for name, value in values.items():
        setattr(after, name, value)
    return after


def completed(axis: Axis, values: Mapping[str, Any]) -> dict[str, Any]:
    """`values`, and what a new kind or facet implies for the columns that they leave alone."""
    after, implied = edited(axis, values), dict[str, Any]()
    if not {"axis_kind", "vocabulary_source"} & set(values):
        return dict(values)
    if after.facet_code or after.is_reviewed:
        implied |= storage(reviewed=after.is_reviewed)
    elif axis.is_reviewed:
        implied["assignment_store"] = choices.AssignmentStore.INTRINSIC
    if after.facet_code and after.node_source in (None, "", NODE_TABLE):
        fresh = source(after.facet_code, after.cardinality)
        implied |= {name: value for name, value in fresh.items() if not getattr(after, name)}
        if after.facet_code != axis.facet_code and isinstance(axis.node_filter, dict):
            kept = {key: value for key, value in axis.node_filter.items() if key != "facet_id"}
            implied["node_filter"] = kept | fresh["node_filter"]
    return implied | dict(values)


def limit_of(facet: Facet) -> int:
    return 1 if facet.cardinality == choices.Cardinality.SINGLE else max(facet.max_labels_per_entity or 0, 0)
