"""Records accountable owners in the host, where it has a table for them. Call these while a request is applied."""

from collections.abc import Sequence

from governance.audit import host_writes
from governance.audit.recording import current
from governance.core import sql
from governance.host.models import Node
from governance.host.selectors import catalog
from governance.registry.models import Axis, Ownership
from governance.registry.selectors import owners
from governance.registry.selectors.owners import Accountable, ObjectTypes


def record_axis(axis: Axis, earlier: Accountable | None = None) -> None:
    """The topics that had the axis's `earlier` owner follow it to the new one."""
    if owners.recording_blocker() or not (now := owners.accountable(axis)):
        return
    record(owners.AXIS, [axis.pk], now, earlier)
    if earlier and earlier != now and axis.facet_code:
        topics = Node.objects.filter(facet__code=axis.facet_code).values("code")
        following = owners.in_force(owners.TOPIC).filter(
            object_ref__in=topics, owner_gov_code=earlier.owner, scope=earlier.scope
        )
        record(owners.TOPIC, list(following.values_list("object_ref", flat=True)), now, earlier)


def record_topics(axis: Axis, codes: Sequence[str]) -> None:
    """New topics take their axis's owner."""
    if not owners.recording_blocker() and (owner := owners.present_owner(axis)):
        record(owners.TOPIC, codes, owner)


def record(types: ObjectTypes, codes: Sequence[str], owner: Accountable, earlier: Accountable | None = None) -> None:
    """Supersedes any other accountable owner in this scope, or in the `earlier` one's."""
    entry = current()
    params = {
        "type": next((name for name in types if catalog.accepts(owners.OWNERSHIP, "object_type", name)), types[0]),
        "types": list(types),
        "codes": list(codes),
        "owner": owner.owner,
        "scope": owner.scope,
        "earlier_scope": (earlier or owner).scope,
        "request": entry.request_code,
        "actor": entry.actor,
    }
    host_writes.write(Ownership, "~", sql.load("registry/owners/supersede"), params)
    host_writes.write(Ownership, "+", sql.load("registry/owners/insert"), params)
