"""Bounds a read that no index of the host's is sure to serve."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import OperationalError, transaction
from psycopg import errors

from governance.core import sql


@dataclass
class Limit:
    exceeded: bool = False


@contextmanager
def time_limit(milliseconds: int) -> Iterator[Limit]:
    """Leaves the block at the first statement that takes longer, and says so. Writes in the block are undone."""
    limit = Limit()
    try:
        with transaction.atomic():
            statement = "SELECT set_config('statement_timeout', %s, true), set_config('jit', 'off', true)"
            sql.execute(statement, [str(milliseconds)])
            yield limit
            transaction.set_rollback(True)
    except OperationalError as error:
        if not isinstance(error.__cause__, errors.QueryCanceled):
            raise
        limit.exceeded = True
