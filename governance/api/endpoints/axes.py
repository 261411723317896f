from typing import Annotated, Any

import django_filters
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from ninja import Query, Router
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from governance.api import lists
from governance.api.auth import Bearer, Request
from governance.api.errors import responses
from governance.api.inputs import Code, Input, StorableJson, Text
from governance.api.models import Scope
from governance.explorer import selectors, supplied
from governance.explorer.services import adapters
from governance.files.problems import excerpt
from governance.registry import choices
from governance.registry.models import Axis, CoverageRule
from governance.ui.filters import ConsoleFilterSet

router = Router(tags=["Axes and nodes"], auth=Bearer(Scope.READ))


class AxisFilter(ConsoleFilterSet):
    kind = django_filters.ChoiceFilter("axis_kind", label=gettext_lazy("Kind"), choices=choices.Kind.choices)
    status = django_filters.ChoiceFilter(label=gettext_lazy("Status"), choices=choices.Status.choices)


class StoredAxis(BaseModel):
    axis_code: str
    axis_name: str | None
    axis_kind: str = Field(description="Only an `uncertain` axis takes candidates.")
    status: str
    lifecycle_status: str
    cardinality: str
    max_labels_per_entity: int = Field(description="0 is no limit.")
    source_kind: str | None
    facet_code: str | None
    confidence_threshold: float | None = Field(description="A candidate below this is never approved in a batch.")


class NodeQuery(lists.Paging):
    official: bool = Field(False, description="Leave out nodes that are only candidates.")


class Node(BaseModel):
    node_code: str
    label: str | None
    parent_codes: list[str]
    node_status: str | None
    is_candidate: bool
    governance_class: str
    child_count: int
    count_value: int | None = Field(description="Null is unknown, not zero.")
    count_semantics: str
    reliability_label: str
    axis_code: str
    count_status: str = Field(description="`OK`, `ESTIMATED`, `AT_LEAST` or `NO_COUNT`.")
    lifecycle_status: str | None
    governance_status: str = Field(description="`UNGOVERNED_CANDIDATE`, `TAXONOMY_BACKED` or `GOVERNED`.")
    warning_flags: list[str]
    has_children: bool
    child_node_codes: list[str]
    grouping_status: str = Field(description="`NO_COUNT`, `NOT_REQUIRED`, `SATISFIED` or `NEEDS_GROUPING`.")
    final_substrate_ref: str | None
    substrate_available: bool
    drill_action: str = Field(description="`DRILL`, `DRILL_GROUPS`, `NEEDS_GROUPING` or `SHOW_SUBSTRATE`.")
    next_route: str
    owner_blocker: str | None
    related_axes: list[str | None]
    proof_source: str | None


class AdapterNode(Input):
    node_code: Code
    label: Text | None = Field(None, max_length=supplied.TEXTS["label"])
    parent_codes: list[Code] = Field([], max_length=supplied.MOST_PARENTS)
    count_value: int | None = Field(None, ge=0, le=2**53, strict=True)
    status: Text | None = Field(None, max_length=supplied.TEXTS["status"])
    entity_code: Code | None = None
    attributes: Annotated[dict[str, Any], StorableJson] = Field({}, description="Plain values only.")


class Delivery(Input):
    nodes: list[AdapterNode]
    replaces: Text | None = Field(
        None,
        description="The last receipt's digest, or empty for none. A late retry then cannot undo a newer delivery.",
    )


class Receipt(BaseModel):
    node_count: int
    digest: str
    changed: bool


def _described(axes: list[Axis]) -> list[dict[str, Any]]:
    thresholds = dict(CoverageRule.objects.values_list("code", "confidence_threshold"))
    return [
        vars(axis) | {"facet_code": axis.facet_code, "confidence_threshold": thresholds.get(axis.coverage_rule_ref)}
        for axis in axes
    ]


@router.get("/axes", response=responses(lists.Page[StoredAxis]), openapi_extra=lists.documented(AxisFilter))
def list_axes(request: Request, paging: Query[lists.Paging]) -> dict[str, Any]:
    """The registry, in order of code."""
    axes, cursor = lists.page(request, paging, AxisFilter, Axis.objects.all(), ("axis_code",))
    return {"items": _described(axes), "next": cursor}


@router.get("/axes/{axis_code}", response=responses(StoredAxis, 404))
def get_axis(request: Request, axis_code: str) -> dict[str, Any]:
    """One row of the registry."""
    for axis in _described(list(Axis.objects.filter(pk=axis_code))):
        return axis
    raise HttpError(404, _("There is no axis %(axis)s.") % {"axis": excerpt(axis_code)})


@router.get("/axes/{axis_code}/nodes", response=responses(lists.Page[Node], 404, 409))
def list_nodes(request: Request, axis_code: str, query: Query[NodeQuery]) -> dict[str, Any]:
    """The axis's nodes in order of code, whatever their source. A source that cannot be read gives 409."""
    lists.refuse_unknown(request, *NodeQuery.model_fields)
    found = selectors.axis_nodes(axis_code=axis_code, **vars(query))
    nodes = [
        node | {"grouping_status": node["host_grouping_status"], "drill_action": node["host_drill_action"]}
        for node in found.nodes
    ]
    return {"items": nodes, "next": found.next}


@router.put("/axes/{axis_code}/nodes", auth=Bearer(Scope.NODES), response=responses(Receipt, 400, 404, 409, 413))
def supply_nodes(request: Request, axis_code: str, delivery: Delivery) -> dict[str, Any]:
    """Replaces all the nodes of a HOST_ADAPTER axis whose `node_source` is the token's agent."""
    nodes = map(vars, delivery.nodes)
    return vars(
        adapters.supply_nodes(actor=request.auth.agent, axis_code=axis_code, nodes=nodes, replaces=delivery.replaces)
    )
