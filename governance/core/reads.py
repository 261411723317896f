"""Lets a page ask several small questions in one statement, and so from one snapshot.

A selector offers a `Read`, and its caller runs it alone or `together` with others. The rows travel as JSON, so a
time or a UUID arrives as text, which `instance` converts. Do not read a host's time this way: it may be infinite.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, models

from governance.core import sql

T = TypeVar("T")
U = TypeVar("U")
M = TypeVar("M", bound=models.Model)
Row = dict[str, Any]


@dataclass(frozen=True)
class Read(Generic[T]):
    """A query, and the function that makes a value of its rows."""

    statement: str
    params: sql.Params
    build: Callable[[list[Row]], T]

    def alone(self) -> T:
        return together(only=self)["only"]

    def then(self, step: Callable[[T], U]) -> "Read[U]":
        """The same query, with one more step to its value."""
        return Read(self.statement, self.params, lambda rows: step(self.build(rows)))


def together(**reads: Read[Any]) -> dict[str, Any]:
    """The value of each read, under its name."""
    queries = [connection.ops.compose_sql(read.statement, read.params) for read in reads.values()]  # type: ignore[attr-defined]
    columns = [f"(SELECT coalesce(pg_catalog.json_agg(found)::text, '[]') FROM ({query}\n) found)" for query in queries]
    with connection.cursor() as cursor:
        cursor.execute("SELECT " + ",\n".join(columns))
        answers = zip(reads.items(), cursor.fetchone(), strict=True)
    return {name: read.build(json.loads(rows, parse_float=Decimal)) for (name, read), rows in answers}


def first_value(rows: list[Row]) -> Any:
    """A `build` for a query of one value."""
    return next(iter(rows[0].values())) if rows else None


def instance(model: type[M], row: Row) -> M:
    """The stored object that has these fields. Any other field is fetched if it is asked for."""
    fields = [field for field in model._meta.concrete_fields if field.attname in row]
    values = [field.to_python(row[field.attname]) for field in fields]
    return model.from_db(DEFAULT_DB_ALIAS, [field.attname for field in fields], values)
