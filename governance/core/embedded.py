"""The embedded PostgreSQL. It starts on first use and stops when the last process using it exits."""

import signal
import subprocess
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ImproperlyConfigured

if TYPE_CHECKING:
    from governance.core.embedded_server import Server


def start(folder: Path) -> dict[str, Any]:
    """Starts the server in `folder` if need be, and returns the parameters that reach it."""
    running = _server(folder).get_postmaster_info()
    return {"host": str(running.socket_dir), "port": running.port}


def program(folder: Path, name: str) -> Path:
    """One of the server's own programs, such as psql."""
    return Path(_server(folder).bin_path, name)


@cache
def _server(folder: Path) -> "Server":
    with warnings.catch_warnings(action="ignore"):  # The library warns where XDG_RUNTIME_DIR is unset.
        from governance.core.embedded_server import Server

    try:
        folder.mkdir(parents=True, exist_ok=True)
        server = Server(folder)
        with _signals_put_off():
            server.start()
    except (OSError, RuntimeError, ValueError, subprocess.SubprocessError) as error:
        raise ImproperlyConfigured(f"The embedded PostgreSQL in {folder} did not start: {error}") from error
    return server


@contextmanager
def _signals_put_off() -> Iterator[None]:
    """A start that is cut short would leave half a database, or a server that nobody stops."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    handlers = {
        number: signal.signal(number, lambda number, _frame: received.append(number))
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])
