"""The manual's nginx block in front of `serve`, under a sub-path, and settings as people write them."""

import re
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from html import unescape
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pytest
import requests

from tests.support import needs
from tests.support.commands import manage
from tests.support.concurrency import wait_until
from tests.support.factories import candidates, person
from tests.support.needs import ROOT
from tests.support.serving import free_port, serving, sign_in, web_session

NGINX = """daemon off; master_process off; pid {folder}/pid; events {{}}
           http {{ access_log off; {temporary} server {{ listen 127.0.0.1:{port}; {location} }} }}"""
# Serves with an export of the trail that breaks after its first rows.
BREAKING = """
import os, django
os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
django.setup()
from config.cli import main
from governance.files import copying

def chunks():
    yield from (b"entry" * 20000 for _ in range(3))
    raise RuntimeError

copying.write = lambda export, format: copying.Written(3, chunks())
main()
"""


def documented_block(upstream):
    block = re.search(r"```nginx\n(.+?)```", (ROOT / "docs" / "deploying.md").read_text(), re.DOTALL)[1]
    return block.replace("http://127.0.0.1:8000", upstream).replace("location /", "location /console/")


@contextmanager
def nginx(location):
    """It has no certificate, so it only claims that the client came by HTTPS."""
    program, port, location = needs.program("nginx"), free_port(), location.replace("$scheme", "https")
    with tempfile.TemporaryDirectory() as folder:
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        temporary = " ".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
        text = NGINX.format(folder=folder, temporary=temporary, port=port, location=location)
        Path(folder, "nginx.conf").write_text(text)
        with subprocess.Popen([program, "-e", "stderr", "-c", f"{folder}/nginx.conf"]) as process:
            try:
                wait_until(lambda: process.poll() is not None or listens(port))
                yield f"http://127.0.0.1:{port}"
            finally:
                process.kill()


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def console(db):
    candidates(3)
    person("chair", "president", "admin")
    variables = {"SCRIPT_NAME": "/console/", "CONSOLE_PROXY_COUNT": "1", "CONSOLE_METRICS_TOKEN": "$ecret"}
    program = (sys.executable, "-c", BREAKING)
    with serving(db, "serve", "--workers=1", "--no-worker", program=program, cwd=ROOT, **variables) as running:
        yield running


def test_behind_the_documented_proxy_all_stays_under_the_sub_path_and_a_cut_export_is_an_error(console):
    session, landed = sign_in(f"{console.address}/console", "chair")
    assert landed.url == f"{console.address}/console/admin/"
    assert {cookie.path for cookie in session.cookies} == {"/console/"}
    for path in ("/healthz", "/console/healthz", "/console/metrics"):
        assert web_session().get(console.address + path, headers={"Authorization": "Bearer $ecret"}).status_code == 200

    block = documented_block(console.address)
    with nginx(block) as proxy:
        sections = links(session.get(f"{proxy}/console/admin/"))
        found = sections.union(*(links(session.get(proxy + path)) for path in sections if "/admin/" in path))
        assert len(found) > 40
        assert [path for path in found if not path.startswith("/console/")] == []
        statics = [path for path in found if "/static/" in path]
        assert {session.get(proxy + path).status_code for path in statics} == {200}
        paths = session.get(f"{proxy}/console/api/v1/openapi.json").json()["paths"]
        assert "/console/api/v1/candidates" in paths
        assert session.get(f"{proxy}/console/api/nothing").json()["detail"]

        with pytest.raises(requests.exceptions.ChunkedEncodingError):
            session.get(f"{proxy}/console/admin/audit/export/")
    with nginx(block.replace("proxy_http_version 1.1", "proxy_http_version 1.0")) as proxy:
        assert session.get(f"{proxy}/console/admin/audit/export/").status_code == 200


def links(page):
    """The paths that a page links to, loads or posts to."""
    found = re.findall(r'\b(?:href|src|action|formaction|data-[\w-]*url)="([^"]+)"', page.text)
    return {urlsplit(urljoin(page.url, unescape(link))).path for link in found}


def test_a_secret_may_start_with_a_dollar_and_a_bad_setting_is_named():
    secrets = {"OIDC_CLIENT_SECRET": "$HOME", "CONSOLE_METRICS_TOKEN": "$2y$10$abc", "SECRET_KEY": "$PATH"}
    variables = {"DATABASE_URL": "postgresql://console:$HOME@%2Fnonexistent/unset", "OIDC_CLIENT_ID": "$id"}
    variables |= {"OIDC_ISSUER": "https://issuer.invalid", **secrets}
    printed = manage(None, "diffsettings", **variables).stdout
    for shown in ("'secret': '$HOME'", "'$2y$10$abc'", "'$PATH'", "'PASSWORD': '$HOME'", "'$id'"):
        assert shown in printed

    for name in ("CONSOLE_POOL_SIZE", "CONSOLE_DAILY_HOUR", "SCRIPT_NAME"):
        refused = manage(None, "check", check=False, **variables, **{name: "many things"})
        assert (refused.returncode, refused.stderr.startswith(f"Error: {name} must be")) == (1, True)
