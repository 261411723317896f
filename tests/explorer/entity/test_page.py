import re

from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import given
from hypothesis import strategies as st

from governance.core import sql
from governance.explorer.converters import EntityCode
from governance.explorer.selectors import edges
from governance.host.models import Birth, Label
from governance.review.services import approve
from governance.ui.links import url_of
from tests.explorer.entity.support import page_of
from tests.identity.support import upgrade
from tests.support.commands import run
from tests.support.factories import candidate, unit
from tests.support.marks import both_hosts

ODD_CODES = ["a/b#c?d", "..", ".", "a/../b//", "100% ~2F", "line\nbreak", "<b>Điều</b> \\", " spaced "]


def card(reply, name):
    return re.search(rf'<section class="card" id="{name}">.*?</section>', reply.text, re.DOTALL)[0]


def add_edges(count, source="WF-1"):
    sql.execute(
        "INSERT INTO universal_edges (source_collection, source_id, source_code, target_collection, target_id,"
        " edge_type) SELECT 'workflows', 1, %s, 'things', n, 'USES' FROM generate_series(1, %s) n",
        [source, count],
    )


@both_hosts
def test_an_entity_shows_its_birth_labels_edges_and_owner(client_for, auditor):
    client = client_for(auditor)
    reply = client.get(page_of("WF-002"))
    assert reply.context["title"] == "Cắt tài liệu"
    assert "PG:trg_birth_workflows" in card(reply, "birth")
    for text in (
        "Vai trò hệ thống",
        "Workflows are rules",
        url_of("label", Label.objects.get(entity_code="WF-002").pk),
    ):
        assert text in card(reply, "labels")
    assert [(side.end, len(side.edges)) for side in reply.context["sides"]] == [("target", 2)]
    assert page_of("WF-003") in card(reply, "edges")
    assert re.search("upgrade_host eld|Not resolved yet", card(reply, "owner"))
    upgrade("eld")
    run("enrich")
    owner = card(client.get(page_of("WF-002")), "owner")
    assert "team:operations" in owner
    assert "owner of its collection" in owner
    assert client.get(page_of("dropped_table::1")).status_code == 200


def test_labels_candidates_and_unreviewed_labels_never_look_alike(client_for, reviewer):
    approved = candidate(1, "T-SEC")
    approve(actor=reviewer, ids=[approved.pk])
    approved.refresh_from_db()
    candidate(1, "T-LAW")
    candidate(1, "T-ORCH", provenance=None)
    sql.execute("INSERT INTO entity_labels (entity_code, label_code) VALUES (%s, 'T-OPS'), (%s, 'GONE')", [unit(1)] * 2)
    reply = client_for(reviewer).get(page_of(1))
    labels, candidates = card(reply, "labels"), card(reply, "candidates")
    assert (labels.count("is-approved"), labels.count("Not reviewed"), labels.count("On no axis")) == (1, 1, 1)
    assert approved.review_decision_ref in labels
    assert "T-LAW" not in labels
    assert [row.node_id for row in reply.context["candidates"]] == ["T-LAW", "T-ORCH"]
    assert "Provenance is missing" in candidates
    assert approved.review_decision_ref in card(reply, "timeline")


def test_a_link_reaches_an_entity_whatever_its_code(visit, auditor):
    sql.execute(
        "INSERT INTO birth_registry (entity_code, collection_name) SELECT unnest(%s::text[]), 'odd'", [ODD_CODES]
    )
    page = visit(auditor, "/admin/entities/?collection=odd")
    links = page.locator("tbody td:first-child a").evaluate_all("links => links.map(link => link.href)")
    for code, link in zip(reversed(ODD_CODES), links, strict=True):
        page.goto(link)
        assert page.locator("#birth dd").first.text_content() == code


@given(st.text(st.characters(exclude_characters="\0"), min_size=1) | st.text("~./2FE0", min_size=1))
def test_any_code_survives_the_trip_through_a_url(code):
    assert EntityCode().to_python(EntityCode().to_url(code)) == code


def test_an_unborn_code_is_not_found(client_for, auditor):
    client = client_for(auditor)
    assert [client.get(f"/admin/entities/{code}/").status_code for code in ("nobody", "~00", "%00")] == [404, 404, 400]


def test_many_edges_cost_no_more_queries_and_link_to_the_rest(client_for, auditor):
    client, counts = client_for(auditor), []
    for count in (1, 40):
        add_edges(count)
        with CaptureQueriesContext(connection) as queries:
            reply = client.get(page_of("WF-1"))
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert len(reply.context["sides"][0].edges) == edges.MOST_EDGES
    assert "/admin/host/edges/?source=WF-1" in card(reply, "edges")


def test_an_edge_with_no_code_is_found_by_collection_and_id(db):
    add_edges(2)
    sides, _notice = edges.around(Birth(entity_code="things::2", collection_name="things"))
    assert [edge.source.title for edge in sides[0].edges] == ["Receive a document"]


def test_slow_or_missing_edges_cost_only_their_own_card(db, client_for, auditor):
    client = client_for(auditor)
    with db.connect(autocommit=False) as other:
        other.execute("LOCK universal_edges")
        assert "took too long" in card(client.get(page_of("WF-1")), "edges")
    sql.execute("DROP TABLE universal_edges")
    assert "no table universal_edges" in card(client.get(page_of("WF-1")), "edges")
