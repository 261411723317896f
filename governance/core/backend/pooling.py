"""Takes a working connection from psycopg's pool, or says at once why there is none.

The pool's own check sleeps 1, 2, then 4 seconds between dead connections, and a restart leaves it nothing else.
And once it has given up reconnecting, those already waiting stay so, even after the database is back.
"""

import time
from collections.abc import Callable
from typing import Any

import psycopg
from psycopg_pool import ConnectionPool, PoolTimeout

Connection = psycopg.Connection[Any]
LONGEST_WAIT = 10


def live_connection(pool: ConnectionPool, take: Callable[[], Connection], params: dict[str, Any]) -> Connection:
    deadline = time.monotonic() + LONGEST_WAIT
    while True:
        failures = _failures(pool)
        try:
            return _checked(pool, take())
        except psycopg.OperationalError as error:
            if time.monotonic() > deadline:
                raise
            if isinstance(error, PoolTimeout) and _failures(pool) > failures:
                # The pool hides why it could not connect. This raises the cause, unless the database is back.
                psycopg.connect(**params).close()


def _checked(pool: ConnectionPool, connection: Connection) -> Connection:
    try:
        pool.check_connection(connection)
    except BaseException:
        pool.putconn(connection)
        raise
    return connection


def _failures(pool: ConnectionPool) -> int:
    return pool.get_stats().get("connections_errors", 0)
