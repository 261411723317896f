import itertools

import pytest

from governance.core.errors import DatabaseRefusal, NotAllowed, Refusal
from governance.host.models import Birth, Label, Node
from governance.review.models import Assignment
from governance.review.selectors import tally
from governance.review.services import approve, reject, retract
from governance.topics import services
from governance.topics.changes import Merge
from governance.topics.selectors import edges
from tests.support.concurrency import race
from tests.support.factories import AXIS, OPERATOR, candidate, set_axis, unit
from tests.support.marks import both_hosts
from tests.topics.support import active, draft, labels, place, propose

STRENGTH = [None, "rejected", "quarantine", "candidate", "approved"]


def merge(code="T-SEC", into="T-LAW"):
    return services.request_merge(actor=OPERATOR, code=code, into=into, reason="The same thing")


def give(reviewer, number, node, state):
    if state:
        row = candidate(number, node, **({"provenance": {}} if state == "quarantine" else {}))
        if state in {"approved", "rejected"}:
            (approve if state == "approved" else reject)(actor=reviewer, ids=[row.pk], reason="Read it")


def test_for_every_pair_of_states_the_stronger_claim_remains_once(council, reviewer):
    pairs = dict(enumerate(itertools.product(STRENGTH, repeat=2), 1))
    for number, (source, target) in pairs.items():
        give(reviewer, number, "T-SEC", source)
        give(reviewer, number, "T-LAW", target)

    motion = council.passes(merge())

    for number, pair in pairs.items():
        best = max(pair, key=STRENGTH.index)
        assert active(number) == ([] if best in {None, "rejected"} else [("T-LAW", best)]), pair
        assert labels(number) == (["T-LAW"] if best == "approved" else []), pair
    assert Node.objects.values_list("status", "replaced_by").get(code="T-SEC") == ("deprecated", "T-LAW")
    assert Merge().describe(motion.request.proposed_action, None).entities_touched == 15
    assert tally.total("approved", node_code="T-LAW") == 9
    assert Assignment.objects.filter(status="retracted").count() == 10
    for old in Assignment.objects.filter(status="superseded"):
        heir = old.superseded_by
        assert (heir.entity_code, heir.node_id, heir.status) == (old.entity_code, "T-LAW", "active")
        assert old.valid_time.upper
        assert old.history.latest("history_id").history_request == motion.request.code


@pytest.mark.parametrize(
    ("source", "target", "retractable"),
    [
        ("promoted", None, True),
        ("promoted", "promoted", True),
        ("promoted", "host", False),
        ("host", "promoted", False),
        ("host and approved", None, False),
    ],
)
def test_a_merged_label_is_retractable_only_if_promotions_alone_put_it_there(
    council, reviewer, source, target, retractable
):
    for node, origin in (("T-SEC", source), ("T-LAW", target)):
        if origin and "host" in origin:
            Label.objects.create(entity_code=unit(1), label_code=node, assigned_by="user")
        if origin and origin != "host":
            give(reviewer, 1, node, "approved")
    council.passes(merge())
    assert labels() == ["T-LAW"]

    retract(actor=reviewer, ids=[Assignment.objects.get(status="active").pk], reason="Wrong")

    assert labels() == ([] if retractable else ["T-LAW"])


def test_an_approval_that_had_lost_its_label_gets_one(council, reviewer):
    give(reviewer, 1, "T-SEC", "approved")
    Label.objects.filter(label_code="T-SEC").delete()
    council.passes(merge())
    assert labels() == ["T-LAW"]


def test_a_moved_candidate_keeps_its_proposer_and_is_marked_if_the_target_was_turned_down(council, reviewer):
    candidate(1, "T-SEC", actor=reviewer)
    give(council.president, 1, "T-LAW", "rejected")
    council.passes(merge())
    moved = Assignment.objects.get(status="active")
    assert (moved.resubmitted, moved.created_by) == (True, "agent:indexer")
    with pytest.raises(NotAllowed):
        approve(actor=reviewer, ids=[moved.pk])


