"""The main job: import, review in a browser, promote, retract."""

import csv
import json

import pytest
from playwright.sync_api import expect

from governance.core import sql
from governance.host.models import Label
from governance.review.models import Assignment
from governance.review.services import approve, reject
from tests.support import catalogue, needs
from tests.support.commands import manage
from tests.support.desk import on_screen, press
from tests.support.factories import PASSWORD, ids, person


def import_candidates(db, path):
    return json.loads(manage(db, "import_candidates", path, "--axis", "AX-TOPIC", "--json").stdout)


@pytest.mark.host("documented", setup=False)
def test_a_reviewer_works_through_the_imported_candidates(db, visit, django_user_model, tmp_path):
    manage(db, "setup", "--uncertain", "FAC-08=AX-TOPIC")
    path = catalogue.candidates_file(tmp_path)
    imported = import_candidates(db, path)
    assert (imported["added"], imported["quarantined"]) == (490, 10)
    assert import_candidates(db, path)["unchanged"] == Assignment.history.count() == 500
    manage(db, "add_user", "reviewer", "--role", "reviewer", CONSOLE_PASSWORD=PASSWORD)

    page = visit(django_user_model.objects.get(), "/admin/review/?confidence_min=0.7")
    expect(page.get_by_text("150 left")).to_be_visible()
    approved = on_screen(page)
    press(page, "a")
    rejected = on_screen(page)
    press(page, "r", "1", "Enter")
    assert [Assignment.objects.get(pk=key).state for key in (approved, rejected)] == ["approved", "rejected"]

    page.get_by_role("link", name="List view").click()
    page.get_by_text("+ Filter").click()
    page.get_by_label("Confidence from").fill("0.9")
    page.get_by_role("button", name="Apply").click()
    page.get_by_label("All that match (48)").check()
    page.get_by_role("button", name="Approve…").click()
    page.get_by_label("Why approve them unseen?").fill("The catalogue is curated")
    page.get_by_role("button", name="Approve 48").click()
    expect(page.get_by_role("status")).to_contain_text("Labels added: 48")

    page.get_by_role("link", name="Approved", exact=True).click()
    page.locator("tbody a").first.click()
    page.wait_for_load_state()
    page.keyboard.press("u")
    page.keyboard.type("Approved in haste")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Retracted")
    assert Label.objects.filter(assigned_by="axis_promote").count() == 48
    page.get_by_role("link", name="History", exact=True).click()
    expect(page.locator("main")).to_contain_text("Approved in haste")


@pytest.mark.host("documented+archaeology")
def test_deciding_as_the_cataloguers_did_leaves_694_traceable_labels(db):
    imported = import_candidates(db, needs.shared("archaeology/candidates.jsonl"))
    assert (imported["added"], imported["quarantined"]) == (3417, 69)
    with needs.shared("archaeology/truth.csv").open(encoding="utf-8") as file:
        truth = {(row["entity_code"], row["node_ref"]) for row in csv.DictReader(file)}
    reviewer, before = person("reviewer", "reviewer"), Label.objects.count()
    confident = set(Assignment.objects.filter(zone="candidate", confidence__gte="0.70"))
    right = {row for row in confident if (row.entity_code, row.node_id) in truth}

    approve(actor=reviewer, ids=ids(*right))
    reject(actor=reviewer, ids=ids(*confident - right), reason="Not in the catalogue")

    assert (len(confident), Label.objects.count() - before) == (957, 694)
    traced = sql.rows("""
        SELECT r.status, v.decision, v.approver, count(*) AS labels
        FROM entity_labels l
        JOIN governance.axis_assignment a ON (a.entity_code, a.node_ref) = (l.entity_code, l.label_code)
        JOIN approval_requests r ON r.code = a.review_decision_ref
        JOIN apr_approvals v ON v.apr_id = r.id GROUP BY 1, 2, 3""")
    assert traced == [{"status": "applied", "decision": "approve", "approver": "reviewer", "labels": 694}]
