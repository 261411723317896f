import pytest

from governance.audit.models import Event
from governance.core.errors import DatabaseRefusal, NotAllowed, Refusal, Stale
from governance.host.models import Birth, Label, Node, Request, Vote
from governance.registry.models import CoverageRule
from governance.review.models import Assignment
from governance.review.selectors import tally
from governance.review.services import approve, change_topic, reject, retract
from tests.support.factories import AGENT, OPERATOR, candidate, candidates, ids, person, set_axis, unit
from tests.support.marks import both_hosts


def labels(number=1):
    return set(Label.objects.filter(entity_code=unit(number)).values_list("label_code", flat=True))


def everything():
    models = (Assignment, Assignment.history.model, Label, Label.history.model, Request, Vote, Event)
    return [list(model.objects.order_by("pk").values()) for model in models]


def test_approval_writes_the_request_vote_zone_label_and_history(reviewer):
    row = candidate()
    outcome = approve(actor=reviewer, ids=[row.pk], reason="Clearly about backups")

    row.refresh_from_db()
    request = Request.objects.get()
    assert (row.zone, row.status, row.review_decision_ref) == ("approved", "active", request.code)
    assert (outcome.decided, outcome.labels_added, outcome.request_codes) == (1, 1, [request.code])
    assert (request.status, request.action, request.proposer) == ("applied", "review", AGENT.name)
    assert list(request.votes.values_list("approver", "approver_type", "decision")) == [
        ("reviewer", "human", "approve")
    ]
    assert Label.objects.get(entity_code=row.entity_code).assigned_by == "axis_promote"
    for entry in (row.history.first(), Label.history.get()):
        assert entry.history_user == reviewer
        assert (entry.history_request, entry.history_change_reason) == (request.code, "Clearly about backups")


@both_hosts
def test_each_decision_is_accepted_by_the_host(db, reviewer):
    set_axis(lifecycle_status="active")
    entity = Birth.objects.filter(collection_name="information_unit").first().entity_code
    kept, refused = (candidate(entity, node.code) for node in Node.objects.filter(facet__code="FAC-08")[:2])

    approve(actor=reviewer, ids=[kept.pk])
    strict = Request.objects.filter(code="AXR-TOPIC-01").exists()
    assert Label.objects.get(entity_code=entity).assigned_by == ("user" if strict else "axis_promote")
    reject(actor=reviewer, ids=[refused.pk], reason="Off topic")
    retract(actor=reviewer, ids=[kept.pk], reason="A slip")

    assert not Label.objects.filter(entity_code=entity).exists()
    assert list(Request.objects.filter(source="axis-console").order_by("pk").values_list("request_type", "status")) == [
        ("assignment_approve", "applied"),
        ("assignment_reject", "rejected"),
        ("assignment_retract", "applied"),
    ]


@pytest.mark.parametrize("decide", [reject, retract])
def test_rejection_and_retraction_need_a_reason_and_close_the_validity(reviewer, decide):
    row = candidate()
    if decide is retract:
        approve(actor=reviewer, ids=[row.pk])
    with pytest.raises(Refusal, match="Give a reason"):
        decide(actor=reviewer, ids=[row.pk], reason="  ")

    decide(actor=reviewer, ids=[str(row.pk)], reason="Wrong")

    row.refresh_from_db()
    assert (row.status, row.state) == ("retracted", {reject: "rejected", retract: "retracted"}[decide])
    assert row.valid_time.upper > row.valid_time.lower
    assert labels() == set()


@pytest.mark.parametrize("assigned_by", ["user", "axis_promote"])
def test_retraction_keeps_a_label_that_no_promotion_put_there(reviewer, assigned_by):
    Label.objects.create(entity_code=unit(1), label_code="T-BACKUP", assigned_by=assigned_by)
    row = candidate()
    assert approve(actor=reviewer, ids=[row.pk]).labels_added == 0
    assert retract(actor=reviewer, ids=[row.pk], reason="Wrong").labels_removed == 0
    assert labels() == {"T-BACKUP"}


