from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from governance.host.models import Label, Request
from governance.review import limits
from governance.review.models import Assignment
from governance.review.services import approve, reject
from tests.support.factories import candidate, candidates, ids, set_axis, unit
from tests.support.marks import both_locales

LIST = "/admin/review/assignments/"


@pytest.fixture
def client(reviewer, client_for):
    return client_for(reviewer)


def listed(client, query=""):
    return client.get(f"{LIST}?{query}").context["page"].rows


def preview(client, decision, query="", **data):
    return client.post(f"/admin/review/batches/?{query}", {"decision": decision, **data}, follow=True)


def test_each_filter_finds_its_rows(client, reviewer):
    old = candidate(1, confidence=0.2)
    approved = candidate(2, "T-ORCH", created_by="agent:other")
    rejected = candidate("WF-1", entity_collection="workflows", confidence=None)
    code = approve(actor=reviewer, ids=[approved.pk]).request_codes[0]
    reject(actor=reviewer, ids=[rejected.pk], reason="No")
    Assignment.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(days=31))
    today = timezone.localdate()
    for query, expected in {
        "axis=AX-TOPIC": {old, approved, rejected},
        "zone=approved": {approved},
        "status=retracted": {rejected},
        "topic=T-ORCH": {approved},
        "collection=workflows": {rejected},
        "proposer=agent:other": {approved},
        "confidence_min=0.9": {approved},
        "confidence_max=0.2": {old},
        f"proposed_from={today}&proposed_to={today}": {approved, rejected},
        "unscored=yes": {rejected},
        "unscored=no": {old, approved},
        "mode=single": {approved, rejected},
        f"request={code}": {approved},
        "stale=yes": {old},
        "stale=no": {approved, rejected},
        f"q={unit(1)}": {old},
        f"q={code}": {approved},
        "q=doc.2": {approved},
        "q=dieu+phoi": {approved},
        "q=NIGHTLY+report": {old, approved},
        "q=%25": set(),
        "confidence_min=high": set(),
    }.items():
        assert set(listed(client, query)) == expected, query


@pytest.mark.parametrize("query", ["", "zone=candidate&status=active"])
def test_paging_by_key_visits_every_row_once_in_both_directions(client, query):
    rows = candidates(120)
    pages = [client.get(f"{LIST}?{query}").context["page"]]
    while pages[-1].next:
        pages.append(client.get(LIST + pages[-1].next).context["page"])
    assert sorted(ids(*(row for page in pages for row in page.rows))) == sorted(ids(*rows))
    assert client.get(LIST + pages[2].previous).context["page"].rows == pages[1].rows


def test_queries_do_not_grow_with_the_rows_and_none_counts_without_a_bound(client):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(f"{LIST}?proposer=agent:indexer")
        return [query["sql"] for query in captured]

    candidates(2)
    few = queries()
    candidates(120)
    many = queries()
    assert len(many) <= len(few) + 1
    assert all("LIMIT" in text for text in many if "COUNT(" in text and "axis_assignment" in text)


def test_quarantine_lists_its_rows_with_their_reasons(client):
    candidate(1)
    candidate(2, provenance={})
    candidate("nobody")
    reply = client.get("/admin/review/quarantine/")
    assert len(reply.context["page"].rows) == 2
    assert "<td>Provenance is missing or empty" in reply.text
    assert "<td>The entity is not registered" in reply.text
    assert preview(client, "reject", "list=quarantine&reason=not_born", rows="all").context["count"] == 1


@both_locales
def test_all_that_match_covers_every_page_and_honours_the_search(client):
    wanted = candidates(70, "T-ORCH")
    candidates(5, "T-SEC")
    low = candidate(100, "T-ORCH", confidence=0.1)
    shown = preview(client, "approve", "q=orchestration", rows="all")
    assert (shown.context["count"], shown.context["left_out"][0]["count"]) == (70, 1)
    assert "below the threshold" in shown.text
    candidate(101, "T-ORCH")

    client.post(shown.context["address"], {"reason": "Curated"})

    assert set(Assignment.objects.filter(zone="approved")) == set(wanted)
    assert low not in wanted
    assert "already been carried out" in client.post(shown.context["address"]).text
    assert Request.objects.count() == 1


def test_a_row_that_changes_after_the_preview_brings_a_new_preview(client, second_reviewer):
    rows = candidates(3)
    shown = preview(client, "reject", ids=ids(*rows))
    approve(actor=second_reviewer, ids=[rows[0].pk])

    again = client.post(shown.context["address"], {"reason": "My careful words"})

    assert "This is a new preview" in again.text
    assert (again.context["count"], again.context["reason"]) == (2, "My careful words")
    assert not Assignment.objects.filter(status="retracted").exists()
    client.post(again.context["address"], {"reason": "Wrong"})
    assert Assignment.objects.filter(status="retracted").count() == 2


def test_an_effect_that_differs_from_the_preview_undoes_the_batch(db, client):
    shown = preview(client, "approve", ids=ids(candidate(1, "T-SEC"), candidate(2, "T-SEC")))
    db.execute(
        "INSERT INTO entity_labels (entity_code, label_code, assigned_by) VALUES (%s, 'T-SEC', 'user')", [unit(1)]
    )

    again = client.post(shown.context["address"])

    assert "This is a new preview" in again.text
    assert (shown.context["effects"]["labels_added"], again.context["effects"]["labels_added"]) == (2, 1)
    assert not Request.objects.exists()
    assert not Assignment.history.filter(history_type="~").exists()
    assert [label.entity_code for label in Label.objects.filter(label_code="T-SEC")] == [unit(1)]
    assert "Labels added: 1" in client.post(again.context["address"], follow=True).text


def test_a_batch_gives_a_single_value_to_the_most_confident_candidate(client):
    set_axis(cardinality="single")
    candidate(1, "T-SEC", confidence=0.8)
    candidate(1, "T-LAW", confidence=0.95)
    client.post(preview(client, "approve", rows="all").context["address"])
    assert Label.objects.get(entity_code=unit(1)).label_code == "T-LAW"


def test_a_failed_batch_announces_no_success(db, client):
    shown = preview(client, "approve", ids=ids(*candidates(100)))
    with db.connect() as host:
        host.execute(f"ALTER TABLE entity_labels ADD CONSTRAINT sealed CHECK (entity_code <> '{unit(51)}')")
    reply = client.post(shown.context["address"], {"reason": "Curated"}, follow=True)
    assert "The database refused this" in reply.text
    assert "is-success" not in reply.text
    assert not Request.objects.exists()


def test_a_preview_is_its_reviewers_alone(client, second_reviewer, client_for):
    shown = preview(client, "approve", ids=ids(candidate()))
    assert client_for(second_reviewer).post(shown.context["address"]).status_code == 404


def test_a_batch_has_a_largest_size(client, monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_BATCH", 2)
    candidates(3)
    assert "at most 2 rows" in preview(client, "approve", rows="all").text
