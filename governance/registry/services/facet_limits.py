"""The host's own tools read an axis's limits from its facet, so the facet takes those that the council decided."""

from governance.audit import host_writes
from governance.registry.models import Axis
from governance.registry.selectors import lookup


def copy_to_facet(axis: Axis) -> None:
    if facet := lookup.outdated_facet(axis):
        host_writes.update(facet, cardinality=axis.cardinality, max_labels_per_entity=axis.max_labels_per_entity)