def test_retraction_keeps_a_label_that_a_rule_has_since_claimed(reviewer):
    row = candidate()
    approve(actor=reviewer, ids=[row.pk])
    Label.objects.filter(entity_code=unit(1)).update(rule_id=1)
    retract(actor=reviewer, ids=[row.pk], reason="Wrong")
    assert labels() == {"T-BACKUP"}


def test_only_a_reviewer_decides(db, admin, auditor, django_user_model):
    row = candidate()
    superuser = django_user_model.objects.create_superuser("root")
    for actor in (admin, auditor, superuser, AGENT, OPERATOR, None):
        with pytest.raises(NotAllowed):
            approve(actor=actor, ids=[row.pk])


@pytest.mark.parametrize("created_by", ["owner", "user:owner", "User:Owner"])
def test_nobody_decides_their_own_proposal(db, created_by):
    owner = person("owner", "reviewer")
    owner.is_superuser = True
    owner.save()
    own, other = candidate(1, created_by=created_by), candidate(2)
    for chosen in ([own], [other, own]):
        with pytest.raises(NotAllowed, match="another reviewer"):
            approve(actor=owner, ids=ids(*chosen))
    assert not Request.objects.exists()


def test_the_uploader_counts_as_a_proposer_even_after_a_rename(reviewer):
    row = candidate(actor=reviewer)
    reviewer.username = "someone_else"
    reviewer.save()
    with pytest.raises(NotAllowed):
        approve(actor=reviewer, ids=[row.pk])


@pytest.mark.parametrize("confidence", [0.6999, None])
def test_below_the_threshold_takes_a_single_override_with_a_reason(reviewer, confidence):
    low, high = candidate(1, confidence=confidence), candidate(2, confidence=0.7)
    with pytest.raises(Refusal, match="below the threshold"):
        approve(actor=reviewer, ids=[low.pk])
    with pytest.raises(Refusal, match="below the threshold"):
        approve(actor=reviewer, ids=ids(high, low), reason="Both are right")
    CoverageRule.objects.update(allow_override=False)
    with pytest.raises(Refusal, match="allows no override"):
        approve(actor=reviewer, ids=[low.pk], reason="I read it")
    CoverageRule.objects.update(allow_override=True)

    approve(actor=reviewer, ids=[low.pk], reason="I read it")
    approve(actor=reviewer, ids=[high.pk])

    assert [request.proposed_action["override"] for request in Request.objects.order_by("pk")] == [True, False]


def test_approval_needs_an_active_axis_an_active_topic_and_provenance(reviewer):
    row, quarantined = candidate(1), candidate(2, provenance=None)
    with pytest.raises(Refusal, match="quarantine"):
        approve(actor=reviewer, ids=[quarantined.pk], reason="Even so")
    Node.objects.filter(code="T-BACKUP").update(status="deprecated")
    with pytest.raises(Refusal, match="Its topic is deprecated"):
        approve(actor=reviewer, ids=[row.pk])
    set_axis(lifecycle_status="deprecate")
    with pytest.raises(Refusal, match="not an active, reviewed axis"):
        approve(actor=reviewer, ids=[row.pk])


def test_a_proposal_that_changed_since_it_was_seen_is_refused(reviewer):
    superseded, edited = candidate(1), candidate(2)
    candidate(1, confidence=0.95)
    Assignment.objects.filter(pk=edited.pk).update(node="T-LAW")
    for row in (superseded, edited):
        with pytest.raises(Stale, match="has changed"):
            approve(actor=reviewer, ids=[row.pk], revisions={row.pk: row.revision})


def test_the_limit_counts_labels_that_the_entity_already_has(reviewer):
    set_axis(max_labels_per_entity=2)
    Label.objects.create(entity_code=unit(1), label_code="T-LAW", assigned_by="user")
    Label.objects.create(entity_code=unit(1), label_code="LBL-DATA", assigned_by="user")
    first, second, same = candidate(1, "T-SEC"), candidate(1, "T-OPS"), candidate(1, "T-LAW")
    with pytest.raises(Refusal, match="1 of 2"):
        approve(actor=reviewer, ids=ids(first, second))

    approve(actor=reviewer, ids=ids(first, same))

    with pytest.raises(Refusal, match="as many labels"):
        approve(actor=reviewer, ids=[second.pk])


