"""A preview says what is known of the rows that it would approve unseen."""

import pytest
from django.urls import reverse

from governance.core.errors import Refusal
from governance.host.models import Request
from governance.registry.models import CoverageRule
from governance.review.limits import SHEET_SIZE
from governance.review.selectors import sample_results
from governance.review.services import approve, batches, reject
from governance.review.services.samples import draw
from tests.support.factories import candidates, ids


def preview(reviewer, rows):
    return batches.preview(actor=reviewer, decision="approve", ids=ids(*rows))


def test_more_than_a_sheet_of_unknown_rows_needs_a_reason_and_a_blind_batch_vouches_for_nothing(reviewer):
    rows = candidates(3 * SHEET_SIZE + 2)
    few, many, others = rows[:SHEET_SIZE], rows[SHEET_SIZE : 2 * SHEET_SIZE + 1], rows[2 * SHEET_SIZE + 1 :]
    assert batches.commit(actor=reviewer, batch_id=preview(reviewer, few).pk).decided == SHEET_SIZE

    batch = preview(reviewer, many)
    assert (batch.summary["outlook"]["doubts"], batch.summary["outlook"]["expected_precision"]) == (["unknown"], None)
    with pytest.raises(Refusal, match="Give a reason"):
        batches.commit(actor=reviewer, batch_id=batch.pk, reason=" ")
    assert batches.commit(actor=reviewer, batch_id=batch.pk, reason="Checked elsewhere").decided == SHEET_SIZE + 1
    assert approve(actor=reviewer, ids=ids(*others)).decided == SHEET_SIZE + 1


def test_the_page_says_about_how_many_are_wrong_and_the_request_keeps_it(reviewer, client_for):
    rows, client = candidates(60), client_for(reviewer)
    for row in rows[:15]:
        approve(actor=reviewer, ids=[row.pk])
    for row in rows[15:20]:
        reject(actor=reviewer, ids=[row.pk], reason="Off topic")
    CoverageRule.objects.update(precision_target="0.75")
    calm = preview(reviewer, rows[20:])
    assert calm.summary["outlook"]["doubts"] == []
    CoverageRule.objects.update(precision_target="0.9")
    with pytest.raises(batches.Outdated):
        batches.commit(actor=reviewer, batch_id=calm.pk)

    address = reverse("admin:review_batch", args=[preview(reviewer, rows[20:]).pk], query={"topic": "T-BACKUP"})
    shown = client.post(address).text
    for text in ("≈ 10", "of 40 are likely wrong", "Give a reason", "/sheets/?topic=T-BACKUP", "/new/?topic=T-BACKUP"):
        assert text in shown
    assert client.post(address, {"reason": "A deadline"}).status_code == 302
    request = Request.objects.latest("pk")
    kept = request.proposed_action["outlook"]
    assert (kept["expected_wrong"], kept["target"], kept["doubts"]) == (10, 0.9, ["below_target"])
    assert "of 40 are likely wrong" in client.get(reverse("admin:request", args=[request.code])).text


def test_a_failed_sample_is_named_even_for_a_few_of_its_rows(reviewer, client_for):
    CoverageRule.objects.update(precision_target="0.5")
    rows = candidates(40)
    sample = draw(actor=reviewer, query="", size=8)
    drawn = list(sample_results.result_of(sample).marks)
    undrawn = [row for row in rows if row.pk not in drawn][:3]
    earlier = preview(reviewer, undrawn)
    for key in drawn[:2]:
        reject(actor=reviewer, ids=[key], reason="Off topic")
    with pytest.raises(batches.Outdated):
        batches.commit(actor=reviewer, batch_id=earlier.pk)

    batch = preview(reviewer, undrawn)
    assert batch.summary["outlook"]["failed_samples"] == [{"id": sample.pk, "rows": 3, "right": 0, "wrong": 2}]
    shown = client_for(reviewer).get(reverse("admin:review_batch", args=[batch.pk])).text
    assert "It covered 3 of these rows" in shown
    assert "Draw a sample" not in shown
    with pytest.raises(Refusal, match="Give a reason"):
        batches.commit(actor=reviewer, batch_id=batch.pk)
