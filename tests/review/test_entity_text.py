"""A decision is about the text that the reviewer saw, of an entity that still exists."""

import pytest

from governance.core import sql
from governance.core.errors import Refusal, Stale
from governance.host.models import Birth, Label, Node, Request
from governance.host.selectors import entities
from governance.review.models import Assignment, Endorsement
from governance.review.selectors.text_changes import marked_difference
from governance.review.services import approve, batches, confirm, reject, undo
from tests.assurance.support import found
from tests.support import host_edits
from tests.support.factories import candidate, candidates, ids, set_axis, unit

URL = "/admin/review/"


def described(number):
    key = ("information_unit", unit(number))
    return entities.describe([key], with_text=True)[key]


def form_of(reply):
    row, context = reply.context["row"], reply.context
    seen = {"fingerprint": context["entity"].fingerprint, "topic_fingerprint": context["topic_fingerprint"]}
    return {"id": row.pk, "revision": row.revision, **seen}


def test_a_proposal_and_a_decision_each_record_the_text(reviewer):
    row, proposed = candidate(), described(1)
    assert row.fingerprint == entities.fingerprint_of(proposed.title, proposed.text) == proposed.fingerprint
    host_edits.rewrite(1, proposed.text)
    assert described(1).fingerprint == proposed.fingerprint
    host_edits.retitle(1, "Báo cáo")
    approve(actor=reviewer, ids=[row.pk])
    row.refresh_from_db()
    assert (row.fingerprint, row.decided_fingerprint) == (proposed.fingerprint, described(1).fingerprint)
    assert row.fingerprint != row.decided_fingerprint
    assert candidate(2, fingerprint=proposed.fingerprint).fingerprint == proposed.fingerprint


def test_nothing_is_decided_on_a_card_whose_text_or_topic_changed(reviewer, client_for):
    candidate()
    client = client_for(reviewer)
    form = form_of(client.get(URL))
    host_edits.rewrite(1, "A <b>new</b> text")
    for choice in ({"action": "approve"}, {"quick": "No"}, {"topic": "T-SEC"}):
        reply = client.post(URL, form | choice | {"reason": "My words"})
        assert "text has changed since it was shown" in reply.text
        assert "A &lt;b&gt;new&lt;/b&gt; text" in reply.text
        assert reply.context["reason"] == "My words"
    assert "<del>" in reply.context["text_change"].text
    Node.objects.filter(code="T-BACKUP").update(name_en="Copies")
    assert "has been renamed" in client.post(URL, form_of(reply) | {"action": "approve"}).text
    assert (Request.objects.count(), Assignment.objects.count()) == (0, 1)
    client.post(URL, form_of(client.get(URL)) | {"action": "approve"})
    assert Assignment.objects.get().state == "approved"


def test_a_batch_leaves_out_a_changed_text_and_released_rows_are_unknown(reviewer, client_for):
    changed, released, same = candidates(3)
    Assignment.objects.filter(pk=released.pk).update(fingerprint=None)
    for number in (1, 2):
        host_edits.rewrite(number, "Other words")
    page = client_for(reviewer).get(f"/admin/review/assignments/{released.pk}/")
    assert (page.context["text_change"], page.context["text_is_known"]) == (None, False)

    batch = batches.preview(actor=reviewer, decision="reject", ids=ids(changed, released, same))

    assert set(batch.ids) == {released.pk, same.pk}
    assert [(group["why"], group["count"]) for group in batch.summary["left_out"]] == [("text_unread", 1)]
    host_edits.rewrite(2, "Changed while the preview was open")
    with pytest.raises(batches.Outdated):
        batches.commit(actor=reviewer, batch_id=batch.pk, reason="No")
    assert not Request.objects.exists()


def test_a_first_vote_on_an_earlier_text_does_not_count(reviewer, second_reviewer):
    set_axis(required_reviewers=2)
    row = candidate()
    approve(actor=reviewer, ids=[row.pk])
    host_edits.rewrite(1, "Other words")
    assert approve(actor=second_reviewer, ids=[row.pk]).waiting == 1
    assert Endorsement.objects.get().reviewer_id == second_reviewer.pk
    assert approve(actor=reviewer, ids=[row.pk]).decided == 1


