import pytest

from governance.core.errors import NotAllowed
from governance.host.models import Label, Node
from governance.review.models import Assignment
from governance.review.services import approve, reject
from tests.explorer.entity.support import page_of
from tests.support.factories import AXIS, candidate, unit
from tests.support.marks import both_hosts


def propose(client, topic="T-ORCH", entity=1, **values):
    return client.post(page_of(entity), {"axis": AXIS, "topic": topic} | values)


def test_a_person_proposes_by_name_and_cannot_approve_it(client_for, reviewer, second_reviewer):
    assert "Choose one of these topics" in propose(client_for(reviewer), "dieu phoi").text
    assert propose(client_for(reviewer), "điều phối", reason="It schedules jobs").status_code == 302
    row = Assignment.objects.get()
    assert (row.entity_code, row.node_id, row.zone, row.assigned_by) == (unit(1), "T-ORCH", "candidate", "human")
    with pytest.raises(NotAllowed):
        approve(actor=reviewer, ids=[row.pk])
    approve(actor=second_reviewer, ids=[row.pk])
    assert "already approved" in propose(client_for(reviewer)).text


@both_hosts
def test_any_born_entity_takes_a_proposal(client_for, admin):
    topic = Node.objects.filter(facet__code="FAC-08").first()
    assert propose(client_for(admin), topic.code, "WF-001").status_code == 302
    assert Assignment.objects.get().zone == "candidate"
    assert not Label.objects.filter(label_code=topic.code).exists()


def test_loose_words_offer_a_choice_and_keep_the_reason_without_javascript(visit, reviewer):
    page = visit(reviewer, page_of(1), java_script_enabled=False)
    page.get_by_label("Topic", exact=True).fill("ph")
    page.get_by_label("Why").fill("It restores")
    page.get_by_role("button", name="Propose").click()
    assert not Assignment.objects.exists()
    page.get_by_role("button", name="Restores").click()
    assert "Restores" in page.locator("#candidates").inner_text()
    assert Assignment.objects.get().evidence == [{"kind": "note", "ref": "It restores"}]


def test_a_proposal_never_displaces_an_agents_candidate(client_for, reviewer):
    theirs = candidate(1, "T-ORCH")
    assert "already a candidate" in propose(client_for(reviewer)).text
    assert Assignment.objects.get(status="active") == theirs


def test_a_rejected_proposal_returns_only_with_a_new_reason(client_for, reviewer, second_reviewer):
    client = client_for(reviewer)
    propose(client)
    reject(actor=second_reviewer, ids=[Assignment.objects.get().pk], reason="No")
    assert "give a new reason" in propose(client).text
    propose(client, reason="See section 2")
    assert Assignment.objects.get(status="active").resubmitted


def test_bad_proposals_change_nothing(client_for, reviewer, auditor):
    client = client_for(reviewer)
    for field, values in [
        ("topic", {"topic": "LBL-DATA"}),
        ("axis", {"axis": "x"}),
        ("reason", {"reason": "x" * 5000}),
    ]:
        assert field in propose(client, **values).context["form"].errors
    assert propose(client_for(auditor)).status_code == 403
    assert not Assignment.objects.exists()
