"""Facet limits, reloaded labels, topic links and the enrichment page, on every stand-in for someone else's database."""

import pytest

from governance.core.errors import Refusal
from governance.host.models import Birth, Edge, Label
from governance.review.services import approve, retract
from governance.review.views.decisions import summary
from governance.topics.services import request_merge
from tests.assurance.support import approved, findings, found
from tests.identity.support import upgrade
from tests.review.test_changing_host import RELOAD
from tests.support.commands import run
from tests.support.factories import candidate, set_axis
from tests.topics.support import Council

pytestmark = pytest.mark.parametrize(
    "db", ["documented", "documented+extras", "strict", "strict+extras"], indirect=True
)


def topics_of(entity):
    return set(Label.objects.filter(entity_code=entity).values_list("label_code", flat=True))


def test_the_facets_limit_holds_and_a_retraction_after_a_reload_says_what_it_did(db, reviewer):
    set_axis(lifecycle_status="active")
    one, other = (birth.entity_code for birth in Birth.objects.filter(collection_name="information_unit")[:2])
    approved(reviewer, one, "CAT-01")
    assert "facet_limit_mismatch" not in found()
    db.execute("UPDATE taxonomy_facets SET cardinality = 'single' WHERE code = 'FAC-08'")
    second = candidate(one, "CAT-02")
    with pytest.raises(Refusal):
        approve(actor=reviewer, ids=[second.pk])
    assert found()["facet_limit_mismatch"] == 1
    assert findings("facet_limit_mismatch").get().details["facet_allows"] == "1"
    approve(actor=reviewer, ids=[second.pk], replace=True)
    assert topics_of(one) == {"CAT-02"}

    third = approved(reviewer, other, "CAT-03")
    db.execute(RELOAD.format("assigned_at"))
    assert retract(actor=reviewer, ids=[second.pk], reason="Wrong").labels_removed == 1
    assert (topics_of(one), topics_of(other)) == (set(), {"CAT-03"})

    # With a new id, another source and no time, nothing shows that the label is still the console's.
    db.execute("UPDATE entity_labels SET (id, assigned_by, assigned_at) = (id + 1000, 'ai', NULL)")
    assert "1 label stays official" in summary(retract(actor=reviewer, ids=[third.pk], reason="Wrong"))
    assert topics_of(other) == {"CAT-03"}


def test_a_links_subtype_and_confidence_are_shown_and_outlive_a_merge(db, admin, client_for):
    set_axis(lifecycle_status="active")
    client, add = client_for(admin), "/admin/topics/change/link/CAT-0111/"
    link = {"kind": "RELATED", "confidence": "0.25", "reason": "They overlap"}
    assert client.post(add, link | {"other_code": "CAT-02", "subtype": "subsumption"}).context["form"].errors
    links = [
        ("CAT-02", "RELATED", "synonym"),
        ("CAT-03", "BROADER", "subsumption"),
        ("CAT-04", "RELATED", "contradiction"),
    ]
    for other, kind, subtype in links:
        assert client.post(add, link | {"other_code": other, "kind": kind, "subtype": subtype}).status_code == 302
    page = client.get("/admin/topics/code/CAT-04/").text
    assert "Contradiction" in page
    assert "confidence 0.25" in page

    Council().passes(request_merge(actor=admin, code="CAT-0111", into="CAT-0112", reason="The same"))
    kept = Edge.objects.filter(source_code="CAT-0112").order_by("target_code")
    assert list(kept.values_list("target_code", "edge_type", "edge_subtype")) == links
    assert {edge.confidence for edge in kept} == {0.25}


def test_the_enrichment_page_gives_each_collections_status_and_gaps(db, admin, client_for):
    upgrade("eld")
    client, path = client_for(admin), "/admin/addresses/enrichment/"
    run("enrich")
    db.execute("INSERT INTO workflows (process_code, title) VALUES ('WF-9', 'Later')")
    db.execute("INSERT INTO birth_registry (entity_code, collection_name) VALUES ('N-1', 'notes')")
    rows = {row.collection: row for row in client.post(path, follow=True).context["page"].rows}
    units, notes = rows["information_unit"], rows["notes"]
    assert (units.status, units.empty_addresses, units.unknown_owners) == ("ELD_ENRICHED", 0, 0)
    assert (notes.status, notes.empty_addresses, notes.unknown_owners) == ("ELD_PLACEHOLDER_PRESENT", 1, 1)
    assert rows["workflows"].status == "ELD_PENDING"
