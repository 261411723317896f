"""What this host has and accepts, read from its catalog at the moment of asking."""

import re
from functools import lru_cache

from django.db import DataError, IntegrityError, transaction
from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Unavailable


def columns(table: str, schema: str = "public") -> dict[str, str]:
    """Column names and types of a table or view. Empty if it is missing or the console may not read it."""
    found = sql.rows(sql.load("host/columns"), {"schema": schema, "table": table})
    return {row["name"]: row["type"] for row in found}


def has_table(table: str, schema: str = "public") -> bool:
    return bool(columns(table, schema))


def require_table(table: str, schema: str = "public") -> None:
    if not has_table(table, schema):
        raise Unavailable(
            _("This is unavailable: the database has no table %(table)s that the console may read.")
            % {"table": f"{schema}.{table}"}
        )


def has_function(signature: str) -> bool:
    """For example `has_function("public.quorum_passed(text)")`."""
    return bool(sql.value("SELECT has_function_privilege(to_regprocedure(%s), 'EXECUTE')", [signature]))


def trigger_sources(table: str) -> list[str]:
    """The source text of the enabled triggers on a table in `public`."""
    return sql.column(
        "SELECT p.prosrc FROM pg_trigger t JOIN pg_proc p ON p.oid = t.tgfoid"
        " WHERE t.tgrelid = to_regclass(format('public.%%I', %s::text))"
        " AND NOT t.tgisinternal AND t.tgenabled IN ('O', 'A')",
        [table],
    )


def accepts(table: str, column: str, value: object) -> bool:
    """Whether the column's type, and the CHECK constraints on that column alone, allow `value`."""
    found = sql.rows(sql.load("host/checks"), {"table": table, "column": column})
    if not found or (found[0]["longest"] and len(str(value)) > found[0]["longest"]):
        return False
    checks, kind = found[0]["checks"], found[0]["type"]
    if re.fullmatch(r"text|character varying(\(\d+\))?", kind) and found[0]["checks_are_plain"]:
        return checks == "true" or _always_passes(table, column, kind, checks, value)
    return _passes(table, column, kind, checks, value)


def _passes(table: str, column: str, kind: str, checks: str, value: object) -> bool:
    statement = sql.compose(
        "SELECT {checks} FROM (SELECT %s::{kind} AS {column}) {table}",
        checks=sql.verbatim(checks),
        kind=kind,
        column=sql.identifier(column),
        table=sql.identifier(table),
    )
    try:
        with transaction.atomic():
            return bool(sql.value(statement, [value]))
    except (DataError, IntegrityError):
        return False


# A check that uses nothing of the host's own making answers the same for as long as its text is the same.
_always_passes = lru_cache(maxsize=256)(_passes)
