from decimal import Decimal

import pytest

from governance.core.errors import NotAllowed, Refusal
from governance.host.models import Label, Request
from governance.registry.models import CoverageRule
from governance.review import sample_bounds as bounds
from governance.review.models import Assignment, Sample
from governance.review.selectors import sample_frames as frames
from governance.review.selectors import sample_results as results
from governance.review.services import approve, batches, reject, retract
from governance.review.services.samples import draw, preview_rest, stop
from tests.support.concurrency import race
from tests.support.factories import candidate, candidates, proposal, submit

POPULATION, SIZE = 40, 8


@pytest.fixture
def sample(reviewer):
    """At this target, one of the eight may be wrong."""
    CoverageRule.objects.update(precision_target="0.5")
    candidates(POPULATION)
    return draw(actor=reviewer, query="axis=AX-TOPIC", size=SIZE)


def drawn(sample):
    return sorted(results.result_of(sample).marks)


def decide(reviewer, sample, right, wrong=0):
    keys = drawn(sample)
    for key in keys[:right]:
        approve(actor=reviewer, ids=[key])
    for key in keys[right : right + wrong]:
        reject(actor=reviewer, ids=[key], reason="Off topic")


def test_a_passed_sample_approves_the_frozen_rest_and_the_request_keeps_it(reviewer, sample):
    late = candidate(100)
    decide(reviewer, sample, 7, 1)
    outcome = batches.commit(actor=reviewer, batch_id=preview_rest(actor=reviewer, sample_id=sample.pk).pk)

    kept = Request.objects.get(code=outcome.request_codes[0]).proposed_action["sample"]
    assert (outcome.decided, Label.objects.filter(label_code="T-BACKUP").count()) == (32, 39)
    assert Assignment.objects.get(pk=late.pk).zone == "candidate"
    assert (kept["population"], kept["size"], kept["right"], kept["target"]) == (POPULATION, SIZE, 7, 0.5)
    assert kept["lower_bound"] == pytest.approx(float(bounds.lower_bound(POPULATION, SIZE, 7)), abs=1e-4)
    listed = kept["drawn_assignment_ids"]
    assert listed["right"] + listed["wrong"] == [str(key) for key in drawn(sample)]


def test_the_set_leaves_out_what_a_batch_could_not_approve(reviewer):
    candidates(5)
    candidate(6, confidence=0.5)
    candidate(7, confidence=None)
    candidate(8, created_by="reviewer")
    candidate(9, provenance=None)
    frame = frames.frame(reviewer, "")
    assert (len(frame.rows), frame.left_out) == (5, {"below": 2, "own": 1})


def test_a_sample_fails_as_soon_as_it_cannot_pass(reviewer, sample):
    decide(reviewer, sample, 0, 1)
    assert results.result_of(sample).state == "open"
    reject(actor=reviewer, ids=drawn(sample)[1:2], reason="Off topic")
    assert results.result_of(sample).state == "failed"
    with pytest.raises(Refusal, match="below the target"):
        preview_rest(actor=reviewer, sample_id=sample.pk)


def test_an_unfinished_sample_offers_nothing_and_stopping_counts_the_undecided_as_wrong(reviewer, sample):
    decide(reviewer, sample, 6)
    with pytest.raises(Refusal, match="not finished"):
        preview_rest(actor=reviewer, sample_id=sample.pk)
    stop(actor=reviewer, sample_id=sample.pk)
    for key in drawn(sample)[6:]:
        approve(actor=reviewer, ids=[key])
    result = results.result_of(Sample.objects.get())
    assert (result.state, result.right, result.bound) == ("failed", 6, bounds.lower_bound(POPULATION, SIZE, 6))


def test_only_the_drawer_stops_an_open_sample(sample, second_reviewer):
    with pytest.raises(NotAllowed):
        stop(actor=second_reviewer, sample_id=sample.pk)


