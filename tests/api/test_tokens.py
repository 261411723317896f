from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from governance.api.models import Token, Usage
from governance.api.selectors.tokens import find
from governance.api.services import tokens
from governance.api.urls import api
from governance.core import sql
from governance.core.errors import NotAllowed, Refusal
from tests.api.support import Caller, seat
from tests.support.commands import run
from tests.support.concurrency import race
from tests.support.factories import OPERATOR


def operations():
    for path, methods in api.get_openapi_schema()["paths"].items():
        for method, operation in methods.items():
            yield method.upper(), path.replace("{", "").replace("}", ""), operation["security"][0]["Bearer"]


def test_every_operation_needs_a_token_and_a_session_is_none(client_for, admin):
    for method, path, _scopes in operations():
        for headers in ({}, {"Authorization": "Bearer axc_guess"}, {"Authorization": "Basic eDp5"}):
            reply = client_for(admin).generic(method, path, headers=headers)
            assert (reply.status_code, reply["WWW-Authenticate"]) == (401, "Bearer"), path


def test_every_operation_needs_its_scope(db):
    reader, writer = Caller(scopes=["read"]), Caller(scopes=["candidates"])
    for method, path, scopes in operations():
        assert scopes or path.endswith("/me")
        if scopes:
            reply = (writer if scopes == ["read"] else reader).client.generic(method, path)
            assert (reply.status_code, scopes[0] in reply.json()["detail"]) == (403, True), path


def test_an_expired_or_revoked_token_says_so(agent):
    assert agent.get("me").json()["agent_name"] == "agent:indexer"
    Token.objects.update(expires_at=timezone.now())
    assert "expired" in agent.get("me").json()["detail"]
    tokens.revoke(actor=OPERATOR, prefix=agent.issued.token.prefix)
    assert (agent.get("me").status_code, "revoked" in agent.get("me").text) == (401, True)


def test_the_rate_holds_across_connections_and_ends_with_its_minute(db):
    agent, other = Caller(requests_a_minute=3), Caller()
    headers = {"Authorization": f"Bearer {agent.issued.secret}"}
    replies = race(*[lambda: Client().get("/api/v1/me", headers=headers)] * 5)
    assert sorted(reply.status_code for reply in replies) == [200, 200, 200, 429, 429]
    assert 1 <= int(agent.get("me")["Retry-After"]) <= 60
    assert other.get("me").status_code == 200
    Usage.objects.update(minute_from=timezone.now() - timedelta(seconds=61))
    assert agent.get("me").status_code == 200


def test_an_agents_name_cannot_pass_as_a_persons(reviewer):
    assert Caller("Reviewer").issued.token.agent_name == "agent:reviewer"
    for name in ("user:reviewer", "operator:root", "agent:", "a b", "agent:іndexer"):
        with pytest.raises(Refusal, match="An agent's name"):
            Caller(name)
    seat("second-opinion")
    assert Caller("Second-Opinion").issued.token.agent_name == "second-opinion"
    sql.execute("UPDATE governance.auth_user SET username = 'second-opinion'")
    with pytest.raises(Refusal, match="a person's name"):
        Caller("second-opinion")


def test_only_an_admin_makes_or_revokes_a_token(agent, reviewer):
    with pytest.raises(NotAllowed):
        Caller(actor=reviewer)
    with pytest.raises(NotAllowed):
        tokens.revoke(actor=reviewer, prefix=agent.issued.token.prefix)


def test_the_secret_is_shown_once_and_stored_nowhere(client_for, admin):
    client = client_for(admin)
    form = {"agent_name": "indexer", "purpose": "Nightly", "scopes": ["read"], "days": 30, "requests_a_minute": 60}
    page = client.post(reverse("admin:api_token_add"), form)
    secret = page.context["issued"].secret
    assert secret in page.text
    assert "no-store" in page["Cache-Control"]
    assert "already has a token" in client.post(reverse("admin:api_token_add"), form).text
    token = Token.objects.get()
    for table in ("api_token", "api_historicaltoken", "audit_event", "django_session"):
        assert secret not in "".join(sql.column(f"SELECT t::text FROM governance.{table} t"))
    for path in (reverse("admin:api_token_changelist"), reverse("admin:api_token_change", args=[token.pk])):
        assert "agent:indexer" in client.get(path).text

    client.post(reverse("admin:api_token_revoke", args=[token.pk]), {"reason": "Leaked"})
    assert find(secret).state == "revoked"
    assert [(entry.history_actor, entry.history_change_reason) for entry in token.history.all()] == [
        ("admin", "Leaked"),
        ("admin", "Nightly"),
    ]


def test_an_operator_makes_and_revokes_a_token_by_command(db):
    secret = run("add_token", "indexer", "--scope", "read", "--purpose", "Nightly").strip()
    assert find(secret).state == "active"
    run("revoke_token", secret[:14])
    assert find(secret).state == "revoked"
