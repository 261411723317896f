import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from governance.audit.models import Event
from governance.core import sql
from governance.council.models import Motion
from governance.host.models import Birth
from governance.intake.services import tag_transfer
from governance.review.models import Assignment
from governance.review.services import approve, reject
from governance.topics import services
from governance.topics.models import Backing, ProposedTopic
from governance.topics.selectors import queue
from tests.support.factories import AXIS, OPERATOR, candidate, set_axis, unit
from tests.support.marks import both_hosts, both_locales
from tests.topics.support import Council, active, draft


@pytest.fixture
def council(db):
    return Council()


def fold(*options, axis=AXIS, prefix="topic:"):
    out = StringIO()
    call_command("fold_in", "--axis", axis, "--prefix", prefix, "--json", *options, stdout=out)
    return json.loads(out.getvalue())


def tag(number, key, confidence=0.8):
    sql.execute(
        "INSERT INTO public.iu_metadata_tag (iu_id, tag_key, confidence, enrichment_source)"
        " VALUES (%s, %s, %s, 'inferred')",
        [unit(number).split("::")[1], key, confidence],
    )


def union(source="governance.assignments_and_tags"):
    return sorted(sql.column(f"SELECT coalesce(node_ref, tag_key) FROM {source}"))


def sources():
    tables = sql.column("SELECT to_regclass(name) FROM unnest('{iu_metadata_tag,public.axis_assignment}'::text[]) name")
    return [sql.rows(f"SELECT * FROM {table} ORDER BY id") for table in tables if table]


@both_hosts
def test_tags_become_topic_proposals_and_then_candidates_with_no_rerun(council):
    before, events = sources(), Event.objects.count()
    assert union() == ["doc:DIEU-35", "topic:governance", "topic:governance", "topic:workflow"]
    planned = fold("--dry-run")
    assert (Event.objects.count(), Backing.objects.count()) == (events, 0)

    report = fold()

    assert report | {"dry_run": True, "requests": []} == planned
    assert (report["tags"], report["waiting"], report["topics_proposed"], report["added"]) == (3, 3, 2, 0)
    assert report["pilot_rows"] == (3 if len(before) == 2 else 0)
    assert [(topic.code, topic.name, topic.tags, topic.entities) for topic in queue.waiting().topics] == [
        ("TOPIC-GOVERNANCE", "Governance", 2, 2),
        ("TOPIC-WORKFLOW", "Workflow", 1, 1),
    ]
    assert (fold()["topics_proposed"], Motion.objects.count()) == (0, 1)

    council.passes(*report["requests"])

    rows = list(Assignment.objects.order_by("confidence"))
    assert [(row.node_id, row.zone, row.confidence) for row in rows] == [
        ("TOPIC-WORKFLOW", "candidate", Decimal("0.6")),
        ("TOPIC-GOVERNANCE", "candidate", Decimal("0.8")),
        ("TOPIC-GOVERNANCE", "candidate", Decimal("0.9")),
    ]
    named = [origin["table"] for origin in rows[0].provenance["origins"]]
    assert named == ["iu_metadata_tag", "public.axis_assignment"][: len(before)]
    assert union() == ["TOPIC-GOVERNANCE", "TOPIC-GOVERNANCE", "TOPIC-WORKFLOW", "doc:DIEU-35"]
    events = Event.objects.count()
    assert (fold()["unchanged"], Event.objects.count(), Backing.objects.count()) == (3, events, 0)
    assert sources() == before
    set_axis(lifecycle_status="active")
    assert approve(actor=council.president, ids=[rows[2].pk]).labels_added == 1


@pytest.mark.host("strict")
def test_pilot_rows_of_their_own_are_folded_unless_turned_down_or_of_another_axis(db):
    sql.execute("""
        INSERT INTO public.axis_assignment (axis_code, node_code, target_type, target_code, confidence, status) VALUES
            ('AX-TOPIC', 'CAT-01', 'workflows', 'WF-001', 7, 'approved'),
            ('AX-TOPIC', 'CAT-01', 'workflows', 'WF-002', 0.9, 'rejected'),
            ('AX-TOPIC', 'CAT-01', 'workflows', 'gone', 0.9, 'candidate'),
            ('AX-PROCESS', 'CAT-01', 'workflows', 'WF-003', 0.9, 'candidate')""")
    fold()
    assert set(Assignment.objects.values_list("entity_code", "zone", "confidence")) == {
        ("WF-001", "candidate", None),
        ("workflows::gone", "quarantine", Decimal("0.9")),
    }
    assert fold()["unchanged"] == 2


@pytest.mark.parametrize("key", ["T-ORCH", "t-orch", "Orchestration", "điều-phối", "dieu_phoi"])
def test_a_tag_finds_its_topic_by_code_or_name(db, key):
    tag(1, f"topic:{key}")
    assert (fold()["topics_proposed"], active(), union()) == (0, [("T-ORCH", "candidate")], ["T-ORCH"])


