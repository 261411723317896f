"""Says what a database error means: whose doing it is, and what to do about it."""

import re
from contextlib import suppress

import psycopg
from django.db import Error, OperationalError, connection
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from psycopg import errors
from psycopg_pool import PoolTimeout

from governance.core import patience, sql

# SQLSTATE classes that mean "no" rather than "broken": integrity, trigger, view check, and RAISE.
REFUSING_CLASSES = ("23", "27", "44", "P0")
# A value that is too long, too large, or not storable text. Other errors in data come from a faulty statement.
UNFIT_VALUES = ("22001", "22003", "22008", "22021", "22P05", "54000")
CHANGED_STRUCTURE = ("3F000", "42703", "42704", "42804", "42883", "42P01")
CAUSES = {
    "25006": gettext_lazy("The database is read-only at the moment, so nothing can be changed."),
    "25P03": gettext_lazy("The database ended a transaction for passing its idle_in_transaction_session_timeout."),
    "25P04": gettext_lazy("The database ended a transaction for passing its transaction_timeout."),
    "28": gettext_lazy("The database refuses the console's login. An operator should check DATABASE_URL."),
    "3D000": gettext_lazy("The server has no database of that name. An operator should check DATABASE_URL."),
    "40": gettext_lazy("Other work kept changing the same rows. Nothing was changed; try again."),
    "53100": gettext_lazy("The database's disk is full. Nothing was changed."),
    "53200": gettext_lazy("The database ran out of memory. Nothing was changed."),
    "53300": gettext_lazy("The database has no connection to spare. Try again in a moment."),
}
# An error while connecting has no SQLSTATE.
CONNECTING = {
    "28": r"authentication failed|pg_hba\.conf|not permitted to log in|role \S+ does not exist",
    "3D000": r"database \S+ does not exist",
    "53300": r"too many (clients|connections)|connection slots|max_client_conn",
}
LOCKED_TABLES = """
SELECT DISTINCT c.relname FROM pg_locks l JOIN pg_class c ON c.oid = l.relation AND c.relkind IN ('r', 'p', 'v', 'm')
WHERE l.database = (SELECT oid FROM pg_database WHERE datname = current_database()) AND c.relpersistence <> 't'
  AND l.locktype = 'relation' AND l.pid IS DISTINCT FROM pg_backend_pid()
  AND l.mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock')
ORDER BY 1 LIMIT 5
"""


class TurnMissed(OperationalError):
    """One of the console's own locks was not free in time. The text says what work holds it."""


class TableTaken(OperationalError):
    """Another program's lock keeps writers out of a table. `statement` waits for it."""

    def __init__(self, statement: str) -> None:
        super().__init__("Another program has locked a table against writing.")
        self.statement = statement


def cause_of(error: BaseException | None) -> psycopg.Error | None:
    """The driver's error that this is, or that Django wrapped in it."""
    cause = error.__cause__ if isinstance(error, Error) else error
    return cause if isinstance(cause, psycopg.Error) else None


def is_lock_wait(error: BaseException) -> bool:
    return isinstance(cause_of(error), errors.LockNotAvailable)


def is_conflict(error: BaseException) -> bool:
    return isinstance(cause_of(error), errors.DeadlockDetected | errors.SerializationFailure)


def refusal_text(error: BaseException) -> str | None:
    """A sentence, if a constraint, a trigger or a privilege said no, or a value did not fit."""
    if (cause := cause_of(error)) is None or not _is_refusal(cause):
        return None
    return _("The database refused this: %(why)s. Nothing was changed.") % {"why": _message(cause)}


def _is_refusal(cause: psycopg.Error) -> bool:
    if (state := cause.sqlstate) is None:
        return isinstance(cause, psycopg.DataError)  # The driver could not send a value.
    if isinstance(cause, errors.NotNullViolation) and cause.diag.schema_name == "governance":
        return False
    # PostgreSQL's own states start with a digit, F, H, P or X; a host's triggers may raise any other.
    if state.startswith(REFUSING_CLASSES) or state in (*UNFIT_VALUES, "42501") or state[0] not in "012345FHPX":
        return True
    raised_on_purpose = cause.diag.source_function in ("exec_stmt_raise", "enum_in")
    return state.startswith("22") and (raised_on_purpose or _in_host_function(cause))


def _in_host_function(cause: psycopg.Error) -> bool:
    return bool(re.search(r"PL/pgSQL (?:\S+ )?(?!governance\.)[\w.]+\(", cause.diag.context or ""))


def explanation(error: BaseException) -> str | None:
    """Why the database could not do the work. None means that the console's own statement is at fault."""
    if (cause := cause_of(error)) is None:
        return None
    if is_lock_wait(error):
        return _("%(cause)s Nothing was changed; try again.") % {"cause": _lock_holder(error)}
    state, about = _state(cause), {"why": _message(cause)}
    if known := CAUSES.get(state) or CAUSES.get(state[:2]):
        return str(known)
    if isinstance(cause, errors.QueryCanceled):
        return _("The database stopped a statement: %(why)s. Nothing was changed.") % about
    if state in CHANGED_STRUCTURE or state == "42501":
        text = _("The database is not as the console expects: %(why)s. `axis-console doctor` says what to mend.")
        return text % about
    if isinstance(cause, PoolTimeout) and not state:
        return _("The console got no connection to the database in time. Try again in a moment.")
    if state.startswith(("08", "57")) or (not state and isinstance(cause, psycopg.OperationalError)):
        return _("The database is not answering. Try again in a moment: nothing can be decided twice.")
    if state.startswith(("53", "54", "55", "58", "XX")) or _in_host_function(cause):
        return _("The database reported an error: %(cause)s") % {"cause": f"{about['why']}."}
    return refusal_text(error)


def may_be_our_fault(error: BaseException) -> bool:
    """A missing column is the host's doing if it renamed one, and the console's if a statement misspells one."""
    cause = cause_of(error)
    return cause is None or cause.sqlstate in CHANGED_STRUCTURE or (not is_lock_wait(error) and not explanation(error))


def log_fields(error: BaseException) -> dict[str, str | None]:
    """The statement and the error's detail are left out, since they hold people's text."""
    cause = cause_of(error)
    return {"sqlstate": cause.sqlstate, "cause": _message(cause)} if cause else {}


def _state(cause: psycopg.Error) -> str:
    return cause.sqlstate or next((state for state, words in CONNECTING.items() if re.search(words, str(cause))), "")


def _message(cause: psycopg.Error) -> str:
    return (cause.diag.message_primary or str(cause)).strip().partition("\n")[0].rstrip(".")


def _lock_holder(error: BaseException) -> str:
    if isinstance(error, TurnMissed):
        return str(error)
    cause = cause_of(error)
    # Only a wait for a row names its table, after the row's position.
    if row := re.search(r'\(\d+,\d+\)[^"\n]*"([^"]+)"', (cause and cause.diag.context) or ""):
        return _("Other work, such as an import or a batch, holds a lock on a row of %(table)s that this needs.") % {
            "table": row[1]
        }
    tables = []
    with suppress(Error), patience.patient(0, silence=1):
        tables = [] if connection.needs_rollback else sql.column(LOCKED_TABLES)
    if tables:
        text = _("Another program holds a lock that this needs. It has locked %(tables)s, as a migration does.")
        return text % {"tables": ", ".join(tables)}
    return _("Another program holds a lock that this needs.")
