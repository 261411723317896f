"""Applies and rolls back an upgrade. Each is one transaction."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.identity.additions import Addition
from governance.identity.models import CollectionCount
from governance.identity.selectors.upgrades import Plan, additions_of, dependents_of, plan, state_of

# For a printed plan that is run by hand. While ALTER TABLE waits for its lock, every user of the table waits behind it.
SHORT_WAIT = "SET LOCAL lock_timeout = '2s'"


@service
def apply(*, actor: Actor, name: str) -> Plan:
    begin(actor)
    todo = plan(name)
    _check_ownership([addition for addition in additions_of(name) if addition.name in todo.changes])
    with recording(actor, "host.upgrade", subject=name, row_count=len(todo.changes)) as entry:
        written = [sql.execute(statement) for statement in todo.statements]
        entry.details = {"added": todo.changes, "rows_filled": sum(max(0, n) for n in written), "sql": todo.statements}
    return todo


@service
def roll_back(*, actor: Actor, name: str) -> Plan:
    """Removes what the console added, all of it or none."""
    begin(actor)
    done, ours = Plan(), []
    for addition in additions_of(name):
        state = state_of(addition)
        if state["comment"] == addition.mark:
            ours.append(addition)
        elif state["present"] and addition.table:
            done.notes.append(_("Kept %(name)s: the console did not add it.") % {"name": addition.name})
    _check_ownership(ours)
    # Once without locks, so that a refusal blocks nobody; then with them, so that no write slips in before the drop.
    _refuse_losses(ours)
    for relation in dict.fromkeys(addition.relation for addition in ours if addition.table):
        sql.execute(sql.compose("LOCK TABLE {relation} IN ACCESS EXCLUSIVE MODE", relation=relation))
    _refuse_losses(ours)
    with recording(actor, "host.rollback", subject=name) as entry:
        for addition in reversed(ours):
            if not addition.table and dependents_of(addition):
                done.notes.append(_("Kept %(name)s: it holds other objects.") % {"name": addition.name})
                continue
            sql.execute(addition.backward)
            done.changes.append(addition.name)
            done.statements.append(addition.backward)
        entry.row_count, entry.details = len(done.changes), {"removed": done.changes, "sql": done.statements}
    if name == "eld" and done.changes:
        CollectionCount.objects.all().delete()
    return done


def begin(actor: Actor) -> None:
    require(actor, Capability.ADMINISTER)
    locks.lock(Lock.HOST_UPGRADE)


def _check_ownership(additions: list[Addition]) -> None:
    for addition in additions:
        if owner := state_of(addition)["other_owner"]:
            raise Refusal(
                _("Only %(owner)s, the owner of %(table)s, can alter it. Connect as that role. Nothing was changed.")
                % {"owner": owner, "table": addition.relation}
            )


def _refuse_losses(additions: list[Addition]) -> None:
    losses = []
    for addition in (addition for addition in additions if addition.table):
        statement = sql.compose(
            "SELECT count(*) FROM {table} WHERE {held}", table=addition.relation, held=addition.holds_data
        )
        if count := sql.value(statement):
            text = ngettext("%(name)s holds data in %(count)d row", "%(name)s holds data in %(count)d rows", count)
            losses.append(text % {"name": addition.name, "count": count})
        if users := dependents_of(addition):
            losses.append(_("%(name)s is used by %(objects)s") % {"name": addition.name, "objects": ", ".join(users)})
    if losses:
        raise Refusal(
            _("Rolling back would lose data, so nothing was changed: %(losses)s.") % {"losses": "; ".join(losses)}
        )
