"""What would stop setup half way, found before it starts."""

import re

from django.utils.translation import gettext as _

from governance.console.doctor import Level, safety, structure
from governance.console.doctor.expectations import REQUIRED_TABLES
from governance.console.doctor.privileges import GRANTS
from governance.core import sql
from governance.core.errors import Refusal
from governance.host.selectors import catalog


def roles() -> list[str]:
    """The database roles that setup makes."""
    return list(dict.fromkeys(re.findall(r"'(governance_\w+)'", sql.load("console/roles"))))


def check_host() -> None:
    if missing := [table for table in REQUIRED_TABLES if not structure.columns_of(table)]:
        raise Refusal(
            _("The database lacks these host tables: %(tables)s. With no host, use --standalone.")
            % {"tables": ", ".join(missing)}
        )
    present = [*REQUIRED_TABLES, *(["axis_registry"] if structure.columns_of("axis_registry") else [])]
    if hidden := [table for table in present if not catalog.has_table(table)]:
        raise Refusal(
            _("This role may not read these host tables: %(tables)s. Their owner can run `%(command)s`.")
            % {"tables": ", ".join(hidden), "command": GRANTS}
        )
    for finding in (*safety.server(), *structure.tables(), *structure.keys(), *structure.registry_rows()):
        if finding.level == Level.ERROR:
            raise Refusal(
                _("Setup cannot work on this host. %(subject)s: %(problem)s See `axis-console doctor`.") % vars(finding)
            )


def privilege_blocker(*, claim_actions: bool) -> str | None:
    """What this role needs before it can run setup, if anything."""
    if owner := sql.value(sql.load("console/other_owner")):
        return _("Run setup as %(owner)s, the role that owns the console's schema.") % {"owner": owner}
    if statements := sql.column(sql.load("console/setup_needs"), {"roles": roles(), "claim": claim_actions}):
        return _("This role may not run setup. A superuser can allow it with: %(sql)s;") % {
            "sql": "; ".join(statements)
        }
    return None
