"""Responsibility scopes, recorded owners, issue types and classes, on hosts with those tables and without."""

import pytest

from governance.core import sql
from governance.core.errors import Refusal
from governance.registry import services
from governance.registry.models import Axis, Ownership
from governance.registry.selectors import owners
from tests.registry.support import axis, draft, edit, edit_url, filled
from tests.support.factories import set_axis
from tests.support.marks import both_hosts, with_extras
from tests.topics.support import Council


@pytest.fixture
def council(db):
    return Council()


def activate(admin, council):
    return council.passes(services.activate_axis(actor=admin, code="AX-NEW", reason="Readers ask for it.").motion)


def rows_of(code):
    columns = "scope, owner_gov_code, lifecycle_status, approval_ref, supersedes_id IS NOT NULL AS follows"
    found = sql.rows(f"SELECT {columns} FROM governance_object_ownership WHERE object_ref = %s ORDER BY id", [code])
    return [tuple(row.values()) for row in found]


@with_extras
def test_activation_records_the_owner_and_only_a_request_changes_it(db, admin, council, client_for):
    assert owners.accountable(axis("AX-FAC-01")) == owners.Accountable("GOV-COUNCIL", "policy")
    assert axis("AX-FAC-01").owner_scope_ref == "policy"
    for values, cause in [
        ({"owner_scope_ref": "GOV-COUNCIL"}, "no active responsibility scope GOV-COUNCIL. The scopes are: policy"),
        ({"owner_scope_ref": "policy", "owner_governance_ref": "GOV-NOBODY"}, "no active owner GOV-NOBODY"),
        ({"owner_scope_ref": "policy", "issue_path_ref": "issue_opened"}, "no governance event type"),
    ]:
        with pytest.raises(Refusal, match=cause):
            draft(admin, **values)

    draft(admin, owner_scope_ref="render", issue_path_ref="coverage_gap")
    with pytest.raises(Refusal, match="render has no default owner"):
        activate(admin, council)
    edit(admin, "AX-NEW", owner_scope_ref="audit")
    assert rows_of("AX-NEW") == []
    first = activate(admin, council).request.code
    assert rows_of("AX-NEW") == [("audit", "GOV-SIV", "active", first, False)]

    asked = edit(admin, "AX-NEW", owner_scope_ref="policy", owner_governance_ref="GOV-KG-SYS").motion
    assert len(rows_of("AX-NEW")) == 1
    assert "(GOV-KG-SYS) as accountable" in client_for(admin).get(f"/admin/requests/{asked.request.code}/").text
    council.decide(asked.request.code)
    assert rows_of("AX-NEW") == [
        ("audit", "GOV-SIV", "superseded", first, False),
        ("policy", "GOV-KG-SYS", "active", asked.request.code, True),
    ]
    written = Ownership.history.order_by("history_id").values_list("history_type", "history_request")
    assert list(written) == [("+", first), ("~", asked.request.code), ("+", asked.request.code)]

    page = client_for(admin).get("/admin/axes/AX-NEW/").text
    assert "The event type coverage_gap is not active" in page
    form = client_for(admin).get(edit_url("AX-NEW"))
    assert {"owner_scope_ref": "policy", "owner_governance_ref": "GOV-KG-SYS"}.items() <= filled(form).items()
    assert [value for value, _text in form.context["form"].fields["issue_path_ref"].choices] == [
        "",
        "axis_drift",
        "coverage_gap",
    ]


@pytest.mark.host("documented+extras")
def test_an_axis_that_named_its_owner_before_the_scopes_is_activated_with_that_owner(db, admin, council):
    draft(admin, owner_scope_ref="policy")
    set_axis("AX-NEW", owner_scope_ref="GOV-SIV")
    db.execute("ALTER TABLE governance_object_ownership ADD CHECK (object_type IN ('axis_registry', 'taxonomy'))")
    request = activate(admin, council).request.code
    assert rows_of("AX-NEW") == [("audit", "GOV-SIV", "active", request, False)]
    assert Ownership.objects.get().object_type == "axis_registry"


@both_hosts
def test_a_host_without_those_tables_says_so_and_an_axis_keeps_its_chosen_class(db, admin, council, client_for):
    client = client_for(admin)
    draft(admin, issue_path_ref="anything")
    client.post(edit_url("AX-NEW"), filled(client.get(edit_url("AX-NEW")), governance_class="SYNTHETIC"))
    with pytest.raises(Refusal, match="Only its lifecycle"):
        edit(admin, "AX-NEW", governance_class="OFFICIAL")
    activate(admin, council)
    assert (axis("AX-NEW").status, axis("AX-NEW").governance_class) == ("ACTIVE", "SYNTHETIC")
    council.decide(edit(admin, "AX-NEW", governance_class="DERIVED").motion.request.code)
    assert Axis.objects.get(governance_class="DERIVED").pk == "AX-NEW"

    page = client.get("/admin/axes/AX-NEW/").text
    assert "Owners are not recorded in the host" in page
    assert "no table event_type_registry" in page
