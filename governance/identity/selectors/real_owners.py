"""The owners of born axes and topics, as the registry and the host's ownership table give them."""

from typing import Any

from governance.core import sql
from governance.host.selectors import catalog
from governance.registry.selectors import owners, usage


def query() -> tuple[str, dict[str, Any]]:
    """A statement and its parameters. A draft axis gives no owner."""
    owned = [(axis, found.owner) for axis in usage.in_force() if (found := owners.accountable(axis))]
    params = {
        "axes": [axis.pk for axis, _owner in owned],
        "facets": [axis.facet_code for axis, _owner in owned],
        "owners": [owner for _axis, owner in owned],
        "axis_types": list(owners.AXIS),
        "topic_types": list(owners.TOPIC),
    }
    recorded = sql.load("identity/enrich/recorded_owners") if catalog.has_table(owners.OWNERSHIP) else ""
    return sql.load("identity/enrich/real_owners", recorded=recorded), params
