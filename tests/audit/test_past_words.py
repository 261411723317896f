"""The past is shown in its own words, and every entry is found from what it concerns."""

from django.utils import timezone

from governance.audit.models import Event
from governance.audit.records import histories
from governance.audit.selectors import trail
from governance.core import sql
from governance.host.models import Node
from governance.review.models import Assignment
from governance.review.services import approve, change_topic, reject, reopen, retract, undo
from governance.topics import services as topics
from tests.support import host_edits
from tests.support.factories import AXIS, OPERATOR, candidate, candidates, ids, set_axis, unit
from tests.topics.support import Council, draft


def now():
    return timezone.localtime(sql.value("SELECT clock_timestamp()")).replace(tzinfo=None).isoformat(" ")


def rename(council, code, name):
    council.passes(
        topics.request_rename(actor=OPERATOR, code=code, name=name, name_en=name, description=None, reason="Clearer")
    )


def test_the_trail_the_request_and_as_of_use_the_names_of_the_time(reviewer, client_for):
    council, client = Council(), client_for(reviewer)
    kept, released = candidate(1), candidate(2, "T-SEC")
    codes = [approve(actor=reviewer, ids=[row.pk]).request_codes[0] for row in (kept, released)]
    # A released row's history kept no words.
    sql.execute(
        "SET session_replication_role = replica; UPDATE governance.review_historicalassignment"
        " SET topic_name = NULL, entity_title = NULL WHERE node_ref = 'T-SEC'; RESET session_replication_role"
    )
    then = now()
    Node.objects.filter(code="T-BACKUP").update(name_en="Copies")
    host_edits.retitle(1, "A new title")
    rename(council, "T-SEC", "Safety")
    council.passes(topics.request_move(actor=OPERATOR, code="T-RESTORE", parent_code=None, reason="Apart"))
    council.adds(draft("T-LATER"))

    event = Event.objects.get(request_code=codes[0])
    for path, query in (
        ("/admin/audit/", {"entity": unit(1)}),
        (f"/admin/requests/{codes[0]}/", {}),
        (f"/admin/audit/{event.pk}/", {}),
        ("/admin/audit/as-of/", {"entity": unit(1), "at": then}),
    ):
        text = client.get(path, query).text
        for words in (">Backups</a>", "now “Copies”", ">Nightly backup report 1</a>", "now “A new title”"):
            assert words in text, (path, words)
    assert '>Security</a> <span class="quiet">(now “Safety”)' in client.get(f"/admin/requests/{codes[1]}/").text

    def tree(moment):
        shown = client.get("/admin/audit/as-of/", {"axis": AXIS, "at": moment}).context["axis"]["topics"]
        return {line.then.code: (line.then.label, line.depth) for line, _name in shown}

    before, after = tree(then), tree(now())
    assert (before["T-SEC"][0], before["T-RESTORE"][1], "T-LATER" in before) == ("Security", 2, False)
    assert (after["T-SEC"][0], after["T-RESTORE"][1], "T-LATER" in after) == ("Safety", 0, True)


def test_a_first_vote_and_its_voiding_are_in_the_entitys_trail(reviewer, client_for):
    set_axis(required_reviewers=2)
    approve(actor=reviewer, ids=[candidate().pk])
    candidate(confidence=0.8)
    client = client_for(reviewer)
    for page in (client.get("/admin/audit/", {"entity": unit(1)}), client.get(f"/admin/entities/{unit(1)}/")):
        assert "Voted, pending another reviewer" in page.text
        assert "First vote by reviewer is void" in page.text


def concerns():
    """Each (entry, kind, code), read from every history table without the trail's indexes."""
    for history in histories().values():
        for record in history.objects.all():
            about = Assignment.objects.get(pk=record.assignment_id) if hasattr(record, "assignment_id") else record
            codes = [getattr(about, name, None) for name in ("node_id", "label_code", "source_code", "target_code")]
            codes += [record.code, record.replaced_by] if history.instance_type is Node else []
            yield from ((record.history_event_id, "topic", code) for code in codes if isinstance(code, str))
            if code := getattr(about, "entity_code", None):
                yield record.history_event_id, "entity", code


def test_every_entry_is_found_from_each_entity_and_topic_that_it_concerns(db, reviewer, second_reviewer):
    council, rows = Council(), candidates(4)
    set_axis(required_reviewers=2)
    approve(actor=reviewer, ids=[*ids(*rows), candidate(5, "T-LAW").pk])
    undo(actor=reviewer)
    for who in (reviewer, second_reviewer):
        approve(actor=who, ids=ids(*rows[:2]))
    retract(actor=reviewer, ids=[rows[0].pk], reason="No")
    reject(actor=reviewer, ids=[rows[2].pk], reason="No")
    reopen(actor=second_reviewer, ids=ids(rows[0], rows[2]), reason="Again")
    change_topic(actor=reviewer, id=rows[3].pk, node_code="T-SEC")
    undo(actor=reviewer)
    db.execute("UPDATE governance.axis_assignment SET confidence = 0.8 WHERE id = %s", [rows[2].pk])
    topics.link(actor=OPERATOR, code="T-SEC", other_code="T-LAW", kind="RELATED", reason="Near")
    merge = council.passes(topics.request_merge(actor=OPERATOR, code="T-BACKUP", into="T-ORCH", reason="The same"))

    expected = set(concerns())
    for entry in Event.objects.filter(request_code=merge.request.code):
        expected |= {(entry.pk, "topic", "T-BACKUP"), (entry.pk, "topic", "T-ORCH")}

    found = set()
    for kind, code in {(kind, code) for _entry, kind, code in expected}:
        entries = trail.entries(code) if kind == "topic" else trail.about_entity(trail.entries(), code)
        found |= {(entry.pk, kind, code) for entry in entries}
    assert len(expected) > 50
    assert expected - found == set()
