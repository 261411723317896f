"""Looks on from another thread while work runs, and can stop it in the middle of a statement."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import psycopg
from django.db import connection

from governance.jobs.work import Interrupted, Work

logger = logging.getLogger(__name__)
CANCEL_EVERY = 0.2


@contextmanager
def watched(work: Work, *, every: float, may_go_on: Callable[[], bool]) -> Iterator[None]:
    """Asks `may_go_on` at intervals. Once it says no, the block ends with `Interrupted`."""
    connection.ensure_connection()
    working, ended, cancelling = connection.connection, threading.Event(), threading.Lock()

    def watch() -> None:
        while not ended.wait(every):
            if not _ask(may_go_on) and not ended.is_set():
                work.interrupted.set()
                break
        # A cancel that arrives between two statements is lost, so it is sent until the work ends.
        while not ended.is_set():
            with cancelling, suppress(psycopg.Error):
                if not ended.is_set():
                    working.cancel_safe(timeout=5)
            ended.wait(CANCEL_EVERY)

    def unless_interrupted(execute: Callable[..., Any], statement: str, *rest: Any) -> Any:
        if work.interrupted.is_set() and not str(statement).startswith(("ROLLBACK", "RELEASE")):
            raise Interrupted
        return execute(statement, *rest)

    threading.Thread(target=watch, daemon=True).start()
    try:
        with connection.execute_wrapper(unless_interrupted):
            yield
    except Exception as error:
        # The cancelled statement's error may have been reworded on its way here.
        if work.interrupted.is_set():
            raise Interrupted from error
        raise
    finally:
        # Not a join: behind a full pooler, the watcher may be waiting for this very transaction to end.
        with cancelling:
            ended.set()
    # The work may have caught a cancelled statement's error, and gone on without its result.
    if work.interrupted.is_set():
        raise Interrupted


def _ask(may_go_on: Callable[[], bool]) -> bool:
    try:
        return may_go_on()
    except Exception as error:
        # The work has a connection of its own, and finds out for itself if the database is gone.
        logger.warning("A job's progress was not stored: %s", error)
        return True
    finally:
        connection.close()
