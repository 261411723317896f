"""Bounds a read that no index of the host's is sure to serve."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import OperationalError, transaction
from psycopg import errors

from governance.core import failures, sql


@dataclass
class Limit:
    """`lock` is a sentence about the lock, if one was the cause."""

    exceeded: bool = False
    lock: str | None = None


@contextmanager
def statements_limited(milliseconds: int, *, jit: bool = True) -> Iterator[None]:
    """A statement in the block that takes longer raises. The block is rolled back, which also lifts the limit."""
    statement = "SELECT set_config('statement_timeout', %s, true)"
    with transaction.atomic():
        sql.execute(statement if jit else f"{statement}, set_config('jit', 'off', true)", [str(milliseconds)])
        yield
        transaction.set_rollback(True)


@contextmanager
def time_limit(milliseconds: int) -> Iterator[Limit]:
    """Leaves the block at the first statement that takes longer or finds a table locked, and says so.

    Writes in the block are undone.
    """
    limit = Limit()
    try:
        with statements_limited(milliseconds, jit=False):
            yield limit
    except OperationalError as error:
        if not isinstance(error.__cause__, errors.QueryCanceled | errors.LockNotAvailable):
            raise
        limit.exceeded = True
        limit.lock = failures.explanation(error) if failures.is_lock_wait(error) else None
