"""The locks and writes of an action on findings. Call the writes inside a recording."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from governance.assurance.models import Finding
from governance.assurance.selectors.plans import REPAIRS, Action, Plan
from governance.audit import host_writes
from governance.audit.recording import current
from governance.core import locks, sql
from governance.core.errors import DatabaseRefusal
from governance.host.models import Label
from governance.review.services import gate, labels

# An audit entry names this many findings. The labels' history covers them all.
LISTED = 20


def lock(action: Action, ids: Sequence[int]) -> None:
    """Takes the locks that a decision takes, so that a repair and an approval never interleave."""
    chosen = "FROM governance.assurance_finding WHERE id = ANY (%s::bigint[])"
    keys = [sql.array(ids)]
    if action in REPAIRS:
        axes = sorted(
            sql.column(sql.compose("SELECT DISTINCT axis_code {chosen} AND axis_code IS NOT NULL", chosen=chosen), keys)
        )
        locks.lock_axes(axes)
        for axis in axes if action == Action.ADOPT else []:
            gate.lock_gate(axis)
        entities = sql.compose("SELECT DISTINCT entity_code {chosen} AND entity_code IS NOT NULL", chosen=chosen)
        locks.lock_entities(sql.column(entities, keys))
    sql.execute(
        sql.compose("SELECT count(*) FROM (SELECT {chosen} ORDER BY id FOR UPDATE) locked", chosen=chosen), keys
    )


def change_labels(plan: Plan) -> None:
    """Restores or removes the plan's labels, and closes its findings."""
    if plan.action == Action.RESTORE:
        current().details["labels_added"] = labels.project([item.assignment_id for item in plan.items])
    else:
        statement = "DELETE FROM public.entity_labels WHERE id = ANY (%(ids)s::bigint[]) RETURNING *"
        removed = host_writes.write(Label, "-", statement, {"ids": sql.array(item.label_id for item in plan.items)})
        if removed != len(plan.items):
            raise DatabaseRefusal(_("The database did not remove every label. Nothing was changed."))
        current().details["labels_removed"] = removed
    set_state(plan, Finding.State.CLOSED)


def set_state(plan: Plan, state: Finding.State) -> None:
    params = {"ids": sql.array(plan.ids), "states": sql.array(item.state for item in plan.items)}
    sql.execute(sql.load("assurance/repairs/set_state"), params | {"state": state.value, "event": current().id})


def about(plan: Plan) -> dict[str, Any]:
    """What the audit entry says of the plan."""
    axes, first = {item.axis_code for item in plan.items}, plan.items[0]
    return {
        "row_count": len(plan.items),
        "axis_code": axes.pop() if len(axes) == 1 else None,
        "subject": (first.entity_code or first.key) if len(plan.items) == 1 else "",
        "details": {
            "detectors": dict(Counter(item.detector for item in plan.items)),
            "findings": [f"{item.detector} {item.key}" for item in plan.items[:LISTED]],
        },
    }


def lock_removed(event_id: int) -> None:
    removed = Label.history.filter(history_event_id=event_id)  # type: ignore[attr-defined]
    locks.lock_entities(removed.values_list("entity_code", flat=True).distinct())


def put_back(entries: Sequence[int]) -> None:
    """Writes the labels of these history entries again as they were, and reopens their findings."""
    params = {"entries": sql.array(entries)}
    if host_writes.write(Label, "+", sql.load("assurance/repairs/put_back"), params) != len(entries):
        raise DatabaseRefusal(_("The database did not keep every label. Nothing was changed."))
    sql.execute(sql.load("assurance/repairs/reopen_put_back"), params)
    current().details["labels_added"] = len(entries)
