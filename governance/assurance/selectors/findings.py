"""The names of what findings are about."""

from collections.abc import Sequence
from typing import Any

from governance.assurance import detectors
from governance.assurance.models import DetectorState
from governance.host.models import Node
from governance.host.selectors import entities
from governance.registry.models import Axis


def describe(rows: Sequence[Any]) -> None:
    """Gives findings the names of what they are about."""
    described = entities.describe((row.entity_collection or "", row.entity_code) for row in rows if row.entity_code)
    topics = Node.objects.in_bulk({row.node_code for row in rows} - {None}, field_name="code")
    axes = Axis.objects.in_bulk({row.axis_code for row in rows} - {None})
    ran_at = dict(DetectorState.objects.values_list("name", "ran_at"))
    for row in rows:
        row.kind = detectors.named(row.detector)
        row.entity = described.get((row.entity_collection or "", row.entity_code))
        row.topic, row.axis = topics.get(row.node_code), axes.get(row.axis_code)
        row.seen = row.last_seen or ran_at.get(row.detector)
