"""Follows docs/tutorial.md: its commands as the page gives them, and its browser steps in Chromium."""

import csv
import re
import subprocess
import sys

import pytest
from django.contrib.auth.models import User
from playwright.sync_api import expect

from tests.support.commands import environment
from tests.support.factories import PASSWORD
from tests.support.needs import ROOT

PAGE = (ROOT / "docs/tutorial.md").read_text("utf-8")
AS_INSTALLED = f'axis-console() {{ "{sys.executable}" "{ROOT / "manage.py"}" "$@"; }}\n'


@pytest.mark.host("empty")
def test_one_person_gets_from_an_empty_database_to_exported_labels(db, visit, tmp_path):
    def follow(*blocks):
        done = subprocess.run(
            ["bash", "-ec", AS_INSTALLED + "".join(blocks)],
            cwd=tmp_path,
            env=environment(db, CONSOLE_PASSWORD=PASSWORD),
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    _install, *loading, serve, export = re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)
    assert re.search(r"It reports `(.*?)`", PAGE)[1] in follow(*loading)
    assert serve == "axis-console serve\n"  # `visit` has a server on the same database.

    page = visit(User.objects.get(username="me"))
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Council requests").click()
    page.get_by_role("link", name="3 topics").first.click()
    page.get_by_label("Rationale").fill("They cover our documents")
    page.get_by_role("button", name="Approve").click()
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Candidates").click()
    page.wait_for_load_state()
    for shown in ("0.96", "0.88"):
        expect(page.get_by_text(shown).first).to_be_visible()
        page.keyboard.press("a")
    expect(page.get_by_text("Stop the service").first).to_be_visible()
    page.keyboard.press("r")
    page.keyboard.type("Not about security")
    with page.expect_response(lambda reply: reply.request.method == "POST"):
        page.keyboard.press("Enter")
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Quarantine").click()
    expect(page.get_by_text("Provenance is missing").last).to_be_visible()

    follow(export)
    with (tmp_path / "labels.csv").open(encoding="utf-8-sig") as file:
        labels = list(csv.DictReader(file))
    assert [(row["entity_code"], row["node_ref"]) for row in labels] == [("DOC-1", "BACKUP"), ("DOC-2", "SECURITY")]
    assert all(row["review_decision_ref"] and row["entity_title"] for row in labels)
