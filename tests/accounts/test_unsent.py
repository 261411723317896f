"""Nothing typed is lost when a session ends."""

from django.contrib.sessions.models import Session
from django.test import Client
from playwright.sync_api import expect

from governance.host.models import Request
from governance.review.models import Assignment, Batch
from governance.review.services import reject
from tests.support.desk import press
from tests.support.factories import PASSWORD, candidate, candidates

NOTICE = "Nothing was recorded"


def sign_in(page, user):
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    with page.expect_navigation():
        page.get_by_label("Password", exact=True).press("Enter")


def test_ticked_rows_and_a_reason_come_back_after_signing_in_again(reviewer, visit):
    rows = candidates(3)
    page = visit(reviewer, "/admin/review/assignments/?zone=candidate&status=active")
    address, tick = page.url, page.locator(f'input[value="{rows[1].pk}"]')
    tick.check()
    Session.objects.all().delete()
    page.get_by_role("button", name="Reject…").click()
    sign_in(page, reviewer)

    expect(page.locator("#unsent")).to_contain_text(NOTICE)
    expect(tick).to_be_checked()
    assert (page.url, Batch.objects.count()) == (address, 0)

    page.get_by_role("button", name="Reject…").click()
    page.get_by_label("Reason").fill("Lý do <b>dài</b>")
    Session.objects.all().delete()
    page.get_by_role("button", name="Reject 1").click()
    sign_in(page, reviewer)
    expect(page.get_by_label("Reason")).to_have_value("Lý do <b>dài</b>")
    assert not Request.objects.exists()
    page.reload()
    expect(page.locator("#unsent")).to_have_count(0)


def test_a_key_after_a_sign_in_in_another_tab_says_that_nothing_was_recorded(reviewer, second_reviewer, visit):
    first, _second = candidate(1, confidence=0.99), candidate(2)
    page = visit(reviewer, "/admin/review/")

    def sign_in_elsewhere():
        Session.objects.all().delete()
        other = page.context.new_page()
        other.goto("/admin/")
        sign_in(other, reviewer)
        other.close()

    page.locator("#reason").fill("Read twice")
    page.keyboard.press("Escape")
    sign_in_elsewhere()
    page.keyboard.press("a")
    expect(page.locator("#unsent")).to_contain_text(NOTICE)
    expect(page.locator("#reason")).to_have_value("Read twice")
    assert not Request.objects.exists()

    # Text that was typed for one candidate never lands on another's card.
    sign_in_elsewhere()
    reject(actor=second_reviewer, ids=[first.pk], reason="No")
    with page.expect_navigation():
        page.keyboard.press("a")
    expect(page.locator("#unsent")).to_contain_text("Read twice")
    expect(page.locator("#reason")).to_have_value("")
    press(page, "a")
    assert Assignment.objects.filter(zone="approved").count() == 1


def test_every_address_that_takes_only_a_post_leads_back_to_a_real_page(reviewer):
    row = candidate()
    for path in ("/admin/review/batches/", f"/admin/review/decide/{row.pk}/", "/admin/review/undo/"):
        client = Client()
        sent = client.post(path, {"reason": "My words", "password": "hunter2"}, follow=True)
        credentials = {"username": reviewer.username, "password": PASSWORD, "next": sent.context["next"]}
        back = client.post("/admin/login/", credentials, follow=True)
        assert (back.status_code, NOTICE in back.text, "My words" in back.text) == (200, True, True)
        assert "hunter2" not in back.text


def test_a_form_from_another_site_is_refused_and_not_kept(reviewer):
    client = Client(enforce_csrf_checks=True)
    client.force_login(reviewer, backend="django.contrib.auth.backends.ModelBackend")
    for headers in (
        {},
        {"Referer": "http://elsewhere.example/admin/"},
        {"Referer": "http://testserver/admin/", "Origin": "null"},
    ):
        assert client.post("/admin/review/", {"reason": "Planted"}, headers=headers).status_code == 403
    assert "Planted" not in client.get("/admin/review/").text
