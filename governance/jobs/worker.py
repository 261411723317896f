"""The worker: threads that take jobs from the queue, and a loop that looks after the queue."""

import logging
import os
import socket
import threading
import time
from collections.abc import Callable

from django.db import connection
from django.utils import timezone
from django_tasks_db.management.commands.db_worker import Worker as QueueWorker

from governance.jobs.services import running, upkeep

logger = logging.getLogger(__name__)
THREADS = 2
# The queue is polled, since LISTEN does not pass through a pooler in transaction mode.
POLL_SECONDS = 0.5
UPKEEP_SECONDS = 5
PAUSE_AFTER_ERROR = 2
STOP_SECONDS = 8


def run_waiting() -> None:
    """Runs jobs in this thread until the queue is empty."""
    _queue_worker(max_tasks=None).run()


def work(*, keep_going: Callable[[], bool], threads: int = THREADS) -> None:
    """Runs until `keep_going` says no. It outlasts a database that is down for a while."""
    running.stopping.clear()
    steps = [(_look_after_queue, UPKEEP_SECONDS), *[(_run_some, POLL_SECONDS)] * threads]
    started = [threading.Thread(target=_repeat, args=step, daemon=True) for step in steps]
    for thread in started:
        thread.start()
    try:
        while keep_going():
            time.sleep(0.2)
    finally:
        running.stopping.set()
        deadline = time.monotonic() + STOP_SECONDS
        for thread in started:
            thread.join(max(0, deadline - time.monotonic()))


def _repeat(step: Callable[[], None], pause: float) -> None:
    while not running.stopping.is_set():
        try:
            step()
        except Exception as error:
            logger.warning("The worker will try again: %s", error)
            running.stopping.wait(PAUSE_AFTER_ERROR)
        finally:
            connection.close()
        running.stopping.wait(pause)


def _look_after_queue() -> None:
    upkeep.recover()
    upkeep.start_daily(timezone.now())


def _run_some() -> None:
    # One at a time, so that a worker that is told to stop takes no other.
    _queue_worker(max_tasks=1).run()


def _queue_worker(max_tasks: int | None) -> QueueWorker:
    return QueueWorker(
        queue_names=["*"],
        excluded_queue_names=[],
        interval=0,
        batch=True,
        backend_name="default",
        startup_delay=False,
        max_tasks=max_tasks,
        worker_id=f"{socket.gethostname()}:{os.getpid()}",
    )
