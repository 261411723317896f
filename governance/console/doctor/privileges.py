"""What the connected role, and the console's own roles, may and may not do."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from governance.console.doctor.expectations import REQUIRED_TABLES
from governance.console.doctor.findings import Finding, Level, error_if
from governance.core import sql
from governance.host.selectors import catalog, standalone

CONSOLE = "governance_console"
GRANTS = "axis-console setup --script grants | psql"


def missing_privileges(role: str) -> list[dict[str, Any]]:
    """Runs the grant script's own list of needs, so that the two cannot disagree."""
    needs = sql.verbatim(sql.load("console/host_grants").split("$needs$")[1])
    readable = "collection_name" in catalog.columns("collection_registry")
    collections = sql.column("SELECT collection_name FROM public.collection_registry") if readable else []
    statement = needs.replace("$1", "%(role)s").replace("$2", "%(collections)s")
    return sql.rows(statement, {"role": role, "collections": collections})


def host_privileges() -> Iterator[Finding]:
    role = sql.value("SELECT current_user")
    remedy = _("As the host's owner, run `%(command)s`, and connect as a member of %(role)s.")
    remedy %= {"command": GRANTS, "role": CONSOLE}
    own = missing_privileges(role)
    for need in own:
        problem = _("The role %(role)s lacks %(privileges)s.") % {"role": role, "privileges": need["privileges"]}
        yield Finding(error_if(need["essential"]), "privilege", need["target"].partition(" ")[2], problem, remedy)
    if not own and not _embedded() and sql.value("SELECT to_regrole(%s)", [CONSOLE]) and missing_privileges(CONSOLE):
        problem = _("This role lacks some privileges on the host, so a login that has only it cannot do everything.")
        yield Finding(Level.NOTICE, "privilege", CONSOLE, problem, remedy)


def roles() -> Iterator[Finding]:
    me = sql.rows(sql.load("console/doctor/roles"), [list(REQUIRED_TABLES)])[0]
    admitted = (
        (me["is_member"] or me["is_owner"]) and me["owner"] and sql.value("SELECT governance.acting_as_console()")
    )
    if me["owner"] and not admitted:
        problem = _("This role is not the console's, so it can decide nothing.")
        yield Finding(Level.ERROR, "role", me["name"], problem, f"GRANT {CONSOLE} TO {me['name']};")
    if (me["is_superuser"] or me["is_owner"]) and not _embedded():
        problem = _("This role could disable the guards and rewrite the history.")
        remedy = _("Use it only for setup. Serve as a login that is a member of %(role)s and owns nothing.")
        yield Finding(Level.WARNING, "powerful_role", me["name"], problem, remedy % {"role": CONSOLE})
    if me["owner_owns_host"] and not _embedded() and not standalone.is_standalone():
        problem = _("This role owns both the host's tables and the console's, so the guards take it for the console.")
        remedy = _("Make sure that no other program connects as it, or run setup as a role of its own.")
        yield Finding(Level.WARNING, "shared_owner", me["owner"], problem, remedy)
    if me["agent_is_console"]:
        problem = _("Agents hold the console's role, so they can approve their own proposals.")
        yield Finding(
            Level.WARNING, "agent_role", "governance_agent", problem, f"REVOKE {CONSOLE} FROM governance_agent;"
        )
    elif tables := ", ".join(f"public.{name}" for name in me["agent_writes"]):
        problem = _("Agents can write %(tables)s without review.") % {"tables": tables}
        remedy = f"REVOKE INSERT, UPDATE, DELETE ON {tables} FROM governance_agent, PUBLIC;"
        yield Finding(Level.WARNING, "agent_role", "governance_agent", problem, remedy)


def _embedded() -> bool:
    return not settings.DATABASE_URL
