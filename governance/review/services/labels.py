"""Projects assignments to the host's labels, and takes them back. Call these inside a recording."""

from collections.abc import Sequence
from uuid import UUID

from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.core import sql
from governance.core.errors import DatabaseRefusal
from governance.host.models import Label
from governance.host.selectors import catalog

PROMOTED = "axis_promote"
PROMOTED_ON_A_STRICT_HOST = "user"


def project(ids: Sequence[UUID | str]) -> int:
    """Gives each assignment its label, unless the entity has it already. Returns how many were added."""
    accepted = catalog.accepts("entity_labels", "assigned_by", PROMOTED)
    params = {"ids": sql.array(ids), "assigned_by": PROMOTED if accepted else PROMOTED_ON_A_STRICT_HOST}
    added = host_writes.write(Label, "+", sql.load("review/labels/project"), params)
    if added < len(ids) and (entity := sql.value(sql.load("review/labels/missing"), params)):
        raise DatabaseRefusal(
            _("The database did not keep the label for %(entity)s. Nothing was changed.") % {"entity": entity}
        )
    return added


def withdraw(ids: Sequence[UUID | str]) -> int:
    """Removes the labels that a promotion put there and nothing else backs. Returns how many that was."""
    statement = sql.compose(
        "DELETE FROM public.entity_labels WHERE id IN ({removable}) RETURNING *",
        removable=sql.load("review/labels/removable"),
    )
    return host_writes.write(Label, "-", statement, {"ids": sql.array(ids)})


def displace(assignment_id: UUID | str, topics: Sequence[str]) -> int:
    """Clears these other values of the entity's on a single-valued axis, whoever put them there."""
    params = {"id": assignment_id, "topics": list(topics)}
    sql.execute(sql.load("review/labels/supersede_others"), params)
    return host_writes.write(Label, "-", sql.load("review/labels/displace"), params)


def put_back(event_ids: Sequence[int]) -> int:
    """Restores the labels that these audit entries removed, as they were. Returns how many were missing."""
    return host_writes.write(Label, "+", sql.load("review/labels/put_back"), {"events": sql.array(event_ids)})
