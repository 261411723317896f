from datetime import timedelta

import pytest
from django.utils import timezone

from governance.core.actors import Agent
from governance.core.errors import NotAllowed, Refusal
from governance.council import services as requests
from governance.council.models import Motion
from governance.host.models import Node, Request
from governance.review.services import approve
from governance.topics import services
from governance.topics.models import ProposedTopic
from governance.topics.signals import topics_activated
from tests.support.concurrency import race
from tests.support.factories import AGENT, candidate
from tests.support.marks import both_hosts
from tests.topics.support import births, draft, place, propose


def open_requests():
    found = Motion.objects.filter(outcome="open").order_by("pk")
    return [[node["code"] for node in motion.request.proposed_action["nodes"]] for motion in found]


@both_hosts
def test_a_topic_is_unborn_until_the_deciding_vote_and_then_born_once(council):
    code = council.second(propose(draft("N-CHILD", "N-ROOT"), draft("N-ROOT")).request_code)
    assert births("N-ROOT", "N-CHILD") == 0
    assert not Node.objects.filter(code__startswith="N-", status="active").exists()

    council.decide(code)

    assert births("N-ROOT", "N-CHILD") == 2
    assert (place("N-ROOT"), place("N-CHILD")) == ((None, 0, "active"), ("N-ROOT", 1, "active"))
    latest = Node.history.filter(code="N-CHILD").latest("history_id")
    assert (latest.status, latest.history_request, latest.history_actor) == ("active", code, "chair")


def test_candidates_can_name_a_proposed_topic_but_are_approved_only_after_it(council, reviewer):
    code = propose(draft("N-1")).request_code
    row = candidate(node="N-1")
    with pytest.raises(Refusal, match="not an active topic"):
        approve(actor=reviewer, ids=[row.pk])
    council.passes(code)
    assert approve(actor=reviewer, ids=[row.pk]).labels_added == 1


def test_a_birth_that_the_catalog_does_not_show_keeps_the_topic_in_its_request(db, council):
    with db.connect() as host:
        host.execute("""
            CREATE FUNCTION enrol(code text) RETURNS void LANGUAGE sql
                AS $$ INSERT INTO birth_registry (entity_code, collection_name) VALUES (code, 'taxonomy') $$;
            CREATE FUNCTION on_node() RETURNS trigger LANGUAGE plpgsql
                AS $$ BEGIN PERFORM enrol(NEW.code); RETURN NULL; END $$;
            CREATE TRIGGER on_node AFTER INSERT ON taxonomy FOR EACH ROW EXECUTE FUNCTION on_node()""")
    code = propose(draft("N-1")).request_code
    assert (births("N-1"), Node.objects.filter(code="N-1").count()) == (0, 0)
    council.passes(code)
    assert births("N-1") == 1


@pytest.mark.host("strict")
def test_the_hosts_depth_limit_is_an_error_on_the_parent(db):
    with pytest.raises(Refusal, match="depth 3, and this database allows depths 0 to 2") as refusal:
        propose(draft("A"), draft("B", "A"), draft("C", "B"), draft("D", "C"))
    assert refusal.value.field == "parent_code"


@pytest.mark.parametrize(
    ("drafts", "cause"),
    [
        ([draft("A", "B"), draft("B", "A")], "cycle"),
        ([draft("A", "A")], "cycle"),
        ([draft("A", "NOWHERE")], "no topic NOWHERE"),
        ([draft("A", "LBL-DATA")], "another axis"),
        ([draft("LBL-DATA")], "another axis"),
        ([draft("WF-1")], "entity of workflows"),
        ([draft("A"), draft("A", name="Other")], "comes twice"),
        ([draft("two words")], "not a code"),
        ([draft("A", name=" ")], "needs a code and a name"),
        ([draft("A\0")], "cannot be stored"),
        ([draft("A", name="x" * 256)], "At most 255"),
    ],
)
def test_a_bad_topic_files_nothing(db, drafts, cause):
    with pytest.raises(services.BadTopics, match=cause):
        propose(draft("GOOD"), *drafts)
    assert not (Request.objects.exists())
    assert not (ProposedTopic.objects.exists())


def test_an_auditor_cannot_propose(auditor):
    with pytest.raises(NotAllowed):
        propose(draft("A"), actor=auditor)


def test_racing_retries_file_one_request(db):
    reports = race(*[lambda: propose(draft("A"))] * 3)
    assert sorted(report.outcomes["A"] for report in reports) == ["proposed", "waiting", "waiting"]
    assert {report.requests["A"] for report in reports} == {Request.objects.get().code}


def test_a_retry_never_reopens_a_rejection_but_a_changed_proposal_does(council):
    council.decide(propose(draft("A")).request_code, "reject")
    assert place("A")[2] == "rejected"
    assert (propose(draft("A")).outcomes["A"], open_requests()) == ("rejected", [])
    assert propose(draft("A", description="With a scope note")).outcomes["A"] == "revised"
    assert (place("A")[2], open_requests()) == ("candidate", [["A"]])


def test_only_its_proposer_revises_a_waiting_topic(db):
    propose(draft("A"), draft("B"), draft("C"))
    assert propose(draft("A", name="Mine"), actor=Agent("agent:other")).outcomes["A"] == "differs"

    propose(draft("A", name="Better"), draft("B"))

    assert open_requests() == [["A", "B"], ["C"]]
    assert Node.objects.get(code="A").name == "Better"


def test_a_withdrawn_topic_leaves_the_queue_unless_candidates_stand_behind_it(db):
    code = propose(draft("A"), draft("B")).request_code
    candidate(node="B")
    requests.withdraw(actor=AGENT, code=code)
    assert dict(ProposedTopic.objects.values_list("code", "state")) == {"A": "withdrawn", "B": "candidate"}


def test_an_expired_proposal_can_be_filed_again(council):
    propose(draft("A"))
    Motion.objects.update(expires_at=timezone.now() - timedelta(days=1))
    code = propose(draft("A")).request_code
    requests.expire_due(actor=AGENT)
    council.passes(code)
    assert place("A")[2] == "active"


def test_a_child_cannot_become_official_before_its_parent(council):
    parent = propose(draft("A")).request_code
    child = council.second(propose(draft("B", "A")).request_code)
    with pytest.raises(Refusal, match="parent A is not official yet"):
        council.decide(child)
    council.passes(parent)
    assert council.decide(child).outcome == "applied"


def test_activation_is_announced_once_it_has_committed(db, council):
    heard = []

    def listen(axis_code, codes, **_):
        with db.connect() as other:
            heard.append((axis_code, codes, other.execute("SELECT status FROM taxonomy WHERE code = 'A'").fetchone()))

    topics_activated.connect(listen)
    council.adds(draft("A"))
    topics_activated.disconnect(listen)
    assert heard == [("AX-TOPIC", ["A"], ("active",))]
