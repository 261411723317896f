import pytest

from governance.console.services.installation import install
from governance.core import sql
from governance.core.errors import NotAllowed, Refusal
from governance.explorer.models import AllowedSource, Settings
from governance.explorer.services import sources
from tests.explorer.support import allow, mark, nodes, register
from tests.support.factories import AGENT, OPERATOR

SOURCES, SETTINGS = "/admin/explorer/sources/", "/admin/explorer/settings/"


def test_an_admin_allows_and_withdraws_a_source_with_history(admin, client_for):
    register("AX-X", node_source="Workflows")
    client = client_for(admin)
    (wanted,) = [line for line in client.get(SOURCES).context["lines"] if not line["source"].is_allowed]
    assert (wanted["source"].name, wanted["axes"]) == ("public.workflows", ["AX-X"])

    client.post(SOURCES, {"name": "public.workflows", "purpose": "source", "reason": "For processes"})
    assert len(nodes("AX-X")) == 2
    source = AllowedSource.objects.get(name="public.workflows")
    assert "AX-X" in client.get(f"{SOURCES}{source.pk}/withdraw/").text
    client.post(f"{SOURCES}{source.pk}/withdraw/", {"reason": "Replaced"})
    assert mark("AX-X")[0] == "NOT_ALLOWED"
    history = source.history.order_by("history_id").values_list("is_allowed", "history_actor", "history_change_reason")
    assert list(history) == [(True, "admin", "For processes"), (False, "admin", "Replaced")]
    assert "Replaced" in client.get(f"/admin/history/explorer.allowedsource/{source.pk}/").text
    assert client.get(f"{SOURCES}{'9' * 30}/withdraw/").status_code == 404


def test_only_an_admin_allows_anything(reviewer, client_for):
    for actor in (reviewer, AGENT):
        with pytest.raises(NotAllowed):
            sources.allow_source(actor=actor, name="workflows")
    client = client_for(reviewer)
    for url in (SOURCES, SETTINGS, f"{SOURCES}1/withdraw/", "/admin/axis/preview/"):
        assert client.post(url, {"name": "workflows", "purpose": "source"}).status_code == 403
    assert "An admin can grant it" in client.get(SOURCES).text


def test_what_is_not_in_the_catalog_is_refused_with_the_cause(db):
    for name, cause in [
        ("nothing", "no table"),
        ("a b", "not the name"),
        ("a.b.c", "not the name"),
        ("\0", "printable"),
    ]:
        with pytest.raises(Refusal, match=cause):
            allow(name)


def test_allowing_again_under_another_spelling_changes_nothing(db):
    first, second = allow("workflows", ' public."workflows" ')
    assert (first.pk, first.history.count()) == (second.pk, 1)


def test_setup_does_not_allow_a_withdrawn_source_again(db):
    sources.withdraw_source(actor=OPERATOR, source_id=AllowedSource.objects.get().pk)
    install(actor=OPERATOR, uncertain={})
    assert mark("AX-TOPIC")[0] == "NOT_ALLOWED"


def test_a_function_in_another_schema_gets_what_it_and_its_helpers_read(db):
    sql.execute(
        "CREATE SCHEMA extra;"
        "CREATE FUNCTION codes() RETURNS SETOF text LANGUAGE sql AS 'SELECT process_code FROM workflows';"
        "CREATE FUNCTION extra.src() RETURNS TABLE (code text) LANGUAGE sql AS 'SELECT codes()'"
    )
    allow("extra.src()")
    register("AX-X", node_source="extra.src")
    assert list(nodes("AX-X")) == ["WF-1", "WF-2"]
    assert not sql.value("SELECT has_table_privilege('governance_reader', 'information_unit', 'SELECT')")


def test_a_stale_settings_form_is_refused_and_keeps_what_was_typed(admin, client_for):
    client = client_for(admin)
    opened = client.get(SETTINGS).context["form"].initial
    assert client.post(SETTINGS, opened | {"most_nodes": 7}).status_code == 302
    refused = client.post(SETTINGS, opened | {"most_nodes": 8})
    assert ("have changed since" in refused.text, 'value="8"' in refused.text) == (True, True)
    assert Settings.current().most_nodes == 7
    assert (
        client.post(
            SETTINGS, opened | {"most_nodes": 8, "version": refused.context["form"]["version"].value()}
        ).status_code
        == 302
    )
    assert Settings.current().most_nodes == 8
