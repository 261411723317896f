"""The transaction that every service runs in."""

import random
import time
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import psycopg
from django.db import Error, connection, transaction
from django.utils.translation import gettext as _
from psycopg import errors

from governance.core.errors import DatabaseRefusal, Refusal

P = ParamSpec("P")
T = TypeVar("T")

ATTEMPTS = 5
# SQLSTATE classes that mean "no" rather than "broken": data, integrity, trigger, and RAISE.
REFUSING_CLASSES = ("22", "23", "27", "44", "P0")


def service(function: Callable[P, T]) -> Callable[P, T]:
    """Runs `function` in one transaction, again after a deadlock, and words the database's refusals.

    A service that consumes a stream cannot be run twice: it uses `service_once`.
    """
    return _transactional(function, ATTEMPTS)


def service_once(function: Callable[P, T]) -> Callable[P, T]:
    return _transactional(function, 1)


def _transactional(function: Callable[P, T], attempts: int) -> Callable[P, T]:
    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        outermost = not connection.in_atomic_block
        for attempt in range(1, attempts + 1):
            try:
                with transaction.atomic():
                    return function(*args, **kwargs)
            except (Error, psycopg.Error) as error:
                cause = error if isinstance(error, psycopg.Error) else error.__cause__
                if outermost and isinstance(cause, errors.DeadlockDetected | errors.SerializationFailure):
                    time.sleep(random.uniform(0, 0.05 * attempt))
                elif refusal := _as_refusal(cause):
                    raise refusal from error
                else:
                    raise
        raise Refusal(_("Other work kept changing the same rows. Nothing was changed; try again."))

    return run


def _as_refusal(cause: BaseException | None) -> Refusal | None:
    if isinstance(cause, errors.LockNotAvailable):
        return DatabaseRefusal(_("Another program holds a lock that this needs. Nothing was changed; try again."))
    if not isinstance(cause, psycopg.Error):
        return None
    refused = isinstance(cause, psycopg.DataError | errors.InsufficientPrivilege | errors.ProgramLimitExceeded)
    # PostgreSQL's own states start with a digit, F, H, P or X; a host's triggers may raise any other.
    state = cause.sqlstate or "0"
    if not (refused or state.startswith(REFUSING_CLASSES) or state[0] not in "012345FHPX"):
        return None
    why = (cause.diag.message_primary or str(cause)).rstrip(".")
    return DatabaseRefusal(_("The database refused this: %(why)s. Nothing was changed.") % {"why": why})
