import pytest
from django.urls import reverse
from django.utils import timezone

from governance.api.models import Token
from governance.audit.models import Event
from governance.core.errors import Refusal
from governance.council import services as council
from governance.council.services import amendments
from governance.host.models import Node, Vote
from governance.jobs.models import Job
from governance.jobs.worker import run_waiting
from governance.review import services
from governance.topics.services import Draft, propose_topics, request_merge
from tests.api.support import Caller, member, seat
from tests.support.factories import AXIS, OPERATOR, candidate, ids
from tests.support.meanwhile import uncommitted

TOPIC = {"code": "T-NEW", "name": "New"}


def filed_by(actor, code="T-NEW"):
    return propose_topics(actor=actor, axis_code=AXIS, drafts=[Draft(code, code)], reason="Needed").request_code


def test_ai_seats_vote_but_do_not_suffice(agent, president):
    code = agent.propose(TOPIC).json()["request_code"]
    first, second = member("agent:first"), member("agent:second")
    assert [request["code"] for request in first.all("requests", state="open")] == [code]
    shown = first.get(f"requests/{code}").json()
    assert (shown["why_no_vote"], shown["proposal"]["nodes"][0]["code"]) == (None, "T-NEW")
    first.vote(code)
    assert first.vote(code).status_code == 409
    shown = second.vote(code).json()
    assert (shown["state"], shown["still_needed"]) == ("open", "the president")
    assert [vote["approver_type"] for vote in shown["votes"]] == ["ai_council", "ai_council"]
    council.vote(actor=president, code=code, decision="approve", rationale="Agreed")
    assert Node.objects.get(code="T-NEW").status == "active"
    assert [request["state"] for request in first.all("requests", state="closed")] == ["applied"]


def test_a_slow_vote_is_cast_by_a_job_unless_its_token_has_been_revoked(agent, president, settings):
    code = agent.propose(TOPIC).json()["request_code"]
    first, second = member("agent:first"), member("agent:second")
    settings.CONSOLE_QUICK_SECONDS = 0
    replies = [first.vote(code), first.vote(code), second.vote(code)]
    assert [(reply.status_code, reply.json()["votes"]) for reply in replies] == [(202, [])] * 3
    Token.objects.filter(agent_name="agent:second").update(revoked_at=timezone.now())
    run_waiting()

    assert list(Job.objects.order_by("pk").values_list("state", flat=True)) == ["done", "failed"]
    entry = Event.objects.filter(action="request.vote").latest("pk")
    assert (entry.actor, entry.channel, entry.request_code) == ("agent:first", "api", code)
    assert len(first.get(f"requests/{code}").json()["votes"]) == 1


def test_a_deciding_vote_outwaits_an_import_as_a_job(admin, president, settings):
    first, second = member("agent:first"), member("agent:second")
    code = request_merge(actor=admin, code="T-RESTORE", into="T-SEC", reason="One topic").request.code
    council.vote(actor=president, code=code, decision="approve", rationale="Agreed")
    assert first.vote(code).status_code == 200
    settings.CONSOLE_LOCK_WAIT_SECONDS = 0
    with uncommitted(candidate):
        assert second.vote(code).status_code == 202
    run_waiting()
    assert Node.objects.get(code="T-RESTORE").replaced_by == "T-SEC"


def test_an_agent_has_no_vote_on_its_own_proposal(db):
    agent = member("agent:first")
    assert agent.vote(agent.propose(TOPIC).json()["request_code"]).status_code == 403


def test_no_token_votes_on_an_assignment(reviewer):
    code = services.approve(actor=reviewer, ids=ids(candidate())).request_codes[0]
    assert member("agent:first").vote(code, "reject").status_code == 404


def test_a_token_without_a_seat_cannot_have_the_scope(db):
    with pytest.raises(Refusal, match="no AI seat"):
        Caller(scopes=["vote"])


def test_an_admin_cannot_take_a_seat_by_making_its_token(client_for, admin, president):
    seat("agent:first")
    own, others = filed_by(admin), filed_by(OPERATOR, "T-OTHER")
    agent = Caller("agent:first", ["read", "vote"], actor=admin)
    consent = agent.issued.motion.request.code
    assert [agent.vote(code).status_code for code in (own, others, consent)] == [403, 403, 403]
    assert "has seen its secret" in client_for(president).get(reverse("admin:request", args=[consent])).text

    council.vote(actor=president, code=consent, decision="approve", rationale="Expected")
    assert "made by the request's proposer" in agent.vote(own).json()["detail"]
    assert agent.vote(others).status_code == 200
    assert Vote.objects.filter(approver="agent:first").count() == 1


def test_consent_ends_with_the_seat(db):
    agent, code = member("agent:first"), filed_by(OPERATOR)
    amendments.end_seat(actor=OPERATOR, name="agent:first", reason="Retired")
    amendments.give_seat(actor=OPERATOR, kind="ai", agent_name="agent:first", name="again", reason="Back")
    assert agent.vote(code).status_code == 403
