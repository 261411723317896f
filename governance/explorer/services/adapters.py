"""Nodes that an outside program supplies."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.actors import Actor, Agent, name_of
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.explorer import selectors, supplied
from governance.explorer.models import AdapterNode, AllowedSource, Purpose, Settings, Supply
from governance.registry.choices import SourceKind
from governance.registry.models import Axis


@dataclass(frozen=True)
class Receipt:
    node_count: int
    digest: str
    changed: bool


def supply_nodes(
    *, actor: Actor, axis_code: str, nodes: Iterable[Mapping[str, Any]], replaces: str | None = None
) -> Receipt:
    """Replaces all the nodes of a HOST_ADAPTER axis, or none. Supplying the same nodes again changes nothing.

    The actor is the agent that the axis's `node_source` names, or an admin. With `replaces`, the digest of an earlier
    receipt ("" for none), a late retry cannot overwrite a newer delivery.
    """
    require(actor, Capability.PROPOSE if isinstance(actor, Agent) else Capability.ADMINISTER)
    axis = selectors.live_axis(axis_code)
    _check_supplier(actor, axis)
    return _store(actor, axis.pk, supplied.checked(nodes, Settings.current().most_nodes), replaces)


@service
def _store(actor: Actor, axis_code: str, nodes: list[dict[str, Any]], replaces: str | None) -> Receipt:
    locks.lock_axes([axis_code])
    locks.lock(Lock.NODE_SUPPLY, axis_code)
    adapter = _check_supplier(actor, selectors.live_axis(axis_code))
    payload = json.dumps(nodes, sort_keys=True)
    digest = hashlib.sha256(payload.encode()).hexdigest()
    held = Supply.objects.filter(pk=axis_code, adapter=adapter).values_list("digest", flat=True).first() or ""
    if held == digest:
        return Receipt(len(nodes), digest, changed=False)
    if replaces not in (None, held):
        raise Stale(_("Other nodes were supplied in the meantime. Their digest is %(digest)s.") % {"digest": held})
    with recording(actor, "axis.supply_nodes", axis_code=axis_code, subject=axis_code) as entry:
        removed, _kinds = AdapterNode.objects.filter(axis_code=axis_code).delete()
        sql.execute(sql.load("explorer/store_nodes"), {"axis": axis_code, "nodes": payload})
        Supply(axis_code, adapter, digest, name_of(actor), timezone.now()).save()
        entry.row_count = max(len(nodes), 1)
        entry.details = {"nodes_before": removed, "nodes": len(nodes), "digest": digest}
    return Receipt(len(nodes), digest, changed=True)


def _check_supplier(actor: Actor, axis: Axis) -> str:
    adapter = axis.node_source or ""
    names = {"axis": axis.pk, "adapter": adapter, "actor": name_of(actor)}
    if axis.source_kind != SourceKind.ADAPTER:
        raise Refusal(_("Axis %(axis)s does not take its nodes from an outside program.") % names, field="axis_code")
    if isinstance(actor, Agent) and actor.name != adapter:
        raise NotAllowed(_("The node_source of axis %(axis)s does not name %(actor)s.") % names)
    if not AllowedSource.objects.filter(purpose=Purpose.ADAPTER, name=adapter, is_allowed=True).exists():
        raise NotAllowed(_("No admin has allowed “%(adapter)s” to supply nodes.") % names)
    return adapter
