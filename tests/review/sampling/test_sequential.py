"""Samples that stop when they know."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from governance.core.errors import Refusal
from governance.host.models import Label, Request
from governance.registry.models import CoverageRule
from governance.review.models import Sample
from governance.review.selectors import sample_desk, sample_results
from governance.review.services import approve, batches, reject, undo
from governance.review.services.samples import draw, preview_rest, stop
from tests.support.factories import candidates

POPULATION = 60


@pytest.fixture
def waiting(db):
    """At this target, seven right answers in a row pass."""
    CoverageRule.objects.update(precision_target="0.5")
    return candidates(POPULATION)


@pytest.fixture
def sample(reviewer, waiting):
    return draw(actor=reviewer, query="axis=AX-TOPIC")


def result(sample):
    return sample_results.result_of(Sample.objects.get(pk=sample.pk))


def order(sample):
    return list(sample.members.exclude(position=None).order_by("position").values_list("assignment_id", flat=True))


def decide_until_it_knows(reviewer, sample, decision):
    while wanted := sample_desk.of(sample).wanted:
        decision(actor=reviewer, ids=wanted[:1], reason="Read")
    return result(sample)


def test_it_stops_at_a_pass_and_the_request_keeps_what_it_rested_on(reviewer, sample, monkeypatch):
    monkeypatch.setattr(sample_results, "FIRST_READ", 2)
    passed = decide_until_it_knows(reviewer, sample, approve)
    assert passed.state == "passed"
    assert not passed.test.passes(passed.size - 1, passed.size - 1, passed.target)
    assert list(passed.marks) == order(sample)[: passed.size]

    outcome = batches.commit(actor=reviewer, batch_id=preview_rest(actor=reviewer, sample_id=sample.pk).pk)
    kept = Request.objects.get(code=outcome.request_codes[0]).proposed_action["sample"]
    assert (kept["method"], kept["size"], kept["right"]) == ("sequential", passed.size, passed.size)
    assert kept["lower_bound"] >= 0.5
    assert Label.objects.filter(label_code="T-BACKUP").count() == POPULATION
    assert (result(sample).state, result(sample).size) == ("passed", passed.size)


def test_skipping_and_undoing_gain_nothing_and_a_stopped_sample_stays_failed(reviewer, sample):
    first, *others = order(sample)
    for key in others[:12]:
        approve(actor=reviewer, ids=[key])
    assert (result(sample).state, result(sample).size, sample_desk.of(sample).wanted[0]) == ("open", 0, first)
    with pytest.raises(Refusal, match="not finished"):
        preview_rest(actor=reviewer, sample_id=sample.pk)

    reject(actor=reviewer, ids=[first], reason="Off topic")
    undo(actor=reviewer)
    approve(actor=reviewer, ids=[first])
    assert (result(sample).right, result(sample).wrong) == (12, 1)

    CoverageRule.objects.update(precision_target="0.7")
    assert result(sample).state == "open"
    stop(actor=reviewer, sample_id=sample.pk)
    for key in others[12:40]:
        approve(actor=reviewer, ids=[key])
    assert (result(sample).state, result(sample).size) == ("failed", 13)


def test_it_asks_for_more_when_others_have_taken_from_the_rest(reviewer, second_reviewer, sample):
    size = decide_until_it_knows(reviewer, sample, approve).size
    approve(actor=second_reviewer, ids=sample.members.filter(position=None).values_list("assignment_id", flat=True))
    with pytest.raises(Refusal, match="below the target"):
        preview_rest(actor=reviewer, sample_id=sample.pk)
    assert decide_until_it_knows(reviewer, sample, approve).size > size
    assert preview_rest(actor=reviewer, sample_id=sample.pk).summary["basis"]["sample"]["lower_bound"] >= 0.5


def test_a_poor_set_is_given_up_and_a_small_one_is_not_drawn(reviewer, waiting):
    CoverageRule.objects.update(precision_target=Decimal("0.999"))
    with pytest.raises(Refusal, match="small for its target"):
        draw(actor=reviewer, query="")
    CoverageRule.objects.update(precision_target="0.8")
    failed = decide_until_it_knows(reviewer, draw(actor=reviewer, query=""), reject)
    assert failed.state == "failed"
    assert failed.size < POPULATION / 4


def test_the_screen_shows_the_tally_and_stops_by_itself(visit, reviewer, waiting):
    page = visit(reviewer, "/admin/samples/new/?axis=AX-TOPIC")
    needed = int(page.locator("#costs tbody td").first.inner_text().removeprefix("≈"))
    page.get_by_role("button", name="Draw the sample").click()
    page.get_by_role("link", name="Review the sample").click()
    page.wait_for_load_state()
    page.keyboard.press("s")
    expect(page.get_by_role("alert")).to_contain_text("cannot be skipped")
    for right in range(needed):
        expect(page.locator("#sample-tally")).to_contain_text(f"{right} right, 0 wrong")
        page.keyboard.press("a")
    expect(page.locator("#queue-empty")).to_contain_text("The sample has passed")
    page.get_by_role("link", name="See the result").click()
    page.get_by_role("button", name=f"Approve the other {POPULATION - needed}").click()
    page.get_by_role("button", name=f"Approve {POPULATION - needed}").click()
    page.wait_for_url("**/assignments/**")
    assert Label.objects.filter(label_code="T-BACKUP").count() == POPULATION
