"""An information unit's place among the others: its containers and its children."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce, Now

from governance.host.models import Birth, Unit, UnitRelation
from governance.host.selectors import catalog, entities

MOST_CONTAINERS = 200
MOST_RELATIONS = 100
UNORDERED = 2**31 - 1


def unit_of(birth: Birth) -> Unit | None:
    if birth.collection_name != entities.UNITS or not catalog.has_table(entities.UNITS):
        return None
    try:
        return Unit.objects.filter(pk=UUID(birth.entity_code.removeprefix(f"{entities.UNITS}::"))).first()
    except ValueError:
        return Unit.objects.filter(canonical_address=birth.entity_code).first()


def as_entity(unit: Unit) -> entities.Entity:
    title = unit.identity_profile.get("title") if isinstance(unit.identity_profile, dict) else None
    return entities.Entity(entities.UNITS, f"{entities.UNITS}::{unit.pk}", str(title or ""), unit.canonical_address)


@dataclass(frozen=True)
class Relative:
    """`primary` says that this containment is the child's primary one."""

    entity: entities.Entity
    primary: bool
    in_graph: bool = True
    deleted: bool = False


def _in_force() -> QuerySet[UnitRelation]:
    return UnitRelation.objects.filter(Q(valid_time=None) | Q(valid_time__contains=Now()), relation_status="active")


def _containments() -> QuerySet[UnitRelation]:
    return _in_force().filter(relation_type="contains")


def other_relations(unit: Unit) -> list[tuple[entities.Entity, str, entities.Entity]]:
    """Source, type and target of its relations besides containment. One more than `MOST_RELATIONS` at most."""
    found = _in_force().filter(Q(source_unit=unit) | Q(target_unit=unit)).exclude(relation_type="contains")
    rows = found.select_related("source_unit", "target_unit").order_by("relation_type", "pk")[: MOST_RELATIONS + 1]
    return [(as_entity(row.source_unit), row.relation_type, as_entity(row.target_unit)) for row in rows]


def containers(unit: Unit, *, graph: bool) -> list[Relative]:
    """The primary container first. It is shown even if the graph lacks it, or the host has no graph."""
    edges = _containments().filter(target_unit=unit).values_list("source_unit", flat=True)
    keys = set(edges[:MOST_CONTAINERS]) if graph else set()
    primary = unit.parent_or_container_ref
    found = Unit.objects.filter(pk__in={*keys, *filter(None, [primary])}).order_by("canonical_address")
    relatives = [
        Relative(as_entity(row), row.pk == primary, row.pk in keys or not graph, bool(row.deleted_at)) for row in found
    ]
    return sorted(relatives, key=lambda relative: not relative.primary)


def children(unit: Unit, *, graph: bool) -> QuerySet[Any]:
    """Those that the graph says it contains, and those that name it as primary. Page them by `place` and `id`."""
    keys = Unit.objects.filter(parent_or_container_ref=unit.pk).values("pk")
    if graph:
        keys = keys.union(_containments().filter(source_unit=unit).values("target_unit"))
    return Unit.objects.filter(pk__in=keys, deleted_at=None).annotate(place=Coalesce("sort_order", UNORDERED))
