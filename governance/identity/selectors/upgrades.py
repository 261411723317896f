"""What an upgrade would do to this host."""

from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal, Unavailable
from governance.identity.additions import UPGRADES, Addition


@dataclass
class Plan:
    """`changes` names what `statements` add or remove. `notes` say what is left alone, and why."""

    changes: list[str] = field(default_factory=list)
    statements: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def plan(name: str) -> Plan:
    """What applying the upgrade would do now."""
    found = Plan()
    for addition in additions_of(name):
        state, names = state_of(addition), {"name": addition.name, "table": addition.relation}
        if addition.column and not state["has_table"]:
            if not addition.optional:
                raise Unavailable(_("This upgrade needs the table %(table)s, which the database lacks.") % names)
            found.notes.append(_("Skipped %(name)s: the database has no such table.") % names)
        elif not state["present"]:
            found.changes.append(addition.name)
            found.statements += addition.forward
        elif addition.column and state["type"] != addition.type:
            types = {"found": state["type"], "wanted": addition.type}
            found.notes.append(_("%(name)s is left as it is, of type %(found)s, not %(wanted)s.") % (names | types))
        elif addition.table:
            found.notes.append(_("%(name)s is already there.") % names)
    return found


def additions_of(name: str) -> tuple[Addition, ...]:
    if name not in UPGRADES:
        raise Refusal(_("There is no upgrade called %(name)s.") % {"name": name})
    return UPGRADES[name]


def _params(addition: Addition) -> dict[str, str]:
    return {name: getattr(addition, name) for name in ("kind", "schema", "table", "column")}


def state_of(addition: Addition) -> dict[str, Any]:
    return sql.rows(sql.load("identity/upgrades/state"), _params(addition))[0]


def dependents_of(addition: Addition) -> list[str]:
    own = {"own": "\n".join(addition.statements)}
    return sql.column(sql.load("identity/upgrades/dependents"), _params(addition) | own)