def test_a_single_value_is_replaced_only_when_asked(reviewer):
    set_axis(cardinality="single")
    old, new = candidate(1, "T-SEC"), candidate(1, "T-LAW")
    approve(actor=reviewer, ids=[old.pk])
    with pytest.raises(Refusal, match="already has a label on this axis"):
        approve(actor=reviewer, ids=[new.pk])

    approve(actor=reviewer, ids=[new.pk], replace=True)

    old.refresh_from_db()
    assert (old.status, old.superseded_by_id, labels()) == ("superseded", new.pk, {"T-LAW"})


def test_a_host_refusal_on_row_51_of_100_leaves_no_trace(db, reviewer):
    rows = candidates(100)
    with db.connect() as host:
        host.execute(f"""
            CREATE FUNCTION no() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'this unit is sealed'; END $$;
            CREATE TRIGGER no BEFORE INSERT ON entity_labels FOR EACH ROW
                WHEN (NEW.entity_code = '{unit(51)}') EXECUTE FUNCTION no()""")
    before = everything()
    with pytest.raises(DatabaseRefusal, match="this unit is sealed"):
        approve(actor=reviewer, ids=ids(*rows))
    assert everything() == before
    assert tally.total("candidate") == 100


def test_a_label_that_the_host_silently_drops_undoes_the_approval(db, reviewer):
    row = candidate()
    with db.connect() as host:
        host.execute("""
            CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NULL; END $$;
            CREATE TRIGGER skip BEFORE INSERT ON entity_labels FOR EACH ROW EXECUTE FUNCTION skip()""")
    with pytest.raises(DatabaseRefusal, match="did not keep the label"):
        approve(actor=reviewer, ids=[row.pk])
    assert not Request.objects.exists()


def test_an_axis_can_demand_two_reviewers(reviewer, second_reviewer):
    set_axis(required_reviewers=2)
    rows = candidates(3)
    assert approve(actor=reviewer, ids=ids(*rows[:2]), reason="Mine").waiting == 2
    assert labels() == set()
    with pytest.raises(Stale, match="already voted"):
        approve(actor=reviewer, ids=[rows[0].pk])

    outcome = approve(actor=second_reviewer, ids=ids(*rows))

    assert (outcome.decided, outcome.waiting, labels(), labels(3)) == (2, 1, {"T-BACKUP"}, set())
    assert dict(Request.objects.get().votes.values_list("approver", "rationale")) == {
        "reviewer": "Mine",
        "second_reviewer": "Reviewed as a batch.",
    }


def test_a_first_vote_stops_counting_when_its_reviewer_loses_the_role(reviewer, second_reviewer):
    set_axis(required_reviewers=2)
    row = candidate()
    approve(actor=reviewer, ids=[row.pk])
    reviewer.groups.clear()
    assert approve(actor=second_reviewer, ids=[row.pk]).decided == 0


def test_changing_the_topic_needs_a_second_reviewer(reviewer, second_reviewer):
    row = candidate()
    change_topic(actor=reviewer, id=row.pk, node_code="T-SEC")

    row.refresh_from_db()
    proposed = Assignment.objects.get(node="T-SEC")
    assert (row.state, proposed.state, proposed.created_by) == ("rejected", "candidate", "reviewer")
    with pytest.raises(NotAllowed):
        approve(actor=reviewer, ids=[proposed.pk])
    approve(actor=second_reviewer, ids=[proposed.pk])
    assert labels() == {"T-SEC"}


def test_changing_to_a_topic_of_another_axis_rejects_nothing(reviewer):
    row = candidate()
    with pytest.raises(Refusal, match="another axis"):
        change_topic(actor=reviewer, id=row.pk, node_code="LBL-DATA")
    assert Assignment.objects.get().state == "candidate"


@pytest.mark.parametrize(
    ("keys", "cause"), [([], "No row"), (["nonsense"], "not the id"), (["0" * 32], "no such candidate")]
)
def test_bad_ids_are_refused_with_the_cause(reviewer, keys, cause):
    with pytest.raises(Refusal, match=cause):
        approve(actor=reviewer, ids=keys)
