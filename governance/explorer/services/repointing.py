"""Points the host's current node contract at the console's, and back. Each is one transaction."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.transactions import service
from governance.explorer.selectors import repointing
from governance.identity.selectors.upgrades import Plan
from governance.identity.services import upgrades

NAME = "node-contract"


@service
def apply(*, actor: Actor) -> Plan:
    return _run(actor, "host.upgrade", repointing.plan)


@service
def roll_back(*, actor: Actor) -> Plan:
    return _run(actor, "host.rollback", repointing.rollback_plan)


def _run(actor: Actor, action: str, make_plan: Callable[[], Plan]) -> Plan:
    upgrades.begin(actor)
    todo, view = make_plan(), repointing.host_view()
    if todo.statements and not view.may_alter:
        raise Refusal(
            _("This needs a role that owns both %(view)s, as %(owner)s does, and the console's schema.")
            % {"view": repointing.VIEW, "owner": view.owner}
        )
    with recording(actor, action, subject=NAME, row_count=len(todo.changes), details={"sql": todo.statements}):
        for statement in todo.statements:
            sql.execute(statement)
    return todo
