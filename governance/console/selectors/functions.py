"""The definitions in each app's `sql/functions/`, and how the database differs from them.

An applied object carries a comment with two digests: of its statement, and of what PostgreSQL made of it.
The first shows that the file has changed since, and the second that the object has.
"""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from django.apps import apps
from django.db import transaction

from governance.core import sql

MARK = "Applied by axis-console from "
HEAD = re.compile(
    r"CREATE OR REPLACE (?:(FUNCTION|PROCEDURE|VIEW) (governance\.\w+)|(TRIGGER) (\w+)\s.*?\sON\s+(\w+\.\w+))", re.S
)
# PostgreSQL prints a definition according to these.
PRINTING = (
    "SET LOCAL search_path = pg_catalog; SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO, MDY';"
    " SET LOCAL IntervalStyle = postgres; SET LOCAL quote_all_identifiers = off"
)


@dataclass(frozen=True)
class Installed:
    """An object in the database. `target` is its name as DROP and GRANT take it; a grant is a privilege and a role."""

    kind: str
    name: str
    target: str
    id: int
    comment: str
    digest: str
    grants: list[list[str]]


@dataclass(frozen=True)
class Definition:
    kind: str
    name: str
    file: str
    statement: str

    def comment_for(self, found: Installed) -> str:
        return f"{MARK}{self.file} ({hashlib.sha256(self.statement.encode()).hexdigest()[:16]}, {found.digest})"


def folders() -> list[Path]:
    """The lowest app's first."""
    return [Path(app.path, "sql", "functions") for app in reversed(list(apps.get_app_configs()))]


def definitions() -> list[Definition]:
    found: dict[str, Definition] = {}
    for path in (path for folder in folders() for path in sorted(folder.glob("*.sql"))):
        for definition in _parse("/".join(path.parts[-4:]), path.read_text("utf-8")):
            if (first := found.setdefault(definition.name, definition)) is not definition:
                raise ValueError(f"{definition.name} is defined in both {first.file} and {definition.file}")
    return list(found.values())


def _parse(file: str, text: str) -> Iterator[Definition]:
    """A definition starts with CREATE at the start of a line, and runs up to the next."""
    for statement in filter(str.strip, re.split(r"(?m)^(?=CREATE )", re.sub(r"(?m)^--.*\n", "", text))):
        if not (head := HEAD.match(statement)):
            raise ValueError(f"{file}: expected CREATE OR REPLACE with a qualified name, not {statement.strip()[:60]}")
        kind, name = (head[1], head[2]) if head[1] else (head[3], f"{head[4]} ON {head[5]}")
        yield Definition(kind, name, file, statement.strip())


def installed() -> dict[str, list[Installed]]:
    """By name, the oldest first. A name has several only if a function was overloaded."""
    found: dict[str, list[Installed]] = {}
    with transaction.atomic():
        sql.execute(PRINTING)
        for row in sql.rows(sql.load("console/installed_definitions")):
            found.setdefault(row["name"], []).append(Installed(**row))
        transaction.set_rollback(True)
    return found


def differing() -> list[Definition]:
    """Those that the database lacks, or holds in another form."""
    present = installed()

    def is_current(definition: Definition) -> bool:
        found = present.get(definition.name, [])
        return len(found) == 1 and found[0].comment == definition.comment_for(found[0])

    return [definition for definition in definitions() if not is_current(definition)]


def abandoned() -> list[Installed]:
    """Objects that were applied from a file, and that no file defines any longer. The newest first."""
    defined = {definition.name for definition in definitions()}
    found = [item for name, items in installed().items() if name not in defined for item in items]
    return sorted((item for item in found if item.comment.startswith(MARK)), key=lambda item: -item.id)
