"""Enters the axis registry in the host's list of collections, when an operator asks."""

from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.transactions import service
from governance.identity.models import EnteredCollection
from governance.identity.selectors import axis_collection
from governance.identity.selectors.upgrades import Plan
from governance.identity.services import upgrades

NAME = "axis-collection"


@service
def apply(*, actor: Actor) -> Plan:
    upgrades.begin(actor)
    todo = axis_collection.plan()
    with recording(actor, "host.upgrade", subject=NAME, row_count=len(todo.changes), details={"sql": todo.statements}):
        for statement in todo.statements:
            host_writes.write(EnteredCollection, "+", f"{sql.verbatim(statement)} RETURNING *", {})
    return todo


def roll_back(*, actor: Actor) -> Plan:
    raise Refusal(_("A collection's birth is permanent, so this cannot be rolled back. Nothing was changed."))
