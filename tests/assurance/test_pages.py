import pytest
from playwright.sync_api import expect

from governance.assurance.models import Finding, Scan
from governance.assurance.selectors import summary
from governance.assurance.views import resolve
from governance.host.models import Label
from governance.registry.models import CoverageRule
from governance.review.models import Assignment
from tests.assurance.support import found, label
from tests.support.desk import press
from tests.support.factories import candidates

HUGE = "9" * 40


def confirm(client, query, token=None):
    path = f"/admin/findings/resolve/?{query}"
    token = client.get(path).context["plan"].token if token is None else token
    return client.post(path, {"token": token, "reason": "Typed with care"})


def test_a_reviewer_scans_and_removes_an_orphan_without_javascript(db, reviewer, visit):
    label(db, 1)
    label(db, 2)
    page = visit(reviewer, "/admin/findings/", java_script_enabled=False)
    page.get_by_role("button", name="Scan now").click()
    page.get_by_role("link", name="Label with no approval").click()
    page.get_by_role("checkbox", name="Nightly backup report 2").check()
    page.get_by_role("button", name="Remove the label").click()
    expect(page.locator("#count")).to_have_text("1")
    page.get_by_label("Reason").fill("Written by a retired job")
    page.get_by_role("button", name="Remove the label").click()
    expect(page.get_by_role("status")).to_contain_text("Labels removed: 1")
    assert Label.objects.get(label_code="T-SEC").entity_code.endswith("1")


def test_a_reviewer_draws_decides_and_approves_the_rest(reviewer, visit):
    CoverageRule.objects.update(precision_target="0.5")
    candidates(30)
    candidates(3, "T-SEC", confidence=0.4)
    page = visit(reviewer, "/admin/review/assignments/?zone=candidate&status=active")
    page.get_by_role("link", name="Draw a sample").click()
    expect(page.locator("#left-out")).to_contain_text("3 · Its confidence is below the threshold")
    page.get_by_text("Choose a fixed size instead").click()
    page.get_by_label("Sample size").fill("5")
    page.get_by_role("button", name="Draw the sample").click()
    expect(page.get_by_role("button", name="Approve the other 25")).to_be_disabled()
    page.get_by_role("link", name="Review the sample").click()
    page.wait_for_load_state()
    for _candidate in range(5):
        press(page, "a")
    page.get_by_role("link", name="See the result").click()
    page.get_by_role("button", name="Approve the other 25").click()
    page.get_by_role("button", name="Approve 25").click()
    page.goto("/admin/samples/1/")
    expect(page.get_by_text("Approved on this sample")).to_contain_text("APR-")
    assert Assignment.objects.filter(zone="approved").count() == 30


def test_all_that_match_keeps_to_the_filter_and_to_the_preview(db, reviewer, client_for):
    client, query = client_for(reviewer), "action=remove&rows=all&topic=T-SEC"
    label(db, 1)
    label(db, 1, "T-LAW")
    found()
    token = client.get(f"/admin/findings/resolve/?{query}").context["plan"].token
    label(db, 2)
    found()
    for stale in (token, ""):
        reply = confirm(client, query, stale)
        assert "This is a new preview" in reply.text
        assert "Typed with care" in reply.text
    assert confirm(client, query).status_code == 302
    assert Finding.objects.get(state="open").node_code == "T-LAW"


@pytest.mark.parametrize("action", ["accept", "adopt"])
def test_more_findings_than_one_action_takes_are_worked_through_in_rounds(
    db, reviewer, client_for, monkeypatch, action
):
    monkeypatch.setattr(resolve, "LARGEST_BATCH", 2)
    for number in range(1, 6):
        label(db, number)
    found()
    for _round in range(3):
        assert confirm(client_for(reviewer), f"action={action}&rows=all").status_code == 302
    assert summary.total("accepted") + Assignment.objects.count() == 5


def test_an_auditor_reads_everything_and_changes_nothing(db, auditor, client_for):
    label(db)
    found()
    client = client_for(auditor)
    for path in ("findings/", "findings/list/", "findings/list/1/", "coverage/collections/1/", "quality/", "samples/"):
        assert client.get(f"/admin/{path}").status_code == 200, path
    for path in ("findings/scan/", "findings/resolve/?action=accept&ids=1", "samples/new/", "samples/1/"):
        assert client.post(f"/admin/{path}", {"reason": "x", "size": 1}).status_code == 403, path
    assert Scan.objects.count() == 1


def test_no_input_gives_a_server_error(db, reviewer, client_for):
    label(db)
    candidates(5)
    found()
    client = client_for(reviewer)
    units = "coverage/entities/?axis=AX-TOPIC&collection=information_unit&level=atom"
    for path in (
        f"findings/list/{HUGE}/",
        "findings/list/?detector=x&state=y&after=z",
        f"findings/resolve/?action=remove&ids={HUGE}&ids=²&ids=x&ids=77",
        "findings/resolve/?action=restore&ids=1",
        "findings/resolve/?action=drop&rows=all",
        "findings/resolve/?action=accept&rows=all&detector=x",
        f"{units}&cover=uncovered&after={HUGE}-1",
        f"{units}&cover=uncovered&after={'9' * 18}-{'9' * 18}",
        f"{units}&cover=snapshot",
        "coverage/collections/?having=id",
        "quality/?proposer=%27%25&axis=%25s",
        f"samples/{HUGE}/",
        "samples/new/?confidence_min=7",
        "samples/new/?topic=nothing",
        f"review/?scope=sample:{HUGE}",
        "review/?scope=sample:1",
    ):
        assert client.get(f"/admin/{path}").status_code < 500, path
        assert client.post(f"/admin/{path}", {"reason": "x", "size": HUGE}).status_code < 500, path
