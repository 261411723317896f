"""The transaction that every service runs in."""

import logging
import time
from collections.abc import Callable
from contextvars import ContextVar
from functools import partial, wraps
from typing import NoReturn, ParamSpec, TypeVar

import psycopg
from django.db import Error, connection, transaction

from governance.core import failures, patience, sql
from governance.core.errors import Busy, DatabaseRefusal

P = ParamSpec("P")
T = TypeVar("T")

logger = logging.getLogger(__name__)
_will_be_retried = ContextVar("will_be_retried", default=False)


def service(function: Callable[P, T]) -> Callable[P, T]:
    """Runs `function` in one transaction, again when it has had to give way, and words the database's refusals.

    A service that consumes a stream cannot be run twice: it uses `service_once`.
    """
    return _worded(function, giving_way)


def service_once(function: Callable[P, T]) -> Callable[P, T]:
    """Once the stream is read, such a service can do the rest through `giving_way`."""
    return _worded(function, _atomically)


def giving_way(work: Callable[[], T]) -> T:
    """Does `work` whole or not at all. If a lock is not free, undoes it, which frees its own locks, and tries again.

    Only the outermost such block tries again, since only that one can let go of everything.
    """
    if _will_be_retried.get():
        return _atomically(work)
    allowed, token = patience.current(), _will_be_retried.set(True)
    awaited = ""

    def attempt_work() -> T:
        if awaited:
            sql.execute(awaited)
        return work()

    try:
        attempt = 0
        while True:
            began, allowance = time.monotonic(), allowed.allowance
            try:
                return _atomically(attempt_work)
            except (Error, psycopg.Error) as error:
                if isinstance(error, failures.TableTaken):
                    awaited = error.statement
                allowed.allowance = allowance  # The pause charges the whole attempt, with the waits inside it.
                if not (_may_pass(error) and allowed.pause(attempt, began)):
                    raise
            attempt += 1
    finally:
        _will_be_retried.reset(token)


def read_and_let_go(read: Callable[[], T]) -> T:
    """Reads in a savepoint and rolls it back, so that a long transaction does not keep those tables locked."""

    def rolled_back() -> T:
        found = read()
        transaction.set_rollback(True)
        return found

    return giving_way(rolled_back)


def _atomically(work: Callable[[], T]) -> T:
    with transaction.atomic():
        return work()


def _may_pass(error: BaseException) -> bool:
    return failures.is_lock_wait(error) or failures.is_conflict(error)


def _worded(function: Callable[P, T], run: Callable[[Callable[[], T]], T]) -> Callable[P, T]:
    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return run(partial(function, *args, **kwargs))
        except (Error, psycopg.Error) as error:
            _raise_worded(error, f"{function.__module__}.{function.__name__}")

    return call


def _raise_worded(error: Exception, name: str) -> NoReturn:
    if _may_pass(error):
        if _will_be_retried.get():
            raise error
        raise Busy(failures.explanation(error)) from error
    fields = {"service": name, **failures.log_fields(error)}
    if text := failures.refusal_text(error):
        logger.debug("The database refused a change.", extra={"fields": fields})
        raise DatabaseRefusal(text) from error
    if not connection.in_atomic_block:
        if failures.may_be_our_fault(error):
            logger.error("A statement failed.", extra={"fields": fields})
        if isinstance(failures.cause_of(error), psycopg.errors.ReadOnlySqlTransaction):
            connection.close()  # A process that lives long would otherwise keep it after the database is writable.
    raise error
