import pytest
from django.contrib.auth.models import User

from governance.core.errors import NotAllowed, Refusal
from governance.council import services
from governance.council.models import Motion, Seat
from governance.council.selectors import queue
from governance.host.models import Node, Request
from governance.registry.models import Axis
from governance.registry.services import deprecate_axis
from governance.review.services import approve
from governance.topics.drafts import Draft
from governance.topics.models import ProposedTopic
from governance.topics.services import approve as approve_topic
from governance.topics.services import propose_topics, request_move
from tests.council.support import ask, lower, outcome, page_of, vote
from tests.support.factories import AGENT, AXIS, OPERATOR, candidate, person

FORM = {"code": "T-NEW", "name": "New", "reason": "A reason that was typed."}


def propose(actor):
    result = propose_topics(actor=actor, axis_code=AXIS, drafts=[Draft("T-NEW", "New")], reason="Needed.")
    return Motion.objects.get(request__code=result.request_code)


def test_a_member_is_told_before_filing_what_could_never_pass(admin, council, client_for):
    president, reviewer, _second = council
    for member in (president, reviewer):
        client, address = client_for(member), f"/admin/topics/propose/?axis={AXIS}"
        assert "could file it instead: admin." in client.get(address).text
        refused = client.post(address, FORM).text
        assert (refused.count("could never pass"), FORM["reason"] in refused) == (1, True)
    assert not Motion.objects.exists()

    third = person("third", "reviewer")
    with pytest.raises(Refusal, match="instead: admin, reviewer, second_reviewer, third"):
        propose(president)
    assert vote(propose(third), *council) == "applied"


def test_an_abstention_that_dooms_a_request_is_announced_and_closes_it(council, client_for):
    motion, client = propose(AGENT), client_for(council[1])
    assert "abstaining also closes it" in client.get(page_of(motion)).text
    assert "so it is closed" in client.post(page_of(motion), {"do": "abstain", "reason": "Unsure."}, follow=True).text
    assert (outcome(motion), Request.objects.get(pk=motion.pk).status) == ("failed", "rejected")
    assert ProposedTopic.objects.get().state == "candidate"
    assert vote(propose(AGENT), *council) == "applied"


def test_a_request_is_closed_once_it_cannot_pass_but_not_for_a_member_who_may_return(admin, council, client_for):
    spare = person("spare", "reviewer")
    motion = ask(admin)
    assert vote(motion, council[1], decision="abstain") == "open"
    User.objects.filter(pk=spare.pk).update(is_active=False)
    assert services.expire_due(actor=OPERATOR) == 0
    Seat.objects.filter(user=spare).update(active=False)
    assert "It cannot pass" in client_for(admin).get(page_of(motion)).text
    assert (services.expire_due(actor=OPERATOR), outcome(motion)) == (1, "failed")


def test_a_council_of_one_passes_its_own_topic_and_registry_requests_and_nothing_else(db, client_for):
    me = person("me", "president", "admin")
    with pytest.raises(NotAllowed):
        approve(actor=me, ids=[candidate(actor=me).pk])
    with pytest.raises(Refusal, match="could never pass"):
        lower(me)

    topic = propose(me)
    assert queue.awaiting(me) == [topic.pk]
    assert "You are the whole council" in client_for(me).get(page_of(topic)).text
    assert vote(topic, me) == "applied"
    assert vote(request_move(actor=me, code="T-NEW", parent_code="T-BACKUP", reason="Fits."), me) == "applied"
    assert Node.objects.get(code="T-NEW").parent.code == "T-BACKUP"
    assert vote(deprecate_axis(actor=me, code=AXIS, reason="Done.").motion, me) == "applied"
    assert Axis.objects.get(pk=AXIS).lifecycle_status == "deprecate"
    assert client_for(me).get("/admin/requests/?show=closed").text.count("Passed by a council of one") == 3
    assert "council of one" in Request.objects.get(pk=topic.pk).review_note

    Axis.objects.filter(pk=AXIS).update(lifecycle_status="active")
    propose_topics(actor=me, axis_code=AXIS, drafts=[Draft("T-A", "A"), Draft("T-B", "B")], reason="Needed.")
    assert "other members must decide" not in client_for(me).get("/admin/topics/queue/").text
    assert approve_topic(actor=me, code="T-A", parent_code="T-SEC", rationale="Fits.").passed_alone

    later = request_move(actor=me, code="T-NEW", parent_code=None, reason="Back.")
    colleague = person("colleague", "reviewer")
    User.objects.filter(pk=colleague.pk).update(is_active=False)
    with pytest.raises(NotAllowed):
        vote(later, me)


@pytest.mark.host("documented")
def test_on_someone_elses_database_a_council_of_one_passes_nothing_of_its_own(db):
    with pytest.raises(Refusal, match="could never pass"):
        deprecate_axis(actor=person("me", "president", "admin"), code=AXIS, reason="Done.")
