"""Serves a site under gunicorn on loopback, and times signed-in requests to it."""

import html
import re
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
# gunicorn closes a connection after two idle seconds, and a request sent at that instant is lost.
LONGEST_IDLE_SECONDS = 1
DECISION_FORM = re.compile(r'<form id="decision" method="post" action="/admin/(.*?)"(.*?)</form>', re.DOTALL)
FIELD = re.compile(r'<input type="\w+" name="(\w+)"[^>]*? value="([^"]*)"')


class Site:
    def __init__(self, port: int) -> None:
        self.address, self.session = f"http://127.0.0.1:{port}/admin/", requests.Session()
        self.session.trust_env = False
        self.port, self.text, self.used_at = port, "", 0.0

    def sign_in(self, name: str = "reviewer") -> None:
        deadline = time.monotonic() + 120
        while "csrftoken" not in self.session.cookies:
            try:
                self.session.get(f"{self.address}login/")
            except requests.ConnectionError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.2)
        form = {"username": name, "password": PASSWORD, "csrfmiddlewaretoken": self.session.cookies["csrftoken"]}
        self.session.post(f"{self.address}login/", form, allow_redirects=False)
        self.session.headers["X-CSRFToken"] = self.session.cookies["csrftoken"]

    def time(self, path: str, expect: str, *, follow: bool = False, **post: Any) -> float:
        """Milliseconds for one request, with its redirects if `follow`.

        A reply without the expected text is a failure, however quick.
        """
        if time.monotonic() - self.used_at > LONGEST_IDLE_SECONDS:
            self.session.close()
        method, started = "POST" if post else "GET", time.perf_counter()
        reply = self.session.request(method, self.address + path, allow_redirects=follow, timeout=300, **post)
        elapsed, self.text = (time.perf_counter() - started) * 1000, reply.text
        self.used_at = time.monotonic()
        if reply.status_code != 200 or expect not in self.text:
            raise RuntimeError(f"{path} answered {reply.status_code} without {expect!r}.")
        return elapsed

    def press_approve(self) -> float:
        """Milliseconds for `a` on the card that was last fetched. The reply holds the next one."""
        path, fields = approval_of(self.text)
        return self.time(path, 'data-said="Approved', data=fields, headers={"X-Requested-With": "fetch"})


def approval_of(card: str) -> tuple[str, dict[str, list[str]]]:
    """Where the screen's script posts for `a`, and what: every field of the card's form, and the button."""
    ((path, form),) = DECISION_FORM.findall(card)
    fields = {"action": ["approve"]}
    for name, value in FIELD.findall(form):
        fields.setdefault(name, []).append(html.unescape(value))
    return html.unescape(path), fields


@contextmanager
def serving(database: Database, *, plain: bool = False, workers: int = 1) -> Iterator[Site]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    # A worker would start the daily scan and ledger check in the middle of a measurement.
    console = ["manage.py", "serve", "--no-worker", "--workers", str(workers), "--port", str(port)]
    arguments = [*PLAIN, f"127.0.0.1:{port}"] if plain else console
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
