"""The review screen without its script."""

from datetime import timedelta

import pytest
from django.utils import timezone

from governance.host.models import Label, Node, Request
from governance.review.models import Assignment, Lease
from governance.review.services import approve
from tests.support.concurrency import race
from tests.support.factories import candidate, candidates, person, set_axis, unit

URL = "/admin/review/"


def shown(client, url=URL):
    return client.get(url).context.get("row")


def post(client, row, url=URL, **data):
    return client.post(url, {"id": row.pk, "revision": row.revision, **data}, follow=True)


@pytest.fixture
def client(reviewer, client_for):
    return client_for(reviewer)


def test_the_queue_runs_from_highest_confidence_down_and_a_skip_moves_on(client):
    for number, confidence in enumerate([0.5, None, 0.99, 0.7], 1):
        candidate(number, confidence=confidence)
    seen, reply = [], client.get(URL)
    while row := reply.context.get("row"):
        seen.append(row.confidence and float(row.confidence))
        reply = post(client, row, reply.context["address"], action="skip")
    assert seen == [0.99, 0.7, 0.5, None]
    assert "Start again" in reply.text
    assert not Request.objects.exists()


def test_the_card_shows_marked_evidence_ancestors_and_other_labels(client):
    Label.objects.create(entity_code=unit(1), label_code="LBL-DATA")
    candidate(1, "T-RESTORE", confidence=0.95)
    candidate(1, "T-SEC", confidence=0.41)
    text = client.get(URL).text
    assert "Nightly <mark>backup</mark> report 1" in text
    assert "The <mark>backup</mark> of doc.1" in text
    assert text.index("Operations") < text.index("Backups") < text.index("Restores")
    for expected in ("0.95", "0.50", "classifier", "Security", "0.41", "Data", "Approving adds 1 official label"):
        assert expected in text


@pytest.mark.parametrize(
    "odd",
    [
        [{"ref": "<script>x</script>", "kind": "<script>k", "weight": "<script>"}, 7, None, ["<script>"]],
        {"<script>": {"ref": 10**18}},
        "<script>(*",
    ],
)
def test_any_evidence_or_provenance_is_shown_as_text(client, odd):
    candidate(evidence=odd, provenance=odd, created_by="<script>agent")
    text = client.get(URL).text
    assert "&lt;script&gt;" in text
    assert "<script>" not in text


def test_reviewers_arriving_together_are_served_different_candidates(db, client_for):
    candidates(6)
    clients = [client_for(person(f"reviewer{n}", "reviewer")) for n in range(5)]
    race(*(lambda client=client: client.get(URL) for client in clients))
    served = [shown(client).pk for client in clients]
    assert len(set(served)) == 5
    assert [shown(client).pk for client in clients] == served


def test_an_expired_lease_frees_its_candidate(client, second_reviewer, client_for):
    row, other = candidate(), client_for(second_reviewer)
    assert (shown(client), shown(other)) == (row, None)
    Lease.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert shown(other) == row


def test_a_reviewer_is_not_served_their_own_proposal_or_one_they_voted_for(client, reviewer):
    set_axis(required_reviewers=2)
    candidate(1, created_by="user:reviewer", confidence=1)
    approve(actor=reviewer, ids=[candidate(2, confidence=0.99).pk])
    expected = candidate(3)
    assert shown(client) == expected


def test_a_replayed_post_decides_nothing_more(client):
    first, _second = candidates(2)
    post(client, first, action="approve")
    reply = post(client, first, action="approve")
    assert "already been decided" in reply.text
    assert Request.objects.count() == 1


@pytest.mark.parametrize("token", [{}, {"revision": "7"}, {"revision": "x"}])
def test_a_stale_or_missing_revision_is_refused_and_the_reason_kept(client, token):
    row = candidate()
    reply = client.post(URL, {"id": row.pk, "action": "reject", "reason": "My careful words", **token})
    assert "My careful words" in reply.text
    assert not Request.objects.exists()


def test_rejecting_takes_a_quick_reason_or_a_typed_one(client):
    row = candidate()
    assert "Give a reason" in post(client, row, action="reject").text
    post(client, row, quick="Too broad", reason="see the title")
    assert row.history.first().history_change_reason == "Too broad: see the title"


def test_a_topic_is_changed_by_name_and_an_unclear_name_offers_the_matches(client):
    row = candidate()
    reply = post(client, row, action="change", topic_text="or")
    assert {node.code for node in reply.context["matches"]} == {"T-ORCH", "T-RESTORE"}
    post(client, row, action="change", topic_text="điều  PHỐI")
    assert Assignment.objects.get(status="active").node_id == "T-ORCH"


def test_a_replacement_is_refused_if_the_value_to_replace_has_changed(client, second_reviewer):
    set_axis(cardinality="single")
    approve(actor=second_reviewer, ids=[candidate(1, "T-SEC").pk])
    row = candidate(1, "T-LAW")
    assert "removes the official label “Security”" in client.get(URL).text
    approve(actor=second_reviewer, ids=[candidate(1, "T-OPS").pk], replace=True)

    assert "current value has changed" in post(client, row, action="approve", replaces="T-SEC").text
    post(client, row, action="approve", replaces="T-OPS")

    assert Label.objects.get(entity_code=unit(1)).label_code == "T-LAW"


def test_an_auditor_sees_the_card_and_why_they_cannot_decide(auditor, client_for):
    row, client = candidate(), client_for(auditor)
    assert "An admin can grant it" in client.get(URL).text
    assert post(client, row, action="approve").status_code == 403
    assert not Lease.objects.exists()


def test_an_approved_assignment_is_retracted_from_its_own_page(client, second_reviewer):
    row = candidate()
    approve(actor=second_reviewer, ids=[row.pk])
    page = client.get(f"/admin/review/assignments/{row.pk}/")
    assert "Retracting removes the official label" in page.text
    assert "Retracted" in post(client, row, page.context["address"], action="retract", reason="Wrong").text
    assert not Label.objects.filter(entity_code=row.entity_code).exists()


@pytest.mark.parametrize("query", ["after=%%%", "after=WyJOYU4iLCJ4Il0", "confidence_min=x", "scope=none:1", "q=%00"])
def test_a_damaged_address_is_no_server_error(client, query):
    candidate()
    assert client.get(f"{URL}?{query}").status_code in {200, 400, 404}


def test_the_card_of_a_merged_topic_names_its_successor(client):
    candidate()
    Node.objects.filter(code="T-BACKUP").update(status="deprecated", replaced_by="T-SEC")
    assert "(T-SEC). Change the topic" in client.get(URL).text


def test_candidates_of_an_inactive_axis_are_served_only_on_request(client):
    row = candidate()
    set_axis(lifecycle_status="deprecate")
    reply = client.get(URL)
    assert reply.context.get("row") is None
    assert reply.context["left"].value == 0
    assert 'href="?axis=AX-TOPIC"' in reply.text
    assert shown(client, f"{URL}?axis=AX-TOPIC") == row
