"""Runs the console under gunicorn."""

import gc
import os
import shutil
import socket
import tempfile
import time
from collections.abc import Callable
from typing import Any

from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection
from django.urls import reverse
from django.utils.translation import gettext as _
from gunicorn.app.base import BaseApplication
from gunicorn.workers.gthread import ThreadWorker

from governance.core.errors import Refusal
from governance.jobs import worker as jobs_worker

# The pool of connections bounds the work. Spare threads keep /healthz answering while requests wait for the pool.
THREADS = 64
# For each request that a process has under way, it leaves a new connection to the others for this long.
HESITATION_SECONDS, LONGEST_HESITATION_SECONDS = 0.001, 0.015
# Gunicorn's own warnings join the console's JSON lines. The console writes the access lines itself.
GUNICORN_LOGGING = {
    "incremental": True,
    "root": {},
    "handlers": {},
    "loggers": {"gunicorn.error": {"level": "WARNING", "propagate": True}, "gunicorn.access": {"level": "ERROR"}},
}


class Server(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        application = get_internal_wsgi_application()
        # This imports every view before the fork, so that a process that replaces a dead one serves at once.
        reverse("admin:index")
        # What is loaded by now lives for good. Each full collection would walk it, and hold up every request meanwhile.
        gc.collect()
        gc.freeze()
        return application


class Process(ThreadWorker):
    """Of gunicorn's processes, the one that runs jobs serves no pages, but is watched and replaced like the rest."""

    runs_jobs = False

    def run(self) -> None:
        if self.runs_jobs:
            jobs_worker.work(keep_going=self._is_wanted)
        else:
            super().run()

    def accept(self, listener: Any) -> None:
        """Lets a less busy process be first. Left to chance, requests gather in whichever is slowest."""
        under_way = self.nr_conns - len(self.keepalived_conns) - len(self.pending_conns)
        if under_way > 0 and self.cfg.workers > 1:
            time.sleep(min(under_way * HESITATION_SECONDS, LONGEST_HESITATION_SECONDS))
        super().accept(listener)

    def handle_quit(self, sig: int, frame: Any) -> None:
        if self.runs_jobs:
            self.alive = False  # It returns its jobs to the queue first, which takes a second.
        else:
            super().handle_quit(sig, frame)

    def _is_wanted(self) -> bool:
        self.notify()
        return bool(self.alive and self.ppid == os.getppid())


def _give_jobs_to_one(arbiter: Any, new: Process) -> None:
    # After SIGHUP the old processes, which have the old configuration, are about to stop.
    others = [process for process in arbiter.WORKERS.values() if process.cfg is new.cfg]
    is_last = len(others) == arbiter.num_workers - 1
    new.runs_jobs = is_last and not any(process.runs_jobs for process in others)


def check_port(host: str, port: int) -> None:
    """Gunicorn would retry for several seconds, and then log its failure."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        raise Refusal(
            _("Cannot listen on %(host)s port %(port)d: %(cause)s. Choose another with --port.")
            % {"host": host, "port": port, "cause": str(error).partition(" (while")[0]}
        ) from error


def serve(*, host: str, port: int, workers: int, run_jobs: bool, when_ready: Callable[[], None]) -> None:
    """Serves until a signal stops it."""
    check_port(host, port)
    # Workers are forked, and must not share this process's connections.
    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]
    # The settings have read it. Gunicorn would answer 500 to any path outside it, such as /healthz.
    os.environ.pop("SCRIPT_NAME", None)
    # Workers share their metrics through files. This must be set before prometheus_client is imported.
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = metrics_folder = tempfile.mkdtemp(prefix="axis-console-metrics-")
    Server(
        {
            "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
            "workers": workers + 1 if run_jobs else workers,
            "pre_fork": _give_jobs_to_one if run_jobs else lambda _arbiter, _process: None,
            "worker_class": Process,
            "threads": THREADS,
            "preload_app": True,
            "graceful_timeout": 10,
            "control_socket_disable": True,
            "logconfig_dict": GUNICORN_LOGGING,
            "on_exit": lambda _arbiter: shutil.rmtree(metrics_folder, ignore_errors=True),
            "when_ready": lambda _arbiter: when_ready(),
        }
    ).run()
