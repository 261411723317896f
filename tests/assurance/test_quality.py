import html
import re
from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from governance.assurance.selectors import quality
from governance.core import sql
from governance.review.models import Assignment
from governance.review.services import approve, reject, retract
from tests.assurance.support import approved
from tests.support.concurrency import race
from tests.support.factories import candidate, candidates, ids


@pytest.fixture
def decided(reviewer):
    approved(reviewer, 1, confidence=1)
    retract(actor=reviewer, ids=[approved(reviewer, 2, confidence=0.9).pk], reason="Wrong after all")
    for number, values in enumerate([{"confidence": 0.95}, {"confidence": 0.8999}, {"confidence": None}], 3):
        reject(actor=reviewer, ids=[candidate(number, **values).pk], reason="Off topic")
    approve(actor=reviewer, ids=ids(candidate(6), candidate(7)))
    candidate(8)


def test_bands_count_only_candidates_that_were_reviewed_singly(reviewer, decided):
    reject(actor=reviewer, ids=[candidate(9, provenance=None).pk], reason="No provenance")
    (found,) = quality.by_proposer()
    bands = {band: (record.approved, record.rejected, record.retracted) for band, record in found.bands.items()}
    assert bands == {9: (2, 1, 1), 8: (0, 1, 0), quality.UNSCORED: (0, 1, 0)}
    assert (found.bands[9].mean_confidence, found.batch.approved) == (pytest.approx(0.95), 2)


def test_each_figure_links_to_that_many_rows(auditor, decided, client_for):
    client = client_for(auditor)
    figures = re.findall(r'href="(/admin/review/assignments/[^"]+)">(\d+)[ <]', client.get("/admin/quality/").text)
    assert len(figures) == 11
    for url, count in figures:
        assert len(client.get(html.unescape(url)).context["page"].rows) == int(count), url


def test_the_interval_is_wilsons():
    assert quality.Record(approved=8, rejected=2).interval == pytest.approx((0.4902, 0.9433), abs=1e-4)
    assert quality.Record(rejected=10).interval == pytest.approx((0, 0.2775), abs=1e-4)


def test_a_retraction_counts_on_its_own_day_beside_the_approval(decided):
    assert quality.decisions_per_day(3)[timezone.localdate()] == {"approved": 4, "rejected": 3, "retracted": 1}


def test_a_day_begins_at_midnight_in_the_readers_time_zone(reviewer):
    day = (datetime.now(UTC) - timedelta(days=3)).replace(hour=18, minute=14)
    for number, moment in enumerate([day, day + timedelta(minutes=1)], 1):
        Assignment.objects.filter(pk=approved(reviewer, number).pk).update(decided_at=moment)
    with timezone.override("Asia/Kathmandu"):
        days = {key: counts["approved"] for key, counts in quality.decisions_per_day(7).items() if counts.total()}
    assert days == {day.date(): 1, day.date() + timedelta(days=1): 1}


def test_the_tallies_stay_exact_and_small_under_concurrent_decisions(reviewer, second_reviewer):
    *rows, last = candidates(21)
    halves = [(reviewer, rows[:10]), (second_reviewer, rows[10:])]
    race(*(lambda user=user, half=half: [approve(actor=user, ids=[row.pk]) for row in half] for user, half in halves))
    approve(actor=reviewer, ids=[last.pk])
    assert quality.by_proposer()[0].single.approved == 21
    assert sql.value("SELECT count(*) FROM governance.quality_tally") == 1
