"""Runs the product's own server in a process of its own, on loopback."""

import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

from tests.support.commands import environment
from tests.support.factories import PASSWORD
from tests.support.needs import ROOT


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def web_session():
    session = requests.Session()
    session.trust_env = False
    return session


def sign_in(address, name, password=PASSWORD):
    """Returns the session, which sends the CSRF token with every post, and the last reply."""
    session = web_session()
    session.get(f"{address}/admin/login/")
    form = {"username": name, "password": password, "csrfmiddlewaretoken": session.cookies["csrftoken"]}
    reply = session.post(f"{address}/admin/login/", form)
    session.headers["X-CSRFToken"] = session.cookies["csrftoken"]
    return session, reply


@dataclass
class Running:
    address: str
    process: subprocess.Popen
    log: Path

    def stop(self, how=signal.SIGINT):
        if self.process.poll() is None:
            self.process.send_signal(how)
        return self.process.wait(60)


@contextmanager
def serving(database, *arguments, program=(sys.executable, ROOT / "manage.py"), user="postgres", cwd=None, **variables):
    """`arguments` default to `serve`. It is given a free port, and is ready when the block starts."""
    port = free_port()
    with tempfile.NamedTemporaryFile() as log:
        command = [*program, *(arguments or ["serve"]), "--port", str(port)]
        process = subprocess.Popen(
            command, env=environment(database, user, **variables), stdout=log, stderr=log, cwd=cwd
        )
        running = Running(f"http://127.0.0.1:{port}", process, Path(log.name))
        try:
            _wait_until_ready(running)
            yield running
        finally:
            running.stop()


def _wait_until_ready(running):
    deadline = time.monotonic() + 180
    while running.process.poll() is None and time.monotonic() < deadline:
        try:
            if web_session().get(f"{running.address}/healthz", timeout=30).ok:
                return
        except requests.ConnectionError:
            pass
        time.sleep(0.1)
    raise AssertionError(f"The server did not start:\n{running.log.read_text()}")
