"""Ends a connection that has gone silent.

TCP keepalives notice a machine that has gone. They miss a proxy that keeps the socket open after a failover.
"""

import time
from collections.abc import Generator
from typing import TYPE_CHECKING, Any

import psycopg

from governance.core import patience

if TYPE_CHECKING:
    from governance.core.backend.session import Connection

ASK_EVERY_SECONDS = 5
# An answer that was sent an instant ago may still be on its way.
IS_WORKING = """
SELECT EXISTS (SELECT FROM pg_stat_activity WHERE pid = %s
               AND (state LIKE 'idle%%' AND state_change < now() - interval '3 seconds') IS NOT TRUE)
"""


class SilentConnection(psycopg.OperationalError):
    pass


def watched(connection: "Connection", exchange: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
    """Relays one exchange with the server. While the socket has nothing, psycopg sends 0 ten times a second."""
    heard = asked = time.monotonic()
    try:
        wanted = next(exchange)
        while True:
            ready = yield wanted
            now = time.monotonic()
            if ready:
                heard = asked = now
            elif now - heard > (patience.current().silence or float("inf")):
                _give_up(connection, now - heard)
            elif now - asked > ASK_EVERY_SECONDS:
                if _is_abandoned(connection):
                    _give_up(connection, now - heard)
                asked = time.monotonic()
            wanted = exchange.send(ready)
    except StopIteration as done:
        return done.value


def _give_up(connection: "Connection", seconds: float) -> None:
    connection.pgconn.finish()
    raise SilentConnection(f"The connection was silent for {seconds:.0f} seconds.")


def _is_abandoned(connection: "Connection") -> bool:
    """A long statement is silent too, so only the server's word that it is not running one counts."""
    if connection.server_pid is None:
        return False
    try:
        with patience.patient(0, silence=2), connection.another() as other:
            return other.execute(IS_WORKING, [connection.server_pid]).fetchone() == (False,)
    except psycopg.Error:
        return False
