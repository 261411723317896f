"""Names the console's tables in full, and leaves `search_path` alone.

The host's triggers and functions then resolve names as they do for its own clients, and no
session setting is needed, which a pooler in transaction mode would lose.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Any, Self

from django.apps import apps
from django.db.backends.postgresql import base, introspection, operations, schema

from governance.core import embedded
from governance.core.backend import pooling, session
from governance.core.backend.client import DatabaseClient

SCHEMA = "governance"


@cache
def _own_tables() -> frozenset[str]:
    models = apps.get_models(include_auto_created=True)
    return frozenset({"django_migrations", *(model._meta.db_table for model in models if model._meta.managed)})


class DatabaseOperations(operations.DatabaseOperations):
    def quote_name(self, name: str) -> str:
        if apps.models_ready and name in _own_tables():
            return f'"{SCHEMA}"."{name}"'
        return super().quote_name(name)

    def last_executed_query(self, cursor: Any, sql: Any, params: Any) -> Any:
        sent = super().last_executed_query(cursor, sql, params)
        return sent and sent.removeprefix(cursor.connection.opening)


class DatabaseIntrospection(introspection.DatabaseIntrospection):
    def get_table_list(self, cursor: Any) -> list[Any]:
        cursor.execute(
            "SELECT relname, CASE relkind WHEN 'v' THEN 'v' ELSE 't' END, NULL FROM pg_catalog.pg_class"
            " WHERE relnamespace = to_regnamespace(%s) AND relkind IN ('r', 'p', 'v')",
            [SCHEMA],
        )
        return [introspection.TableInfo(*row) for row in cursor.fetchall()]


class DatabaseSchemaEditor(schema.DatabaseSchemaEditor):
    """Migrations use bare names, which DDL such as RENAME requires, under a path that ends with them."""

    def quote_name(self, name: str) -> str:
        return operations.DatabaseOperations.quote_name(self.connection.ops, name)

    def __enter__(self) -> Self:
        super().__enter__()
        if not self.collect_sql:
            with self.connection.cursor() as cursor:
                cursor.execute("SELECT to_regnamespace(%s) IS NULL", [SCHEMA])
                if cursor.fetchone() == (True,):
                    cursor.execute(f"CREATE SCHEMA {SCHEMA}")
                cursor.execute(f"SET search_path = {SCHEMA}")
        return self

    def __exit__(self, exc_type: Any, exc_value: Any, traceback: Any) -> None:
        if exc_type is None and not self.collect_sql:
            for statement in self.deferred_sql:
                self.execute(statement, None)
            self.deferred_sql = []
            self.execute("RESET search_path")
        super().__exit__(exc_type, exc_value, traceback)


@dataclass(frozen=True)
class _LastStep:
    """Waits among the on-commit hooks, which Django drops when their savepoint is rolled back."""

    step: Callable[[list[Any]], None]
    item: Any

    def __call__(self) -> None:
        pass


class DatabaseWrapper(base.DatabaseWrapper):
    client_class = DatabaseClient
    ops_class = DatabaseOperations
    introspection_class = DatabaseIntrospection
    SchemaEditorClass = DatabaseSchemaEditor
    # How many transactions with a last step, which is to say with an audit entry, this thread has committed.
    recorded_commits = 0

    def __init__(self, settings_dict: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        super().__init__(settings_dict, *args, **kwargs)
        if pool := settings_dict["OPTIONS"].get("pool"):
            pool["connection_class"] = session.Connection

    @cached_property
    def timezone_name(self) -> str:
        """With a name, Django would put each session in that zone."""
        return ""

    def get_connection_params(self) -> dict[str, Any]:
        params = super().get_connection_params()
        if folder := self.settings_dict.get("EMBEDDED_DIR"):
            params |= embedded.start(folder)
        return params

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        if not self.pool:
            return session.Connection.connect(**conn_params)
        return pooling.live_connection(self.pool, partial(super().get_new_connection, conn_params), conn_params)

    def before_commit(self, step: Callable[[list[Any]], None], item: Any) -> None:
        """Calls `step` once, as the transaction's last act, with every item that was not rolled back."""
        self.on_commit(_LastStep(step, item))

    def commit(self) -> None:
        self.validate_no_atomic_block()
        hooks, self.run_on_commit = self.run_on_commit, []
        steps = defaultdict(list)
        for hook in hooks:
            if isinstance(last := hook[1], _LastStep):
                steps[last.step].append(last.item)
            else:
                self.run_on_commit.append(hook)
        try:
            for step, items in steps.items():
                step(items)
        except BaseException:
            self.rollback()
            raise
        super().commit()
        self.recorded_commits += bool(steps)
