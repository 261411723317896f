"""Reads the SQL that setup would run, for what it creates outside the console's schema."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.migrations import RunSQL
from django.utils.translation import gettext as _

from governance.console.doctor.structure import columns_of
from governance.core import sql
from governance.core.schema import pending_migrations

NEW_TABLE = re.compile(r"CREATE TABLE IF NOT EXISTS (public\.\w+) \((.*?)\);")
ALTERATION = re.compile(r"ALTER TABLE (public\.\w+) (.*?);")
CLAUSE = re.compile(r"ADD (COLUMN IF NOT EXISTS|CONSTRAINT) (\w+) (.*?)(?=, (?:ADD|DROP) |$)")
INDEX = re.compile(r"CREATE INDEX IF NOT EXISTS (\w+) ON (public\.\w+) (\(.*?\));")
TRIGGER = re.compile(r"CREATE (?:OR REPLACE )?TRIGGER (\w+) ([^;]*?) ON (public\.\w+)")
FOREIGN_KEY = re.compile(r"ADD CONSTRAINT (\w+) FOREIGN KEY \(\w+\) REFERENCES (public\.\w+)")
UPDATE = re.compile(r"(?:^|; )UPDATE (public\.\w+) r SET \((.*?)\)")


def standalone_host() -> list[str]:
    text = _flat(sql.load("host/standalone"))
    made = re.findall(
        r"(?:^|; )(CREATE (?:TABLE|SCHEMA|FUNCTION) [\w.]+|CREATE (?:TRIGGER|INDEX) [^;]*?(?= FOR EACH|;))", text
    )
    seeded = re.findall(r"; (INSERT INTO \w+ \([^)]*\) VALUES [^;]*)", text[text.rindex("$$") :])
    return [*made, *seeded, _("Mark birth_registry, with a comment, as made by the console.")]


def migrations() -> list[str]:
    lines: list[str] = []
    for migration in pending_migrations():
        for operation in migration.operations:
            for step in operation.sql if isinstance(operation, RunSQL) and not isinstance(operation.sql, str) else []:
                lines += _changes(_flat(step)) if isinstance(step, str) else _history(*step)
    return lines


def _flat(text: str) -> str:
    return " ".join(re.sub(r"--.*", "", text).split())


def _changes(text: str) -> Iterator[str]:
    for table, columns in NEW_TABLE.findall(text):
        if not columns_of(table):
            yield _("Create the table %(table)s (%(columns)s).") % {"table": table, "columns": columns}
    for table, clauses in ALTERATION.findall(text):
        present = columns_of(table) or {
            part.split()[0] for made in NEW_TABLE.findall(text) for part in made[1].split(",")
        }
        for kind, name, definition in CLAUSE.findall(clauses):
            if kind == "CONSTRAINT" or name not in present:
                yield f"ALTER TABLE {table} ADD {kind.split()[0]} {name} {definition}"
    for table, columns in UPDATE.findall(text):
        if columns_of(table):
            yield _("Make %(columns)s agree in the rows of %(table)s.") % {"table": table, "columns": columns}
    for name, table, columns in INDEX.findall(text):
        if not sql.value("SELECT to_regclass(%s)", [f"public.{name}"]):
            yield f"CREATE INDEX {name} ON {table} {columns}"
    for name, events, table in TRIGGER.findall(text):
        yield f"CREATE TRIGGER {name} {events} ON {table}"
    for name, table in FOREIGN_KEY.findall(text):
        yield _(
            "Refer to %(table)s by the foreign key %(name)s: a row that an assignment names can no longer be deleted."
        ) % {"table": table, "name": name}


def _history(statement: str, arguments: Any) -> list[str]:
    if "attach_history" not in statement or not arguments[0].startswith("public."):
        return []
    events = ("insert", "update", "delete", "truncate")
    return [f"CREATE TRIGGER governance_history_{event} ON {arguments[0]}" for event in events]
