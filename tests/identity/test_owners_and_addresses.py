import io
import json

import pytest
from django.core.management import CommandError, call_command

from governance.core import sql
from governance.identity.models import EnteredCollection
from tests.identity.support import upgrade
from tests.support.commands import run
from tests.support.factories import set_axis
from tests.support.marks import both_hosts, with_extras

FILLED = "SELECT count(canonical_address) FROM birth_registry"


def owner(code):
    trace = "jsonb_profile #>> '{owner_resolution_trace,source}'"
    return tuple(sql.rows(f"SELECT owner, {trace} FROM birth_registry WHERE entity_code = %s", [code])[0].values())


def warning_of(*arguments):
    call_command("enrich", *arguments, stdout=io.StringIO(), stderr=(errors := io.StringIO()))
    return errors.getvalue()


@with_extras
def test_axes_and_topics_get_their_real_owner_and_follow_a_change(db):
    upgrade("eld")
    db.execute("UPDATE birth_registry SET owner = 'team:theirs' WHERE entity_code = 'LBL-003'")
    warning_of()
    assert [owner(code) for code in ("AX-FAC-01", "LBL-001")] == [("GOV-COUNCIL", "axis")] * 2

    set_axis("AX-FAC-01", owner_governance_ref="GOV-SIV")
    db.execute(
        "INSERT INTO governance_object_ownership"
        " (object_type, object_ref, scope, owner_kind, owner_gov_code, created_by)"
        " VALUES ('topic', 'LBL-002', 'policy', 'accountable', 'GOV-DOT', 'host')"
    )
    warning_of()
    assert [owner(code) for code in ("AX-FAC-01", "LBL-001", "LBL-002", "LBL-003")] == [
        ("GOV-SIV", "axis"),
        ("GOV-SIV", "axis"),
        ("GOV-DOT", "ownership"),
        ("team:theirs", "existing"),
    ]
    assert json.loads(run("enrich", "--json"))["visited"] == 0


def test_enrich_warns_before_it_first_fills_addresses_and_can_leave_them(db, admin, client_for):
    upgrade("eld")
    assert warning_of("--keep-addresses") == ""
    assert sql.value(FILLED) == 0
    assert owner("AX-TOPIC") == ("GOV-COUNCIL", "axis")
    client = client_for(admin)
    assert "COALESCE" in client.get("/admin/addresses/enrichment/").text

    assert "COALESCE(canonical_address" in warning_of("--refresh")
    assert sql.value(FILLED) == 200
    assert warning_of("--refresh") == ""

    db.execute("INSERT INTO workflows (process_code, title) VALUES ('WF-9', 'Later')")
    db.execute("INSERT INTO birth_registry (entity_code, collection_name) VALUES ('N-1', 'notes')")
    page = client.post("/admin/addresses/enrichment/", follow=True)
    counts = {row.collection: row for row in page.context["page"].rows}
    assert [counts[name].status for name in ("information_unit", "workflows", "notes")] == [
        "ELD_ENRICHED",
        "ELD_PENDING",
        "ELD_PLACEHOLDER_PRESENT",
    ]
    assert [(counts[name].empty_addresses, counts[name].unknown_owners) for name in ("information_unit", "notes")] == [
        (0, 0),
        (1, 1),
    ]
    assert "COALESCE" not in page.text


@both_hosts
def test_the_registry_is_entered_as_a_collection_only_when_an_operator_asks(db):
    entered = "SELECT code, birth_code_column FROM collection_registry WHERE collection_name = 'axis_registry'"
    db.execute("INSERT INTO birth_registry (entity_code, collection_name) VALUES ('COL-008', 'collection_registry')")
    assert "INSERT INTO public.collection_registry" in run("upgrade_host", "axis-collection")
    assert sql.rows(entered) == []
    run("upgrade_host", "axis-collection", "--apply")
    assert "already" in run("upgrade_host", "axis-collection", "--apply")
    assert sql.rows(entered) == [{"code": "COL-009", "birth_code_column": "axis_code"}]
    assert EnteredCollection.history.get().code == "COL-009"
    with pytest.raises(CommandError, match="permanent"):
        run("upgrade_host", "axis-collection", "--rollback")
