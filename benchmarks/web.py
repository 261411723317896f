"""Serves a site under gunicorn on loopback, and times signed-in requests to it."""

import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests

from benchmarks.cluster import HERE, Database
from benchmarks.data import PASSWORD

PLAIN = ["-m", "gunicorn", "django.core.wsgi:get_wsgi_application()", "--threads", "4", "--timeout", "300", "--bind"]


class Site:
    def __init__(self, port: int) -> None:
        self.address, self.session = f"http://127.0.0.1:{port}/admin/", requests.Session()
        self.session.trust_env = False
        self.text = ""

    def sign_in(self) -> None:
        deadline = time.monotonic() + 120
        while "csrftoken" not in self.session.cookies:
            try:
                self.session.get(f"{self.address}login/")
            except requests.ConnectionError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.2)
        form = {"username": "reviewer", "password": PASSWORD, "csrfmiddlewaretoken": self.session.cookies["csrftoken"]}
        self.session.post(f"{self.address}login/", form, allow_redirects=False)
        self.session.headers["X-CSRFToken"] = self.session.cookies["csrftoken"]

    def time(self, path: str, expect: str, *, follow: bool = False, **post: Any) -> float:
        """Milliseconds for one request, with its redirects if `follow`.

        A reply without the expected text is a failure, however quick.
        """
        method, started = "POST" if post else "GET", time.perf_counter()
        reply = self.session.request(method, self.address + path, allow_redirects=follow, timeout=300, **post)
        elapsed, self.text = (time.perf_counter() - started) * 1000, reply.text
        if reply.status_code != 200 or expect not in self.text:
            raise RuntimeError(f"{path} answered {reply.status_code} without {expect!r}.")
        return elapsed


@contextmanager
def serving(database: Database, *, plain: bool = False) -> Iterator[Site]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    arguments = (
        [*PLAIN, f"127.0.0.1:{port}"] if plain else ["manage.py", "serve", "--workers", "1", "--port", str(port)]
    )
    environment = database.environment() | {"DJANGO_SETTINGS_MODULE": "benchmarks.plain.settings"}
    quiet: Any = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *arguments], env=environment, cwd=HERE.parent, **quiet)
    site = Site(port)
    try:
        site.sign_in()
        yield site
    finally:
        site.session.close()
        process.terminate()
        process.wait()
