import time

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from playwright.sync_api import expect

from governance.accounts.services import add_second_factor
from governance.host.models import Request
from tests.support.factories import candidate

SECRET = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
VERIFY = "/admin/account/second-factor/"


def code(secret=SECRET):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def passes(client):
    return client.get("/admin/review/").status_code == 200


@pytest.fixture
def recovery_codes(reviewer):
    return add_second_factor(actor=reviewer, secret=SECRET)[1]


def test_a_role_that_needs_it_sets_it_up_before_anything_else(settings, reviewer, auditor, visit, client_for):
    settings.CONSOLE_TOTP_ROLES = ["reviewer"]
    assert passes(client_for(auditor))
    page = visit(reviewer, "/admin/review/")
    expect(page.get_by_role("navigation")).to_have_count(0)
    page.get_by_label("Authenticator code").fill(code(page.locator("#totp-key").inner_text()))
    page.get_by_role("button", name="Turn on").click()
    assert len(page.locator("#recovery-codes").inner_text().split()) == 10
    page.get_by_role("link", name="Continue").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Review candidates")


def test_a_session_from_any_route_decides_nothing_until_it_gives_the_code(reviewer, recovery_codes, client_for):
    row, client = candidate(), client_for(reviewer)
    decision = {"id": row.pk, "revision": 1, "action": "approve"}
    for path in ("/admin/review/", f"{VERIFY}set-up/", f"{VERIFY}remove/", "/admin/account/password/"):
        assert client.post(path, decision).url.startswith(f"{VERIFY}?next=")
    assert not Request.objects.exists()

    assert client.post(f"{VERIFY}?next=//elsewhere.example/", {"code": code()}).url == "/admin/"

    client.post("/admin/review/", decision)
    assert Request.objects.exists()


@pytest.mark.parametrize("recovery", [False, True])
def test_a_code_works_once(reviewer, recovery_codes, client_for, recovery):
    given = recovery_codes[0] if recovery else code()
    clients = [client_for(reviewer), client_for(reviewer)]
    for client in clients:
        client.post(VERIFY, {"code": given})
    assert [passes(client) for client in clients] == [True, False]


def test_guessing_is_cut_off_across_sessions(reviewer, recovery_codes, client_for):
    for guess in range(5):
        client_for(reviewer).post(VERIFY, {"code": f"x{guess}"})
    client = client_for(reviewer)
    assert "Too many failed" in client.post(VERIFY, {"code": code()}).text
    assert not passes(client)


@pytest.mark.parametrize(("required", "remaining"), [([], 0), (["reviewer"], 2)])
def test_it_can_be_turned_off_unless_the_role_needs_it(
    settings, reviewer, recovery_codes, client_for, required, remaining
):
    settings.CONSOLE_TOTP_ROLES = required
    client = client_for(reviewer)
    client.post(VERIFY, {"code": recovery_codes[0]})
    client.post(f"{VERIFY}remove/", {"code": recovery_codes[1]})
    assert reviewer.authenticator_set.count() == remaining
