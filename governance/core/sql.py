"""Loads SQL from a package's `sql/` folder, composes it, and runs it.

Values are always parameters. Whatever else varies is a `{slot}`, which `load` or `compose` fills with SQL:
a name from `identifier`, another statement, or a constant of ours.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib import resources
from typing import Any

from django.db import connection, migrations
from psycopg.sql import Identifier

Params = Mapping[str, Any] | Sequence[Any] | None

_SLOT = re.compile(r"\{(\w+)\}")


def load(name: str, /, **parts: str) -> str:
    """`load("review/decide")` is the text of `governance/review/sql/decide.sql`, with its slots filled."""
    return compose(_read(name), **parts)


@cache
def _read(name: str) -> str:
    package, _, path = name.partition("/")
    return resources.files(f"governance.{package}").joinpath(f"sql/{path}.sql").read_text("utf-8")


def compose(template: str, /, **parts: str) -> str:
    """Fills the named slots. Other braces, such as an array literal's or those inside a part, stay as they are."""
    if not parts:
        return template
    if unknown := parts.keys() - set(_SLOT.findall(template)):
        raise KeyError(f"The statement has no slot called {min(unknown)}.")
    return _SLOT.sub(lambda slot: parts.get(slot[1], slot[0]), template)


def verbatim(text: str) -> str:
    """SQL that was written elsewhere, made safe to put in a statement that is run with parameters."""
    return text.replace("%", "%%")


def identifier(*parts: str) -> str:
    """A quoted name, safe to put in a statement that is run with parameters."""
    return verbatim(Identifier(*parts).as_string())


def array(values: Iterable[object]) -> str:
    """An array literal of numbers or UUIDs, to be cast in SQL. Far quicker to send than a long list."""
    return "{" + ",".join(map(str, values)) + "}"


def text_array(values: Iterable[str | None]) -> str:
    """The same for any texts."""
    quoted = ("NULL" if text is None else '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"' for text in values)
    return array(quoted)


def execute(statement: str, params: Params = None) -> int:
    """Runs a statement and returns how many rows it touched."""
    with connection.cursor() as cursor:
        cursor.execute(statement, params)
        return cursor.rowcount


def rows(statement: str, params: Params = None) -> list[dict[str, Any]]:
    """Rows as dictionaries. Django hands `jsonb` back as text; cast to `json` to get Python values."""
    with connection.cursor() as cursor:
        cursor.execute(statement, params)
        names = [column.name for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def column(statement: str, params: Params = None) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, params)
        return [row[0] for row in cursor.fetchall()]


def value(statement: str, params: Params = None) -> Any:
    """The first column of the first row, or None."""
    return next(iter(column(statement, params)), None)


def migration(name: str) -> migrations.RunSQL:
    """Runs a file from `sql/migrations/`. Once released, such a file is never edited."""
    package, _, path = name.partition("/")
    return migrations.RunSQL([load(f"{package}/migrations/{path}")])
