"""Unsafe settings, of the database server and of the console."""

from collections.abc import Iterator

from django.conf import settings
from django.core import checks
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.doctor.findings import Finding, Level, error_if
from governance.core import sql

OLDEST_POSTGRES = 16
SCHEMA = "governance"
# (setting, the value that the console needs, whether reviewing needs it, what goes wrong otherwise)
SETTINGS = (
    ("default_transaction_read_only", "off", True, gettext_lazy("The console cannot write.")),
    ("session_replication_role", "origin", True, gettext_lazy("Triggers do not fire, so no guard or history is kept.")),
    ("fsync", "on", False, gettext_lazy("A power cut can corrupt the database.")),
)
TIMEOUTS = ("statement_timeout", "idle_in_transaction_session_timeout", "transaction_timeout")


def server() -> Iterator[Finding]:
    current = {row["name"]: row["setting"] for row in sql.rows("SELECT name, setting FROM pg_settings")}
    if int(current["server_version_num"]) < OLDEST_POSTGRES * 10_000:
        remedy = _("Upgrade to PostgreSQL %(version)d or later.") % {"version": OLDEST_POSTGRES}
        yield Finding(Level.ERROR, "setting", "server_version", _("This PostgreSQL is too old."), remedy)
    if current["server_encoding"] != "UTF8":
        problem = _("Accents can be stored and searched only in a UTF8 database.")
        yield Finding(Level.ERROR, "setting", "server_encoding", problem, _("Restore a dump into a UTF8 database."))
    if sql.value("SELECT pg_is_in_recovery()"):
        yield Finding(Level.ERROR, "setting", "standby", _("The console cannot write."), _("Connect to the primary."))
    for name, wanted, essential, harm in SETTINGS:
        if current[name] != wanted:
            remedy = _("Set it to “%(wanted)s”; it is “%(now)s”.") % {"wanted": wanted, "now": current[name]}
            yield Finding(error_if(essential), "setting", name, str(harm), remedy)
    for name in TIMEOUTS:
        if current.get(name, "0") != "0":
            problem = _("A large import, scan or ledger check fails if it passes this limit of %(ms)s ms.")
            remedy = f"ALTER ROLE {sql.value('SELECT quote_ident(session_user)')} SET {name} = 0;"
            yield Finding(Level.NOTICE, "setting", name, problem % {"ms": current[name]}, remedy)


def search_paths() -> Iterator[Finding]:
    """A host function that names `axis_assignment` without its schema must still find the host's table."""
    if sql.value("SELECT to_regrole(%s)", [SCHEMA]):
        problem = _("The default search_path starts with “$user”, so this role finds the console's tables first.")
        yield Finding(Level.WARNING, "search_path", SCHEMA, problem, _("Rename the role."))
    for row in sql.rows(sql.load("console/doctor/search_paths")):
        schemas = [part.strip().strip('"') for part in row["path"].split(",")]
        remedy = _("Set search_path to “public” for %(holder)s; it is %(path)s.") % row
        if SCHEMA in schemas[: schemas.index("public") if "public" in schemas else None]:
            problem = _("The console's schema comes before the host's, so the host's functions may read its tables.")
            yield Finding(Level.WARNING, "search_path", row["holder"], problem, remedy)
    if not sql.value("SELECT 'public' = ANY (current_schemas(false))"):
        problem = _("The host's triggers cannot find their own tables in the console's sessions.")
        remedy = _("Put “public” in this role's search_path.")
        yield Finding(Level.WARNING, "search_path", sql.value("SELECT current_user"), problem, remedy)


def deployment() -> Iterator[Finding]:
    if settings.SECRET_KEY_IS_THROWAWAY:
        remedy = _("Set it to a long random value, the same on every instance.")
        yield Finding(Level.WARNING, "setting", "SECRET_KEY", _("`serve` refuses to start without it."), remedy)
    if "*" in settings.ALLOWED_HOSTS:
        problem = _("The console answers to any host name.")
        yield Finding(Level.WARNING, "setting", "ALLOWED_HOSTS", problem, _("List the names that people use."))
    if not settings.DATABASE_URL:
        return
    for message in checks.run_checks(tags=[checks.Tags.security], include_deployment_checks=True):
        if not message.is_silenced():
            remedy = message.hint or _("See `axis-console check --deploy`.")
            yield Finding(Level.WARNING, "setting", str(message.id), str(message.msg), str(remedy))
