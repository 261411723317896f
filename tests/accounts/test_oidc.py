from django.contrib.auth.models import User
from playwright.sync_api import expect

from governance.accounts.services import add_second_factor
from governance.audit.models import Event
from tests.accounts.provider import CLIENT, SECRET, provider
from tests.support.serving import serving


def test_signing_in_grants_no_role_takes_over_no_account_and_skips_no_second_factor(db, president, browser):
    User.objects.update(email="president@example.org")
    with (
        provider() as sso,
        serving(db, OIDC_ISSUER=sso.issuer, OIDC_CLIENT_ID=CLIENT, OIDC_CLIENT_SECRET=SECRET, NO_PROXY="*") as console,
    ):

        def sign_in(**claims):
            sso.claims = {"sub": "42", "preferred_username": "President", "email": "president@example.org"} | claims
            with browser.new_context() as context:
                page = context.new_page()
                page.goto(f"{console.address}/admin/review/")
                page.get_by_role("button", name="Sign in with SSO").click()
                expect(page.locator("main")).to_contain_text(claims.get("expected"))

        sign_in(expected="An admin can grant it", email_verified=True, groups=["admin"])
        newcomer = User.objects.exclude(pk=president.pk).get()
        assert newcomer.username.lower() != "president"
        assert (newcomer.groups.count(), newcomer.has_usable_password(), newcomer.is_superuser) == (0, False, False)
        assert Event.objects.filter(action="user.add", subject=newcomer.username).exists()

        sign_in(expected="did not confirm who you are", aud="another-client")
        add_second_factor(actor=newcomer, secret="A" * 32)
        sign_in(expected="code from your authenticator app")
        User.objects.filter(pk=newcomer.pk).update(is_active=False)
        sign_in(expected="deactivated")
        assert User.objects.count() == 2


def test_without_a_provider_there_is_no_route_to_one(db, client):
    assert "Sign in with" not in client.get("/admin/login/").text
    assert client.post("/accounts/oidc/sso/login/").status_code == 404
