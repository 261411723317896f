"""Runs the console under gunicorn."""

import socket
from collections.abc import Callable
from typing import Any

from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.utils.translation import gettext as _
from gunicorn.app.base import BaseApplication

from governance.core.errors import Refusal

THREADS = 4


class Server(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        return get_wsgi_application()


def check_port(host: str, port: int) -> None:
    """Gunicorn would retry for several seconds, and then log its failure."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        raise Refusal(
            _("Cannot listen on %(host)s port %(port)d: %(cause)s. Choose another with --port.")
            % {"host": host, "port": port, "cause": str(error).partition(" (while")[0]}
        ) from error


def serve(*, host: str, port: int, workers: int, when_ready: Callable[[], None], quiet: bool = False) -> None:
    """Serves until a signal stops it."""
    check_port(host, port)
    # Workers are forked, and must not share this process's connections.
    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]
    Server(
        {
            "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
            "workers": workers,
            "worker_class": "gthread",
            "threads": THREADS,
            "preload_app": True,
            "graceful_timeout": 10,
            "control_socket_disable": True,
            "loglevel": "warning" if quiet else "info",
            "when_ready": lambda _arbiter: when_ready(),
        }
    ).run()
