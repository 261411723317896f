"""Says whether the console can work on this database, and what would help. It only reads."""

from collections.abc import Callable, Iterable

from django.db import DatabaseError, transaction
from django.utils.translation import gettext as _

from governance.console.doctor import behaviour, contracts, functions, indexes, privileges, readiness, safety, structure
from governance.console.doctor.findings import Finding, Level
from governance.console.selectors.schema import read_only

__all__ = ["Finding", "Level", "examine"]

Check = Callable[[], Iterable[Finding]]
CHECKS: tuple[Check, ...] = (
    safety.server,
    structure.tables,
    structure.keys,
    structure.unfillable,
    structure.registry_rows,
    privileges.host_privileges,
    privileges.roles,
    readiness.installation,
    functions.differences,
    readiness.people_and_axes,
    behaviour.values,
    behaviour.triggers,
    behaviour.restrictions,
    behaviour.actions,
    indexes.missing,
    contracts.hand_written,
    safety.search_paths,
    safety.deployment,
)


def examine() -> list[Finding]:
    """The gravest first."""
    with read_only():
        found = [finding for check in CHECKS for finding in _run(check)]
    return sorted(found, key=lambda finding: list(Level).index(finding.level))


def _run(check: Check) -> list[Finding]:
    found: list[Finding] = []
    try:
        with transaction.atomic():
            found.extend(check())
    except DatabaseError as error:
        problem = _("This check could not finish: %(cause)s.") % {"cause": str(error).strip().splitlines()[0]}
        remedy = _("Fix the other findings, then run doctor again.")
        found.append(Finding(Level.WARNING, "unchecked", check.__name__, problem, remedy))
    return found
