"""Keeps other work unfinished for the length of a block."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from django.db import connections, transaction


@contextmanager
def in_background(call):
    """Gives the future of a call that has its own connection. The block ends when the call has."""

    def run():
        try:
            return call()
        finally:
            connections.close_all()

    with ThreadPoolExecutor(1) as pool:
        yield pool.submit(run)


@contextmanager
def uncommitted(call):
    """The call has done its work and holds its locks, as a long one would. It commits when the block ends."""
    done, release = threading.Event(), threading.Event()

    def hold():
        try:
            with transaction.atomic():
                call()
                done.set()
                release.wait()
        finally:
            done.set()

    with in_background(hold) as future:
        done.wait()
        try:
            if future.done():
                future.result()
            yield
        finally:
            release.set()
        future.result()


@contextmanager
def locked(db, *tables, mode="ACCESS EXCLUSIVE"):
    """Another program holds these tables, as its migration would."""
    with db.connect(autocommit=False) as host:
        host.execute(f"LOCK {', '.join(tables)} IN {mode} MODE")
        yield host