def test_a_drawn_candidate_that_is_batched_replaced_edited_or_retracted_is_not_right(reviewer, sample):
    keys = drawn(sample)
    approve(actor=reviewer, ids=keys[:2])
    replacement = candidate(Assignment.objects.get(pk=keys[2]).entity_code, confidence=0.95)
    Assignment.objects.filter(pk=keys[3]).update(confidence="0.99")
    for key in (replacement.pk, *keys[3:]):
        approve(actor=reviewer, ids=[key])
    retract(actor=reviewer, ids=[keys[4]], reason="Wrong after all")
    marks = results.result_of(sample).marks
    assert [marks[key] for key in keys] == ["void"] * 4 + ["wrong"] + ["right"] * 3


@pytest.mark.parametrize("ending", ["failed", "stopped", "abandoned"])
def test_no_filter_reviewer_or_new_score_earns_a_second_draw(reviewer, second_reviewer, sample, ending):
    decide(reviewer, sample, 0, 2 if ending == "failed" else 1)
    if ending == "stopped":
        stop(actor=reviewer, sample_id=sample.pk)
    submit(*(proposal(number, confidence=0.91) for number in range(1, 20)))
    for query in ("axis=AX-TOPIC", "", "confidence_min=0.8", "confidence_min=0.905&topic=T-BACKUP"):
        with pytest.raises(Refusal, match="Too few"):
            draw(actor=second_reviewer, query=query, size=SIZE)


def test_an_overlapping_filter_samples_only_its_new_candidates(reviewer, sample):
    candidates(20, "T-SEC")
    second = draw(actor=reviewer, query="", size=SIZE)
    assert (second.population, second.left_out) == (20, {"sampled_before": POPULATION})


def test_of_two_draws_at_once_only_one_gets_the_set(reviewer, second_reviewer):
    candidates(100)
    race(*(lambda user=user: draw(actor=user, query="", size=40) for user in (reviewer, second_reviewer)))
    assert Sample.objects.get().members.filter(drawn=True).count() == 40


def test_taking_the_good_ones_out_of_the_rest_lowers_its_bound(reviewer, sample):
    decide(reviewer, sample, 7, 1)
    approve(actor=reviewer, ids=results.rest_of(results.result_of(sample)).ids[:20])
    with pytest.raises(Refusal, match="below the target"):
        preview_rest(actor=reviewer, sample_id=sample.pk)


def test_rejecting_some_of_the_rest_neither_raises_nor_lowers_its_bound(reviewer, sample):
    decide(reviewer, sample, 7, 1)
    for key in results.rest_of(results.result_of(sample)).ids[:3]:
        reject(actor=reviewer, ids=[key], reason="Off topic")
    batch = preview_rest(actor=reviewer, sample_id=sample.pk)
    expected = results.rounded(bounds.lower_bound(POPULATION, SIZE, 7))
    assert (len(batch.ids), batch.summary["basis"]["sample"]["lower_bound"]) == (29, float(expected))


def test_the_bound_is_checked_again_when_the_batch_commits(reviewer, sample):
    decide(reviewer, sample, 8)
    batch = preview_rest(actor=reviewer, sample_id=sample.pk)
    retract(actor=reviewer, ids=drawn(sample)[:1], reason="Wrong after all")
    with pytest.raises(batches.Outdated):
        batches.commit(actor=reviewer, batch_id=batch.pk)
    renewed = batches.refresh(actor=reviewer, batch=batch)
    assert renewed.summary["basis"]["sample"]["right"] == 7
    CoverageRule.objects.update(precision_target=Decimal("0.9"))
    with pytest.raises(Refusal, match="below the target"):
        batches.commit(actor=reviewer, batch_id=renewed.pk)


def test_a_draw_that_is_pointless_or_not_allowed_spends_nothing(reviewer, admin):
    candidates(POPULATION)
    for query, size, why in [
        ("", 0, "from 1 to 39"),
        ("", 40, "from 1 to 39"),
        ("", 5, "even if"),
        ("axis=x", 30, "axis"),
    ]:
        with pytest.raises(Refusal, match=why):
            draw(actor=reviewer, query=query, size=size)
    with pytest.raises(NotAllowed):
        draw(actor=admin, query="", size=30)
    assert not Sample.objects.exists()
