"""Takes a working connection from psycopg's pool, or says at once why there is none.

The pool's own check sleeps 1, 2, then 4 seconds between dead connections, and a restart leaves it nothing else.
And once it has given up reconnecting, those already waiting stay so, even after the database is back.
"""

import time
from collections.abc import Callable
from typing import Any

import psycopg
from psycopg_pool import ConnectionPool, PoolTimeout

from governance.core import patience
from governance.core.backend.session import Connection
from governance.core.backend.silence import SilentConnection

LONGEST_WAIT = 10
# A request whose time is up still gets this long, in which the pool may connect or be given a connection back.
SHORTEST_WAIT = 1
CHECK_SECONDS = 1


def live_connection(pool: ConnectionPool[Any], take: Callable[[], Connection], params: dict[str, Any]) -> Connection:
    began, failures = time.monotonic(), _failures(pool)
    latest = min(began + LONGEST_WAIT, max(began, patience.current().deadline) + SHORTEST_WAIT)
    try:
        while True:
            try:
                return _checked(pool, take(), began)
            except psycopg.OperationalError as error:
                if time.monotonic() > latest:
                    raise
                if isinstance(error, PoolTimeout) and _failures(pool) > failures:
                    # The pool hides why it could not connect. This raises the cause, unless the database is back.
                    Connection.connect(**params).close()
                    failures = _failures(pool)
    finally:
        patience.current().spend(began)


def _checked(pool: ConnectionPool[Any], connection: Connection, asked_at: float) -> Connection:
    if connection.opened_at > asked_at:
        return connection
    try:
        if connection.is_read_only:
            # It would stay so after the database has become writable, or another has become the primary.
            connection.close()
        with patience.patient(0, silence=CHECK_SECONDS):
            pool.check_connection(connection)
    except BaseException as error:
        if isinstance(error, SilentConnection):
            pool.drain()  # Each of the others would take as long to fail.
        pool.putconn(connection)
        raise
    return connection


def _failures(pool: ConnectionPool[Any]) -> int:
    return pool.get_stats().get("connections_errors", 0)
