"""Whoever made a token in the browser is a proposer of what it sends."""

import pytest
from django.core.management import call_command

from governance.core.errors import NotAllowed
from governance.council.models import Motion
from governance.host.models import Label
from governance.review.models import Assignment
from governance.review.services import approve
from governance.topics import services as topics
from governance.topics.models import ProposedTopic
from tests.api.support import Caller
from tests.council.support import vote
from tests.support.factories import PROVENANCE, person, unit

TOPIC = {"code": "T-NEW", "name": "New"}


def row(number, confidence=0.9):
    return {"entity_code": unit(number), "node_ref": "T-BACKUP", "confidence": confidence, "provenance": PROVENANCE}


@pytest.mark.parametrize("sent", ["now", "before the upgrade"])
def test_a_tokens_maker_decides_nothing_that_it_sent(president, reviewer, second_reviewer, client_for, sent):
    maker = person("maker", "admin", "reviewer")
    caller = Caller(actor=maker)
    caller.submit(row(1))
    caller.propose(TOPIC)
    if sent == "before the upgrade":
        Assignment.objects.update(submitted_by_id=None)
        Motion.objects.update(proposer_id=None)
        ProposedTopic.objects.update(proposer_id=None)
        call_command("setup")
    candidate = Assignment.objects.get()
    for attempt in (
        lambda: approve(actor=maker, ids=[candidate.pk]),
        lambda: vote(Motion.objects.get(), maker),
        lambda: topics.approve(actor=maker, code="T-NEW", parent_code="T-SEC", rationale="Mine"),
    ):
        with pytest.raises(NotAllowed):
            attempt()
    assert str(candidate.pk) not in client_for(maker).get("/admin/review/").text

    approve(actor=reviewer, ids=[candidate.pk])
    origin = client_for(reviewer).get(f"/admin/audit/label/{Label.objects.get(label_code='T-BACKUP').pk}/").text
    assert (caller.issued.token.prefix in origin, "made by maker" in origin) == (True, True)


def test_a_token_that_takes_another_agents_name_cannot_change_that_agents_work(admin):
    real, namesake = Caller(), Caller(actor=admin)
    key = real.submit(row(1)).json()["results"][0]["id"]
    assert namesake.submit(row(1, 0.1), row(2)).json()["superseded"] == 0
    assert namesake.send(f"assignments/{key}/withdraw", {}).status_code == 403
    assert Assignment.objects.get(pk=key).status == "active"
    assert namesake.submit(row(2, 0.8)).json()["superseded"] == 1

    withdrawal = f"requests/{real.propose(TOPIC).json()['request_code']}/withdraw"
    assert namesake.send(withdrawal, {}).status_code == 403
    assert real.send(withdrawal, {}).status_code == 200
