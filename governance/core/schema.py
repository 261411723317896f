"""Looks at a database without writing to it, even before the first migration."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from governance.core import sql


@contextmanager
def read_only() -> Iterator[None]:
    """PostgreSQL refuses any write inside the block, even to a sequence."""
    with transaction.atomic():
        sql.execute("SET TRANSACTION READ ONLY")
        yield


def has_schema() -> bool:
    return bool(sql.value("SELECT to_regnamespace('governance') IS NOT NULL"))


def pending_migrations() -> list[Any]:
    executor = MigrationExecutor(connection)
    return [migration for migration, _backwards in executor.migration_plan(executor.loader.graph.leaf_nodes())]
