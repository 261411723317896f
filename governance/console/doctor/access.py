"""Who else can act as the console, or reach the tables that it made."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.console.doctor.findings import Finding, Level
from governance.core import sql
from governance.host.selectors import standalone

GRANTED_BY_SETUP = ["governance_console", "governance_agent", "governance_backup"]
LISTED_TABLES = 6


def console_logins() -> Iterator[Finding]:
    for login in sql.rows(sql.load("console/doctor/console_logins")):
        name, level = login["name"], Level.NOTICE
        remedy = _("Nothing, if only the console and those who run it can connect as this role.")
        if not login["inherits"]:
            problem = _("This login is not the console, but can become it with SET ROLE.")
        elif login["owns_host"] and not login["ran_setup"]:
            problem = _("This login owns the host's tables and counts as the console, so it can approve by SQL.")
            remedy = " ".join(f"GRANT {role} TO {name} WITH INHERIT FALSE, SET TRUE;" for role in login["through"])
            level = Level.WARNING
        else:
            problem = _("This login counts as the console, so it can approve by SQL.")
        yield Finding(level, "console_login", name, problem, remedy)


def open_tables() -> Iterator[Finding]:
    params = {"made": _standalone_tables() if standalone.is_standalone() else [], "ours": GRANTED_BY_SETUP}
    for row in sql.rows(sql.load("console/doctor/open_tables"), params):
        tables = sorted(row["tables"], key=lambda table: table.startswith("governance."))
        problem = _(
            "This role holds %(privileges)s on %(count)d tables that the console made, such as %(tables)s. Setup did"
            " not grant that; default privileges may have."
        ) % (row | {"count": len(tables), "tables": ", ".join(tables[:LISTED_TABLES])})
        remedy = f"REVOKE ALL ON {', '.join(tables)} FROM {row['role']};"
        yield Finding(Level.WARNING, "open_tables", row["role"], problem, remedy)


def _standalone_tables() -> list[str]:
    names = [*re.findall(r"^CREATE TABLE ([\w.]+)", sql.load("host/standalone"), re.MULTILINE), "axis_registry"]
    return [name if "." in name else f"public.{name}" for name in names]
