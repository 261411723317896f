"""A connection with the settings that the console relies on, whatever the host's defaults are.

A pooler in transaction mode keeps only a few settings for each client. The others are set for each transaction.
The time zone stays the host's, so that its `timestamp` columns and its triggers get the time that they expect.
"""

import itertools
import time
from datetime import UTC, timedelta, tzinfo
from typing import Any, Self, cast

import psycopg
from psycopg import errors
from psycopg.pq import TransactionStatus

from governance.core import patience
from governance.core.backend import silence, times

LONGEST_LOCK_WAIT_MS = 250
# PgBouncer tracks both. DateStyle keeps the host's order of day and month, which only input uses.
KEPT_SETTINGS = "SET DateStyle = 'ISO'; SET standard_conforming_strings = on"
FACTS = """
SELECT pg_backend_pid(), current_setting('TimeZone'), extract(timezone FROM now())::int,
       (extract(epoch FROM current_setting('deadlock_timeout')::interval) * 1000)::int
"""


class Connection(psycopg.Connection[Any]):
    opened_at = 0.0
    zone: tzinfo = UTC
    lock_wait_ms = LONGEST_LOCK_WAIT_MS
    # Unknown behind a pooler, where each transaction may have another.
    server_pid: int | None = None
    parameters: dict[str, Any]

    @classmethod
    def connect(cls, conninfo: str = "", **parameters: Any) -> Self:
        began = time.monotonic()
        parameters["cursor_factory"] = psycopg.ClientCursor
        self = super().connect(conninfo, **parameters)
        self.opened_at, self.parameters = began, parameters
        try:
            with patience.patient(0, silence=int(parameters.get("connect_timeout", 0)) or None):
                self._prepare_session()
        except BaseException:
            self.close()
            raise
        return self

    def _prepare_session(self) -> None:
        self.execute(KEPT_SETTINGS)
        facts = self.execute(FACTS).fetchone()
        assert facts is not None
        pid, zone, offset, deadlock_ms = facts
        self.commit()
        self.server_pid = pid if pid == self.info.backend_pid else None
        self.zone = times.zone_of(zone, timedelta(seconds=offset))
        # Well inside deadlock_timeout, so that the console has let go before the host looks for a deadlock.
        self.lock_wait_ms = max(1, min(LONGEST_LOCK_WAIT_MS, deadlock_ms // 4))
        self.cursor_factory = Cursor
        times.register(self)

    def another(self) -> Self:
        """A new connection like this one. Nobody asks after it if it falls silent."""
        parameters: dict[str, Any] = self.parameters | {"autocommit": True, "connect_timeout": 2}
        other = self.connect(**parameters)
        other.server_pid = None
        return other

    @property
    def opening(self) -> str:
        """Begins each transaction. A check made after waiting for a lock must see what its holder committed."""
        return f"SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = {self.lock_wait_ms};\n"

    @property
    def is_read_only(self) -> bool:
        return "on" in map(self.info.parameter_status, ("default_transaction_read_only", "in_hot_standby"))

    def wait(self, gen: Any, *args: Any, **kwargs: Any) -> Any:
        return super().wait(silence.watched(self, gen), *args, **kwargs)


class Cursor(psycopg.ClientCursor[Any]):
    """Sends the opening with a transaction's first statement, which costs no round trip."""

    @property
    def connection(self) -> Connection:
        return cast(Connection, super().connection)

    def execute(self, query: Any, params: Any = None, **options: Any) -> Self:
        if not (self._is_first and query and isinstance(query, str)):
            self._open_separately()
            return super().execute(query, params, **options)
        allowed = patience.current()
        for attempt in itertools.count():
            began = time.monotonic()
            try:
                super().execute(self.connection.opening + query, params, **options)
                break
            except errors.LockNotAvailable:
                # A statement that is a transaction of its own has changed nothing, and holds nothing.
                if not (self.connection.autocommit and allowed.pause(attempt, began)):
                    raise
            except errors.ActiveSqlTransaction:
                if not self.connection.autocommit:
                    raise
                return super().execute(query, params, **options)  # VACUUM and its like must be sent alone.
        for _statement in range(self.connection.opening.count(";")):
            self.nextset()
        return self

    def executemany(self, *args: Any, **options: Any) -> None:
        self._open_separately()
        super().executemany(*args, **options)

    def copy(self, *args: Any, **options: Any) -> Any:
        self._open_separately()
        return super().copy(*args, **options)

    @property
    def _is_first(self) -> bool:
        return self.connection.pgconn.transaction_status == TransactionStatus.IDLE

    def _open_separately(self) -> None:
        if not self.connection.autocommit and self._is_first:
            super().execute(self.connection.opening)