@both_locales
def test_spellings_share_a_topic_but_accents_and_signs_tell_words_apart(db):
    for number, key in enumerate(["data-quality", "Data_Quality", "bàn", "bán", "c", "c++", "", "x" * 300], 1):
        tag(number, f"topic:{key}")
    tag(9, "topics:other")
    report = fold()
    assert (report["tags"], report["waiting"], report["unusable"]) == (8, 6, 2)
    assert sorted(ProposedTopic.objects.values_list("name", flat=True)) == ["Bàn", "Bán", "C", "C++", "Data Quality"]


def test_an_ambiguous_name_is_proposed_until_the_operator_chooses(council):
    council.adds(draft("T-LAW2", name="Law"))
    tag(1, "topic:law")
    assert fold("--dry-run")["topics_proposed"] == 1
    assert (fold("--map", "law=T-LAW2")["added"], active()) == (1, [("T-LAW2", "candidate")])
    assert fold()["unchanged"] == 1


def test_a_tag_neither_replaces_a_proposal_nor_reopens_a_decision(reviewer):
    kept = candidate(1, "T-SEC")
    reject(actor=reviewer, ids=[candidate(2, "T-SEC").pk], reason="No")
    tag(1, "topic:security")
    tag(2, "topic:security")
    assert (fold()["unchanged"], Assignment.objects.get(status="active"), union()) == (2, kept, ["T-SEC"])


def test_tags_follow_a_merge_and_a_rerun_still_adds_nothing(council, reviewer):
    tag(1, "topic:security")
    tag(2, "topic:security")
    fold()
    reject(actor=reviewer, ids=[Assignment.objects.get(entity_code=unit(2)).pk], reason="No")
    council.passes(services.request_merge(actor=OPERATOR, code="T-SEC", into="T-LAW", reason="Same"))
    tag(3, "topic:security")

    report = fold()

    assert (report["added"], report["unchanged"], active(2), union()) == (1, 2, [], ["T-LAW", "T-LAW"])


def test_a_rejected_topic_is_not_proposed_again(reviewer):
    tag(1, "topic:misc")
    fold()
    services.reject(actor=reviewer, code="TOPIC-MISC", rationale="Says nothing")
    report = fold()
    assert (report["left_out"], report["topics_proposed"], Motion.objects.count()) == (1, 0, 1)


def test_a_tag_in_quarantine_becomes_a_candidate_once_its_unit_is_born(db):
    Birth.objects.filter(entity_code=unit(1)).delete()
    tag(1, "topic:law")
    assert fold()["quarantined"] == 1
    Birth.objects.create(entity_code=unit(1), collection_name="information_unit", certified=False)
    assert (fold()["added"], active()) == (1, [("T-LAW", "candidate")])


def test_a_run_that_fails_midway_keeps_whole_batches_and_resumes(db, monkeypatch):
    monkeypatch.setattr(tag_transfer, "BATCH", 2)
    for number in range(1, 6):
        tag(number, "topic:law")
    sql.execute(f"ALTER TABLE governance.axis_assignment ADD CONSTRAINT stop CHECK (entity_code <> '{unit(5)}')")
    with pytest.raises(CommandError):
        fold()
    assert Assignment.objects.count() == 4
    sql.execute("ALTER TABLE governance.axis_assignment DROP CONSTRAINT stop")
    assert (fold()["added"], Assignment.objects.count()) == (1, 5)


def test_the_view_shows_a_repeated_tag_once_and_can_be_read_for_one_entity(db):
    tag(1, "topic:x", 0.3)
    tag(1, "topic:x", 0.9)
    tag(2, "topic:T-BACKUP")
    candidate(2)
    assert union() == ["T-BACKUP", "topic:x"]
    read = "SELECT confidence FROM governance.assignments_and_tags_of(%s)"
    assert [sql.column(read, [code]) for code in (unit(1), "WF-1", "a::'b")] == [[Decimal("0.9")], [], []]


def test_the_host_can_alter_and_drop_its_tags(db):
    tag(1, "topic:x")
    candidate(2)
    sql.execute("ALTER TABLE public.iu_metadata_tag ALTER tag_key TYPE varchar(200), ALTER confidence TYPE real")
    assert union() == ["T-BACKUP", "topic:x"]
    sql.execute("DROP TABLE public.iu_metadata_tag")
    assert union() == ["T-BACKUP"]
    with pytest.raises(CommandError, match="no table iu_metadata_tag"):
        fold()


@pytest.mark.host("sample", setup=False)
def test_setup_works_on_a_host_without_tags(db):
    sql.execute("DROP TABLE public.iu_metadata_tag")
    call_command("setup", stdout=StringIO())
    assert union() == []


@pytest.mark.parametrize(
    ("options", "cause"), [({"axis": "AX-NONE"}, "no axis AX-NONE"), ({"prefix": ""}, "tags begin with")]
)
def test_a_bad_argument_is_named(db, options, cause):
    with pytest.raises(CommandError, match=cause):
        fold(**options)
