"""What an action on some findings would do now, and what it would leave out. It only reads."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple
from uuid import UUID

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from governance.core import sql
from governance.council import actions
from governance.council.digests import digest

REPAIR = actions.Action(
    "repair_label", "low", gettext_noop("Restore a missing label, or remove one that no approval backs")
)
REMOVE_HOST_LABELS = actions.Action(
    "remove_host_labels", "medium", gettext_noop("Remove many labels that other programs wrote")
)
# The `source` in an adopted label's provenance.
ADOPTED = "orphan_label"


class Action(models.TextChoices):
    ACCEPT = "accept", _("Accept")
    REOPEN = "reopen", _("Reopen")
    RESTORE = "restore", _("Restore the label")
    ADOPT = "adopt", _("Adopt as a candidate")
    REMOVE = "remove", _("Remove the label")


REPAIRS = {Action.RESTORE: "projection_lag", Action.ADOPT: "label_orphan", Action.REMOVE: "label_orphan"}

EFFECTS = {
    Action.ACCEPT: _("No data changes. Each finding stops counting as open, until it changes or somebody reopens it."),
    Action.REOPEN: _("No data changes. Each finding counts as open again."),
    Action.RESTORE: _("Each approval gets its official label back, and its finding closes."),
    Action.ADOPT: _(
        "Each label stays, and becomes a candidate proposed by you, which another reviewer must decide."
        " Its finding stays until the candidate is approved or the label is removed."
    ),
    Action.REMOVE: _(
        "Each official label is deleted, and its finding closes. It can be put back from the Findings page."
    ),
}


class Blocker(models.TextChoices):
    CLOSED = "closed", _("It is already closed.")
    ACCEPTED = "accepted", _("It is already accepted.")
    OPEN = "open", _("It is already open.")
    OTHER_KIND = "other_kind", _("This repair is for another kind of finding.")
    GONE = "gone", _("Its cause has gone since the scan. The next scan will close it.")
    NOT_IN_FORCE = "not_in_force", _("Its axis is a draft or retired, and so has no say over labels.")
    FULL = "full", _("The entity has as many labels as the axis allows. Remove or retract one first.")
    NOT_BORN = "not_born", _("The entity is not registered, so it cannot have a candidate.")
    WAITING = "waiting", _("A candidate for this label already waits for review.")
    ADOPTED = "adopted", _("It was adopted before, and is not approved. Remove the label, or accept the finding.")


class Item(NamedTuple):
    id: int
    detector: str
    key: str
    state: str
    axis_code: str
    collection: str
    entity_code: str
    node_code: str
    assignment_id: UUID
    details: str | None
    label_id: int | None
    assigned_by: str | None
    blocker: str | None


@dataclass(frozen=True)
class Plan:
    action: Action
    items: list[Item]
    left_out: list[Item]

    @property
    def ids(self) -> list[int]:
        return [item.id for item in self.items]

    @property
    def token(self) -> str:
        """Stands for exactly these rows in exactly this state."""
        return digest(self.action.value, self.items)

    @property
    def blockers(self) -> list[tuple[str, int]]:
        counts = Counter(str(item.blocker) for item in self.left_out)
        return [(str(Blocker(blocker).label), count) for blocker, count in counts.most_common()]


def plan(action: Action, ids: Sequence[int]) -> Plan:
    params = {"action": action.value, "detector": REPAIRS.get(action), "ids": sql.array(ids), "adopted": ADOPTED}
    items = [Item(**row) for row in sql.rows(sql.load("assurance/repairs/assess"), params)]
    return Plan(action, [item for item in items if not item.blocker], [item for item in items if item.blocker])


def actions_for(detector: str | None, state: str | None) -> list[Action]:
    """Those that can apply to such findings. None stands for any detector, or any state."""
    if state == "closed":
        return []
    marks = {"open": [Action.ACCEPT], "accepted": [Action.REOPEN]}.get(state or "", [Action.ACCEPT, Action.REOPEN])
    return [*(action for action, name in REPAIRS.items() if detector in (None, name)), *marks]
