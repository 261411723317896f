"""Reviewers go on while an import into their axis has yet to commit."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from django.db import connection, transaction

from governance.review.models import Assignment
from tests.support.factories import candidate, proposal, submit

URL = "/admin/review/"


@contextmanager
def importing(*proposals):
    """The proposals are written before the block, and committed after it."""
    written, may_commit = threading.Event(), threading.Event()

    def run():
        try:
            with transaction.atomic():
                submit(*proposals)
                written.set()
                may_commit.wait(60)
        finally:
            written.set()
            connection.close()

    with ThreadPoolExecutor(1) as thread:
        outcome = thread.submit(run)
        assert written.wait(60)
        try:
            yield
        finally:
            may_commit.set()
        outcome.result()


def test_the_card_passes_over_a_candidate_that_the_import_is_replacing(reviewer, client_for):
    replaced, repeated = candidate(1, confidence=0.99), candidate(2, confidence=0.9)
    client = client_for(reviewer)

    with importing(proposal(1, confidence=0.95), proposal(2, confidence=0.9, line=2), proposal(3, line=3)):
        assert client.get(URL).context["row"] == repeated
        reply = client.post(URL, {"id": repeated.pk, "revision": 1, "action": "approve"}, follow=True)
        assert Assignment.objects.get(pk=repeated.pk).state == "approved"
        assert "Come back in a few minutes" in reply.text

    revised = client.get(URL).context["row"]
    assert (revised.entity_code, revised.revision) == (replaced.entity_code, 2)


def test_a_sheet_leaves_out_a_candidate_that_the_import_is_replacing(reviewer, client_for):
    replaced, other = candidate(1), candidate(2)
    with importing(proposal(1, confidence=0.8)):
        sheet = client_for(reviewer).get(f"{URL}sheet/?topic=T-BACKUP", follow=True).text
    assert f"mark-{other.pk}" in sheet
    assert f"mark-{replaced.pk}" not in sheet


def test_a_candidate_is_served_again_when_its_import_fails(reviewer, client_for):
    row = candidate()
    with transaction.atomic():
        submit(proposal(confidence=0.8))
        transaction.set_rollback(True)
    assert client_for(reviewer).get(URL).context["row"] == row


def press_approve(client, row):
    """Gives the next card's candidate."""
    form = {"id": row.pk, "revision": row.revision, "action": "approve"}
    return client.post(URL, form, headers={"X-Requested-With": "fetch"}).context["row"]


def test_the_queue_goes_on_from_the_last_card_only_during_an_import_and_leaves_nothing_out(reviewer, client_for):
    rows = [candidate(number, confidence=1 - number / 100) for number in range(1, 7)]
    client = client_for(reviewer)
    with importing(proposal(9, confidence=0.1)):
        assert press_approve(client, rows[3]) == rows[4]
        assert press_approve(client, rows[5]) == rows[0]
    assert press_approve(client, rows[1]) == rows[0]


def test_a_persons_proposal_still_comes_first_during_an_import(reviewer, second_reviewer, client_for):
    first, _second = candidate(1, confidence=0.99), candidate(2)
    by_a_person = candidate(3, actor=second_reviewer, created_by="user:other", assigned_by="human", confidence=None)
    with importing(proposal(9)):
        assert press_approve(client_for(reviewer), first) == by_a_person