def test_a_single_valued_axis_keeps_one_value(council, reviewer):
    set_axis(cardinality="single")
    give(reviewer, 1, "T-SEC", "approved")
    council.passes(merge())
    assert active() == [("T-LAW", "approved")]
    with pytest.raises(Refusal, match="already has a label"):
        give(reviewer, 1, "T-OPS", "approved")


def test_children_and_waiting_children_move_to_the_target(council):
    waiting = propose(draft("A", "T-BACKUP")).request_code
    council.passes(merge("T-BACKUP", "T-LAW"))
    council.passes(waiting)
    assert place("T-RESTORE") == place("A") == ("T-LAW", 1, "active")


def test_a_topic_merged_into_its_descendant_gives_up_its_place(council):
    council.passes(merge("T-OPS", "T-RESTORE"))
    assert place("T-RESTORE") == (None, 0, "active")
    assert place("T-BACKUP") == place("T-ORCH") == ("T-RESTORE", 1, "active")


def test_links_pass_on_without_duplicates_loops_or_cycles(council):
    for code, other, kind in [
        ("T-SEC", "T-LAW", "RELATED"),
        ("T-SEC", "T-ORCH", "RELATED"),
        ("T-ORCH", "T-LAW", "RELATED"),
        ("T-SEC", "T-OPS", "BROADER"),
        ("T-OPS", "T-LAW", "BROADER"),
        ("LBL-DATA", "T-SEC", "RELATED"),
    ]:
        services.link(actor=OPERATOR, code=code, other_code=other, kind=kind, reason="See also")
    council.passes(merge())
    assert edges.of("T-SEC") == []
    assert [(link.kind, link.target) for link in edges.of("T-LAW")] == [
        ("RELATED", "T-ORCH"),
        ("NARROWER", "T-OPS"),
        ("RELATED", "LBL-DATA"),
    ]


@pytest.mark.parametrize(("into", "cause"), [("T-SEC", "itself"), ("LBL-DATA", "another axis"), ("X", "no official")])
def test_a_bad_target_is_refused(db, into, cause):
    with pytest.raises(Refusal, match=cause):
        merge(into=into)


def test_a_refusal_by_the_host_undoes_the_whole_merge(db, council, reviewer):
    give(reviewer, 1, "T-SEC", "approved")
    with db.connect() as host:
        host.execute("ALTER TABLE entity_labels ADD CHECK (label_code <> 'T-LAW')")
    with pytest.raises(DatabaseRefusal):
        council.passes(merge())
    assert (active(), labels(), place("T-SEC")[2]) == ([("T-SEC", "approved")], ["T-SEC"], "active")


def test_an_approval_that_races_a_merge_leaves_no_drift(council, reviewer):
    row, code = candidate(1, "T-SEC"), council.second(merge())
    race(lambda: approve(actor=reviewer, ids=[row.pk]), lambda: council.decide(code))
    assert (active(), labels()) in [([("T-LAW", "approved")], ["T-LAW"]), ([("T-LAW", "candidate")], [])]


def test_of_two_opposite_merges_one_applies(council):
    codes = [council.second(merge()), council.second(merge("T-LAW", "T-SEC"))]
    race(*(lambda code=code: council.decide(code) for code in codes))
    assert sorted(place(code)[2] for code in ("T-SEC", "T-LAW")) == ["active", "deprecated"]


@both_hosts
def test_a_merge_and_a_later_retraction_work_on_each_host(council, reviewer):
    set_axis(AXIS, lifecycle_status="active")
    council.adds(draft("A"), draft("B"))
    entity = Birth.objects.filter(collection_name="information_unit").first().entity_code
    approve(actor=reviewer, ids=[candidate(entity, "A").pk])
    council.passes(merge("A", "B"))
    held = Label.objects.filter(entity_code=entity).values_list("label_code", flat=True)
    assert list(held.all()) == ["B"]
    retract(actor=reviewer, ids=[Assignment.objects.get(status="active").pk], reason="Wrong")
    assert list(held.all()) == []


def test_merging_again_collects_what_arrived_since(council):
    council.passes(merge())
    candidate(1, "T-SEC")
    Label.objects.create(entity_code=unit(2), label_code="T-SEC", assigned_by="rule")
    council.passes(merge())
    assert (active(1), labels(2)) == ([("T-LAW", "candidate")], ["T-LAW"])
