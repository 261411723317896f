"""Missing and mistyped tables, columns and keys."""

import re
from collections.abc import Iterator
from typing import Any

from django.db import connection
from django.utils.translation import gettext as _

from governance.console.doctor import expectations
from governance.console.doctor.findings import Finding, Level, error_if
from governance.core import sql
from governance.host.selectors import catalog
from governance.registry.choices import Status

REGISTRY = "public.axis_registry"


def columns_of(table: str) -> dict[str, dict[str, Any]]:
    schema, _dot, name = table.rpartition(".")
    return {row["name"]: row for row in sql.rows(sql.load("console/doctor/columns"), [schema or "public", name])}


def tables() -> Iterator[Finding]:
    mapped = expectations.mapped_columns(connection)
    for table in (*(f"public.{name}" for name in expectations.REQUIRED_TABLES), REGISTRY):
        if found := columns_of(table):
            yield from _columns(table, found, mapped[table], essential=True)
        elif table != REGISTRY:
            remedy = _("Check DATABASE_URL. With no host, run `axis-console setup --standalone` on an empty database.")
            yield Finding(Level.ERROR, "missing_table", table, _("This required table is missing."), remedy)
    for table, feature in expectations.OPTIONAL_TABLES.items():
        if found := columns_of(table):
            yield from _columns(table, found, mapped[table], essential=False)
            continue
        problem = _("This optional table is missing, which turns off %(feature)s.") % {"feature": feature}
        remedy = _("If you want that, ask the host's owner for the table.")
        if table.startswith("cutter_governance."):
            remedy = _("If you want that, see `axis-console upgrade_host phase-alpha`.")
        yield Finding(Level.NOTICE, "missing_table", table, problem, remedy)


def _columns(table: str, found: dict[str, Any], wanted: dict[str, str], *, essential: bool) -> Iterator[Finding]:
    name = table.partition(".")[2]
    later = expectations.UPGRADE_COLUMNS.get(name, set())
    if absent := sorted(later - set(found)):
        problem = _("Births cannot be enriched without the columns %(columns)s.") % {"columns": ", ".join(absent)}
        yield Finding(Level.NOTICE, "missing_column", table, problem, _("See `axis-console upgrade_host eld`."))
    for column, kind in wanted.items():
        spare = column in later | expectations.SPARE_COLUMNS.get(name, set())
        level = error_if((essential and not spare) or column in expectations.CARD_COLUMNS.get(name, set()))
        subject = f"{table}.{column}"
        if column not in found:
            if table != REGISTRY and column not in later:
                remedy = f"ALTER TABLE {table} ADD COLUMN {column} {kind};"
                problem = _("The console reads this missing column. If it was renamed, rename it back instead.")
                yield Finding(level, "missing_column", subject, problem, remedy)
        elif (found[column]["type"], kind) == ("timestamp without time zone", "timestamp with time zone"):
            yield _wall_clock(table, column)
        elif found[column]["type"] not in expectations.TYPES.get(kind, (kind,)):
            problem = _("This column is %(found)s, and the console reads it as %(wanted)s.")
            problem %= {"found": found[column]["declared"], "wanted": kind}
            remedy = f"ALTER TABLE {table} ALTER COLUMN {column} TYPE {kind} USING {column}::text::{kind};"
            yield Finding(level, "column_type", subject, problem, remedy)


def _wall_clock(table: str, column: str) -> Finding:
    zone = sql.value("SELECT quote_literal(current_setting('TimeZone'))")
    problem = _(
        "This column has no time zone, so the console reads and writes it in %(zone)s. Nothing is needed if the"
        " host's programs do too. Converting it keeps the ledger intact."
    ) % {"zone": zone}
    remedy = f"ALTER TABLE {table} ALTER COLUMN {column} TYPE timestamptz USING {column} AT TIME ZONE {zone};"
    return Finding(Level.NOTICE, "column_type", f"{table}.{column}", problem, remedy)


def keys() -> Iterator[Finding]:
    for table, key in expectations.UNIQUE_KEYS.items():
        indexes = sql.rows(sql.load("console/doctor/indexes"), [table])
        if columns_of(table) and not any(index["is_unique"] and set(index["columns"]) == set(key) for index in indexes):
            problem = _("The console relies on (%(key)s) being unique, and no index says so.") % {"key": ", ".join(key)}
            remedy = f"CREATE UNIQUE INDEX CONCURRENTLY ON public.{table} ({', '.join(key)});"
            yield Finding(Level.ERROR, "missing_key", f"public.{table}", problem, remedy)


def unfillable() -> Iterator[Finding]:
    triggers = sql.rows(sql.load("console/doctor/triggers"), [list(expectations.INSERTS)])
    for table, (essential, filled) in expectations.INSERTS.items():
        early = [row for row in triggers if row["table_name"] == table and row["enabled"] and row["before_insert"]]
        for column, facts in columns_of(table).items():
            if not facts["needs_value"] or column in filled.split():
                continue
            subject, problem = f"public.{table}.{column}", _("This column needs a value, and the console gives none.")
            assigns = re.compile(rf'\bNEW\."?{re.escape(column)}\b', re.IGNORECASE)
            if filler := next((row["name"] for row in early if assigns.search(row["source"])), None):
                remedy = _("Nothing, if the trigger %(name)s always fills it.") % {"name": filler}
                yield Finding(Level.NOTICE, "unfillable_column", subject, problem, remedy)
            else:
                remedy = _("Give the column a default, or let it be NULL.")
                yield Finding(error_if(essential), "unfillable_column", subject, problem, remedy)


def registry_rows() -> Iterator[Finding]:
    if "status" not in catalog.columns("axis_registry"):
        return
    odd = "SELECT axis_code FROM public.axis_registry WHERE (status::text = ANY (%s)) IS NOT TRUE ORDER BY 1 LIMIT 20"
    for code in sql.column(odd, [Status.values]):
        problem = _("The axis %(axis)s has a status that no stage of the lifecycle matches.") % {"axis": code}
        remedy = _("Set it to one of: %(statuses)s.") % {"statuses": ", ".join(Status.values)}
        yield Finding(Level.ERROR, "axis_status", REGISTRY, problem, remedy)
