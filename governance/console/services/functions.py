"""Brings the database's functions, views and triggers into line with each app's `sql/functions/`."""

from contextlib import suppress

from django.db import DatabaseError, transaction
from django.utils.translation import gettext as _
from psycopg import errors

from governance.console.selectors import functions
from governance.console.selectors.functions import Definition, Installed
from governance.core import locks, sql
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.transactions import service

# What CREATE OR REPLACE raises for another result type, or for other columns.
CANNOT_REPLACE = (errors.InvalidFunctionDefinition, errors.InvalidTableDefinition)
NOT_YET_DEFINED = (errors.UndefinedFunction, errors.UndefinedTable, errors.UndefinedColumn, errors.UndefinedObject)


@service
def apply() -> list[Definition]:
    """Applies the definitions that differ, all or none, and returns them. The migrations must have run."""
    locks.lock(Lock.SETUP)
    changed, before = functions.differing(), functions.installed()
    # First, as one may stand in the way of a function that must be made anew. One that is still in use goes last.
    for item in functions.abandoned():
        with suppress(Refusal), transaction.atomic():
            _drop(item)
    _create_all(changed, before)
    after = functions.installed() if changed else {}
    for definition in changed:
        _finish(definition, before.get(definition.name, []), after[definition.name])
    for item in functions.abandoned():
        _drop(item)
    return changed


def _create_all(waiting: list[Definition], before: dict[str, list[Installed]]) -> None:
    """One that names another which comes later is tried again, so the order of the files does not matter."""
    while waiting:
        failed: dict[Definition, DatabaseError] = {}
        for definition in waiting:
            try:
                _create(definition, before.get(definition.name, []))
            except DatabaseError as error:
                if not isinstance(error.__cause__, NOT_YET_DEFINED):
                    raise _refusal(definition.name, error) from error
                failed[definition] = error
        if len(failed) == len(waiting):
            raise _refusal(waiting[0].name, failed[waiting[0]])
        waiting = list(failed)


def _create(definition: Definition, old: list[Installed]) -> None:
    try:
        with transaction.atomic():
            sql.execute(definition.statement)
    except DatabaseError as error:
        if not isinstance(error.__cause__, CANNOT_REPLACE):
            raise
        with transaction.atomic():
            for item in old:
                _drop(item)
            sql.execute(definition.statement)


def _finish(definition: Definition, before: list[Installed], after: list[Installed]) -> None:
    """Drops the function's other signatures, gives a new object the old one's grants, and marks it as applied."""
    current = after[0] if len(after) == 1 else _just_written(after)
    for item in after:
        if item is not current:
            _drop(item)
    if current.kind != "TRIGGER" and current.id not in {item.id for item in before}:
        _grant(current, before[0].grants if before else _default_grants(current))
    mark = sql.compose("COMMENT ON {kind} {target} IS %s", kind=current.kind, target=current.target)
    sql.execute(mark, [definition.comment_for(current)])


def _default_grants(item: Installed) -> list[list[str]]:
    """`migrate` can run before `setup` has made the role."""
    if not sql.value("SELECT to_regrole('governance_console')"):
        return []
    return [["SELECT" if item.kind == "VIEW" else "EXECUTE", "governance_console"]]


def _grant(item: Installed, grants: list[list[str]]) -> None:
    names = {"kind": "TABLE" if item.kind == "VIEW" else "ROUTINE", "target": item.target}
    sql.execute(sql.compose("REVOKE ALL ON {kind} {target} FROM PUBLIC", **names))
    for privilege, role in grants:
        sql.execute(sql.compose("GRANT {privilege} ON {kind} {target} TO {to}", privilege=privilege, to=role, **names))


def _just_written(overloads: list[Installed]) -> Installed:
    latest = "SELECT oid FROM pg_catalog.pg_proc WHERE oid = ANY (%s::oid[]) ORDER BY age(xmin) LIMIT 1"
    found = sql.value(latest, [[item.id for item in overloads]])
    return next(item for item in overloads if item.id == found)


def _drop(item: Installed) -> None:
    """Never with CASCADE: what depends on it may be the host's."""
    try:
        sql.execute(sql.compose("DROP {kind} {target}", kind=item.kind, target=item.target))
    except DatabaseError as error:
        raise _refusal(item.name, error) from error


def _refusal(name: str, error: DatabaseError) -> Refusal:
    cause = " ".join(str(error).partition("\nHINT")[0].split()).rstrip(".")
    return Refusal(_("%(name)s cannot be brought up to date: %(cause)s.") % {"name": name, "cause": cause})
