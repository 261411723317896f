import pytest

from governance.core.errors import Refusal
from governance.host.models import Edge
from governance.registry.models import Ownership
from governance.topics import services
from tests.registry.support import edit
from tests.support.marks import with_extras
from tests.topics.support import draft, propose


def owner_of(code):
    row = Ownership.objects.get(object_ref=code, lifecycle_status="active")
    return row.owner_gov_code, row.approval_ref


@with_extras
def test_a_new_topic_takes_its_axiss_owner_and_follows_it_unless_it_has_its_own(db, council, admin, client_for):
    proposed = propose(draft("N-1"), draft("N-2", "N-1"), actor=admin, axis="AX-FAC-01")
    assert not Ownership.objects.exists()
    council.passes(proposed.request_code)
    assert owner_of("N-1") == owner_of("N-2") == ("GOV-COUNCIL", proposed.request_code)

    client = client_for(admin)
    client.post("/admin/topics/change/owner/N-2/", {"owner": "GOV-DOT", "reason": "They use it"})
    asked = client.get("/admin/topics/code/N-2/").context["requests"][0].request.code
    assert "accountable for" in client.get(f"/admin/requests/{asked}/").text
    assert owner_of("N-2")[0] == "GOV-COUNCIL"
    council.decide(asked)
    with pytest.raises(Refusal, match="already the topic's owner"):
        services.request_owner(actor=admin, code="N-2", owner="GOV-DOT", reason="Again")

    moved = edit(admin, "AX-FAC-01", owner_governance_ref="GOV-SIV").motion.request.code
    council.decide(moved)
    assert [owner_of(code) for code in ("AX-FAC-01", "N-1", "N-2")] == [
        ("GOV-SIV", moved),
        ("GOV-SIV", moved),
        ("GOV-DOT", asked),
    ]


def test_a_link_has_a_subtype_and_a_confidence_that_outlive_a_merge(db, council, admin, client_for):
    client, add = client_for(admin), "/admin/topics/change/link/T-SEC/"
    link = {"other_code": "T-LAW", "kind": "RELATED", "reason": "They overlap"}
    for wrong in ({"subtype": "subsumption"}, {"subtype": "synonym", "kind": "BROADER"}, {"confidence": "1.5"}):
        assert client.post(add, link | wrong).context["form"].errors
    with pytest.raises(Refusal, match="from 0 to 1"):
        services.link(actor=admin, code="T-SEC", confidence=float("nan"), **link)
    client.post(add, link | {"subtype": "contradiction", "confidence": "0"})
    page = client.get("/admin/topics/code/T-LAW/").text
    assert "Contradiction" in page
    assert "confidence 0" in page
    assert "Owners are not recorded in the host" in page

    council.passes(services.request_merge(actor=admin, code="T-SEC", into="T-ORCH", reason="The same"))
    kept = Edge.objects.get(source_code="T-ORCH")
    assert (kept.edge_subtype, kept.confidence) == ("contradiction", 0)
