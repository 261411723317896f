"""Projects every facet to one axis, and binds the axes that a host already has."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.audit.services import births
from governance.core import locks, sql
from governance.core.actors import Actor, name_of
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.host.models import Facet
from governance.host.selectors import standalone
from governance.registry.models import COLLECTION, DEFAULT_RULE, Axis
from governance.registry.selectors.projection_plan import ACTION, ProjectionPlan
from governance.registry.services.locking import lock_registry


@dataclass
class Projection:
    created: list[str] = field(default_factory=list)
    bound: list[str] = field(default_factory=list)
    retired: list[str] = field(default_factory=list)


@service
def project_facets(*, actor: Actor, uncertain: Mapping[str, str]) -> Projection:
    """`uncertain` maps the facets that are reviewed to their axis codes. A second run changes nothing."""
    require(actor, Capability.ADMINISTER)
    lock_registry()
    plan = ProjectionPlan(uncertain, may_add_facets=standalone.is_standalone())
    done = Projection(list(plan.created), list(plan.bound), list(plan.retired))
    locks.lock_axes([*plan.bound, *plan.retired], exclusive=True)
    with recording(actor, ACTION) as entry:
        rules = sql.execute(sql.load("registry/default_coverage_rule"), {"code": DEFAULT_RULE})
        for facet in plan.new_facets:
            host_writes.insert(Facet, code=facet.code, name=facet.name, cardinality=facet.cardinality)
        for code, values in (*plan.bound.items(), *plan.retired.items()):
            Axis.objects.filter(pk=code).update(**values)
        for code, values in plan.created.items():
            Axis.objects.create(axis_code=code, created_by=name_of(actor), **values)
        births.ensure_born(COLLECTION, plan.born)
        entry.row_count = rules + len({*done.created, *done.bound, *done.retired})
        entry.details = vars(done)
    return done
