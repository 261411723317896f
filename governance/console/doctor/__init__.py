"""Says whether the console can work on this database, and what would help. It only reads."""

from collections.abc import Callable, Iterable

from django.db import DatabaseError
from django.utils.translation import gettext as _

from governance.console.doctor import (
    access,
    behaviour,
    contracts,
    functions,
    indexes,
    operations,
    privileges,
    readiness,
    safety,
    structure,
)
from governance.console.doctor.findings import Finding, Level
from governance.core.patience import patient
from governance.core.schema import read_only
from governance.core.transactions import giving_way

__all__ = ["Finding", "Level", "examine"]

LOCK_WAIT_SECONDS = 10

Check = Callable[[], Iterable[Finding]]
CHECKS: tuple[Check, ...] = (
    safety.server,
    structure.tables,
    structure.keys,
    structure.unfillable,
    structure.registry_rows,
    privileges.host_privileges,
    privileges.roles,
    access.console_logins,
    access.open_tables,
    readiness.installation,
    functions.differences,
    readiness.people_and_axes,
    readiness.workers,
    behaviour.values,
    behaviour.triggers,
    behaviour.restrictions,
    behaviour.actions,
    indexes.missing,
    contracts.hand_written,
    operations.foreign_keys,
    operations.publications,
    operations.backups,
    operations.reloads,
    safety.search_paths,
    safety.deployment,
)


def examine() -> list[Finding]:
    """The gravest first."""
    with patient(LOCK_WAIT_SECONDS), read_only():
        found = [finding for check in CHECKS for finding in _run(check)]
    return sorted(found, key=lambda finding: list(Level).index(finding.level))


def _run(check: Check) -> list[Finding]:
    found: list[Finding] = []

    def attempt() -> None:
        found.clear()
        found.extend(check())

    try:
        giving_way(attempt)
    except DatabaseError as error:
        problem = _("This check could not finish: %(cause)s.") % {"cause": str(error).strip().splitlines()[0]}
        remedy = _("Fix the other findings, then run doctor again.")
        found.append(Finding(Level.WARNING, "unchecked", check.__name__, problem, remedy))
    return found
