"""An entity's labels by axis, and its candidates that are still open."""

from collections import defaultdict
from dataclasses import dataclass

from governance.host.models import Birth, Label, LabelRule, Node
from governance.registry.models import Axis
from governance.review.models.assignment import ACTIVE, Assignment, Zone
from governance.topics.selectors import vocabulary

MOST_LABELS = 200
MOST_CANDIDATES = 50


@dataclass(frozen=True)
class HeldLabel:
    """`node` is None if the label names no topic, and `approval` if no review backs it."""

    label: Label
    node: Node | None
    approval: Assignment | None
    rule: LabelRule | None


@dataclass(frozen=True)
class Labels:
    """Labels whose facet has no axis come last, under None."""

    by_axis: list[tuple[Axis | None, list[HeldLabel]]]
    more: bool


def held_by(birth: Birth) -> Labels:
    labels = list(Label.objects.filter(entity_code=birth.entity_code).order_by("label_code")[: MOST_LABELS + 1])
    codes = [label.label_code for label in labels]
    nodes = Node.objects.select_related("facet").in_bulk(codes, field_name="code")
    rules = LabelRule.objects.in_bulk([label.rule_id for label in labels if label.rule_id])
    # Not filtered by zone: after a first large batch, old statistics would send the planner down that index.
    assignments = Assignment.objects.filter(ACTIVE, entity_code=birth.entity_code, node__in=codes)
    approvals = {row.node_id: row for row in assignments if row.zone == Zone.APPROVED}
    axes = vocabulary.axes_by_facet() if labels else {}
    groups = defaultdict(list)
    for label in labels[:MOST_LABELS]:
        node = nodes.get(label.label_code)
        held = HeldLabel(label, node, approvals.get(label.label_code), rules.get(label.rule_id))
        groups[axes.get(node.facet.code) if node else None].append(held)
    ordered = sorted(groups.items(), key=lambda group: (group[0] is None, str(group[0])))
    return Labels(ordered, len(labels) > MOST_LABELS)


def open_candidates(birth: Birth) -> list[Assignment]:
    """One more than `MOST_CANDIDATES` at most, so that the page can tell that there are others."""
    rows = Assignment.objects.filter(ACTIVE, entity_code=birth.entity_code).exclude(zone=Zone.APPROVED)
    return list(rows.select_related("axis", "node").order_by("zone", "-queue_rank", "pk")[: MOST_CANDIDATES + 1])
