from urllib.parse import urlsplit

import pytest
import requests
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from playwright.sync_api import expect

from governance.accounts.services import add_second_factor
from governance.audit.models import Event
from tests.accounts.provider import CLIENT, SECRET, provider
from tests.support.serving import serving


def test_signing_in_grants_no_role_takes_over_no_account_and_skips_no_second_factor(db, president, browser):
    User.objects.update(email="president@example.org")
    with (
        provider() as server,
        serving(
            db, OIDC_ISSUER=f"{server.issuer}/", OIDC_CLIENT_ID=CLIENT, OIDC_CLIENT_SECRET=SECRET, NO_PROXY="*"
        ) as console,
    ):

        def sign_in(**claims):
            server.claims = {"sub": "42", "preferred_username": "President", "email": "president@example.org"} | claims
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


@pytest.fixture
def sso(db, settings, monkeypatch):
    """`sso(server, **claims)` signs in through that provider, and gives the username, or None."""
    monkeypatch.setenv("NO_PROXY", "*")

    def sign_in(server, **claims):
        app = {"provider_id": "sso", "name": "SSO", "client_id": CLIENT, "secret": SECRET}
        app["settings"] = {"server_url": server.issuer.rstrip("/"), "oauth_pkce_enabled": True}
        settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [app]}}
        server.claims, client = claims, Client()
        there = client.post("/accounts/oidc/sso/login/").url
        if there.startswith("http"):
            back = urlsplit(requests.get(there, allow_redirects=False, timeout=30).headers["Location"])
            client.get(f"{back.path}?{back.query}")
        return User.objects.filter(pk=client.session.get("_auth_user_id", 0)).values_list("username", flat=True).first()

    return sign_in


def test_an_account_belongs_to_one_issuer_and_subject_also_when_the_first_release_made_it(sso, reviewer, auditor):
    with provider() as old, provider() as new:
        stored = {"id_token": {"iss": old.issuer, "sub": "42"}, "userinfo": {"sub": "42"}}
        SocialAccount.objects.create(user=reviewer, provider="sso", uid="42", extra_data=stored)
        assert sso(new, sub="42", preferred_username="stranger") == "stranger"
        assert [sso(old, sub="42"), sso(old, sub="42"), sso(new, sub="42")] == ["reviewer", "reviewer", "stranger"]
        assert sso(old, sub=SocialAccount.objects.get(user=reviewer).uid, name="Lookalike") == "lookalike"

        no_token = {"userinfo": {"sub": "7", "email": "auditor@example.org"}}
        SocialAccount.objects.create(user=auditor, provider="sso", uid="7", extra_data=no_token)
        assert sso(new, sub="7", email="other@example.org") == "other"
        assert sso(old, sub="7", email="auditor@example.org") == "auditor"

        call_command("reset_user", "reviewer", issuer=new.issuer)
        assert (sso(new, sub="42"), sso(old, sub="42")) == ("reviewer", "user")


def test_providers_as_they_come_give_plain_usernames_and_a_logged_cause(sso, caplog):
    with provider() as server:
        server.issuer += "/"
        server.lacks = {"userinfo_endpoint"}
        people = [
            ({"name": "Đức", "given_name": "Đức"}, "duc"),
            ({"name": "Đức", "preferred_username": "Đức"}, "duc2"),
            ({"name": "Nguyễn Văn Đức"}, "nguyen.van.duc"),
            ({"name": "Đức Trần", "email": "Duc.Tran@example.org"}, "duc.tran"),
            ({"name": "Trần Đức", "preferred_username": "duc.tran@tenant.example.org"}, "duc.tran2"),
            ({"upn": "guest_example.org#EXT#@tenant.example.org"}, "guest_example.org"),
        ]
        assert [sso(server, sub=str(n), **claims) for n, (claims, _) in enumerate(people)] == [p[1] for p in people]

        assert sso(server, sub="0", aud="another-client") is None
        assert "Audience" in caplog.text
        server.lacks = {"authorization_endpoint"}
        assert sso(server, sub="0") is None
        assert "lacks 'authorization_endpoint'" in caplog.text