def test_a_label_whose_text_changed_is_found_and_confirmed_or_retracted(reviewer, client_for):
    kept, wrong, released, same = rows = candidates(4)
    approve(actor=reviewer, ids=ids(*rows))
    Assignment.objects.filter(pk=released.pk).update(decided_fingerprint=None)
    for number in (1, 2, 3):
        host_edits.rewrite(number, "Other words")
    assert found() == {"text_changed": 2}
    with pytest.raises(Refusal, match="nothing to confirm"):
        confirm(actor=reviewer, id=same.pk)
    client = client_for(reviewer)

    for row, action in ((wrong, "retract"), (kept, "confirm")):
        page = client.get(f"/admin/review/assignments/{row.pk}/")
        assert "changed since this was approved" in page.text
        client.post(page.context["address"], form_of(page) | {"action": action, "reason": "Read again"})

    assert found() == {}
    assert Label.objects.filter(entity_code=unit(1), label_code="T-BACKUP").exists()
    undo(actor=reviewer)
    assert found() == {"text_changed": 1}


@pytest.mark.parametrize("end", [host_edits.delete, host_edits.remove_row, host_edits.retire])
def test_an_entity_that_is_gone_gets_no_label(db, reviewer, client_for, end):
    waiting, labelled = candidate(7), candidate(7, "T-SEC")
    approve(actor=reviewer, ids=[labelled.pk])
    end(7)

    assert 'id="entity-gone"' in client_for(reviewer).get(URL).text
    with pytest.raises(Refusal, match="deleted or retired"):
        approve(actor=reviewer, ids=[waiting.pk], reason="Anyway")
    assert batches.preview(actor=reviewer, decision="approve", ids=[waiting.pk]).ids == []
    assert candidate(7, "T-LAW").quarantine_reason == "entity_gone"
    with db.connect() as agent:
        agent.execute("SET ROLE governance_agent")
        inserted = agent.execute(
            "INSERT INTO governance.axis_assignment (axis_code, entity_kind, entity_collection, entity_code, node_ref,"
            " confidence, provenance, assigned_by, created_by) VALUES ('AX-TOPIC', 'information_unit',"
            " 'information_unit', %s, 'T-OPS', 0.9, '{\"source\": \"x\"}', 'agent', 'agent:x') RETURNING zone",
            [unit(7)],
        )
        assert inserted.fetchone() == ("quarantine",)
    assert found()["entity_gone"] == 1
    assert reject(actor=reviewer, ids=[waiting.pk], reason="Gone").decided == 1


def test_an_entity_that_cannot_be_read_is_neither_deleted_nor_changed(reviewer):
    Birth.objects.create(entity_code="dropped::1", collection_name="dropped")
    rows = [candidate("dropped::1", entity_collection="dropped"), candidate(1)]
    sql.execute("ALTER TABLE unit_version RENAME body TO content")
    assert (described(1).fingerprint, described(1).gone) == (None, None)
    assert approve(actor=reviewer, ids=ids(*rows)).decided == 2
    sql.execute("ALTER TABLE information_unit RENAME TO units")
    assert "entity_gone" not in found()


def test_a_pin_holds_however_its_key_is_spelt(reviewer):
    row, other = candidates(2)
    for key in (row.pk, str(row.pk), str(row.pk).upper(), row.pk.hex):
        with pytest.raises(Stale):
            approve(actor=reviewer, ids=[str(row.pk)], revisions={key: 2})
    for key in (other.pk, "nonsense"):
        with pytest.raises(Refusal, match=r"not among the ids|not the id"):
            approve(actor=reviewer, ids=[row.pk], revisions={key: 1})
    assert approve(actor=reviewer, ids=[str(row.pk)], revisions={str(row.pk): 1}).decided == 1


def test_a_difference_marks_the_words_and_keeps_them_text():
    assert marked_difference("one <two> three", "one 2 three") == "one <del>&lt;two&gt;</del> <ins>2</ins> three"
    long = " ".join(f"w{number}" for number in range(5000))
    assert len(marked_difference(long, long.replace("w", "x"))) < 2000
