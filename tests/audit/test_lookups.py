"""Where a label came from, and how things stood at a moment."""

from django.utils import timezone

from governance.audit.selectors import as_of
from governance.host.models import Label
from governance.review.services import approve, retract
from tests.audit.support import text_of
from tests.support.factories import AXIS, candidate, set_axis, unit


def origin(reader, label):
    return text_of(reader.get(f"/admin/audit/label/{label.pk}/"))


def test_a_promoted_label_leads_to_its_proposal_evidence_votes_and_reviewer(reader, reviewer):
    [code] = approve(actor=reviewer, ids=[candidate().pk], reason="Plainly so").request_codes
    text = origin(reader, Label.objects.get(entity_code=unit(1)))
    for expected in (
        "Reviewer reviewer",
        f"Request {code}",
        "Approve reviewer",
        "agent:indexer",
        "keyword",
        "classifier",
    ):
        assert expected in text
    assert "Another program" not in text


def test_a_removed_label_keeps_its_own_story_after_a_later_approval(reader, reviewer, second_reviewer):
    first = candidate()
    [code] = approve(actor=reviewer, ids=[first.pk]).request_codes
    label = Label.objects.get(entity_code=unit(1))
    retract(actor=second_reviewer, ids=[first.pk], reason="A slip")
    approve(actor=second_reviewer, ids=[candidate(confidence=0.95).pk])

    text = origin(reader, label)
    for expected in ("second_reviewer removed this label", "Reviewer reviewer", f"Request {code}", "Revision 2"):
        assert expected in text
    assert "Reviewer second_reviewer" in origin(reader, Label.objects.get(entity_code=unit(1)))


def test_a_rules_label_leads_to_the_rule(reader):
    assert "Every workflow is a rule" in origin(reader, Label.objects.filter(rule_id=1).first())


def test_a_label_from_nowhere_says_so_until_an_approval_backs_it(reader, reviewer):
    label = Label.objects.create(entity_code=unit(1), label_code="T-BACKUP")
    assert "No approval in the console backs it" in origin(reader, label)
    approve(actor=reviewer, ids=[candidate().pk])
    assert "Another program wrote this label. The approval below backs it." in origin(reader, label)


def test_an_entitys_assignments_are_shown_as_they_were(reader, reviewer):
    moments = [timezone.now()]
    row = candidate()
    moments.append(timezone.now())
    approve(actor=reviewer, ids=[row.pk])
    moments.append(timezone.now())
    retract(actor=reviewer, ids=[row.pk], reason="A slip")
    moments.append(timezone.now())

    states = [[(record.zone, record.status) for record in as_of.assignments(unit(1), moment)] for moment in moments]
    assert states == [[], [("candidate", "active")], [("approved", "active")], [("approved", "retracted")]]
    page = reader.get("/admin/audit/as-of/", {"entity": unit(1), "at": moments[2].isoformat()})
    assert "Backups Chủ đề Approved" in text_of(page)


def test_a_candidate_moved_to_another_entity_is_no_longer_the_first_ones(db):
    candidate()
    before = timezone.now()
    with db.connect() as outside:
        outside.execute("UPDATE governance.axis_assignment SET entity_code = %s", [unit(2)])
    assert [len(as_of.assignments(unit(1), moment)) for moment in (before, timezone.now())] == [1, 0]


def test_an_axis_is_shown_as_it_was_in_the_readers_time_zone(reader, settings):
    settings.TIME_ZONE = "Asia/Ho_Chi_Minh"
    set_axis(notes="The earlier wording")
    then = timezone.localtime().replace(tzinfo=None)
    set_axis(notes="The later wording")

    def shown(**params):
        return text_of(reader.get("/admin/audit/as-of/", {"axis": AXIS, **params}))

    assert "The earlier wording" in shown(at=then.isoformat())
    assert "The later wording" in shown()
    assert "confidence threshold 0.70" in shown()
    assert "No such axis was recorded by then" in shown(at="2001-01-01T00:00")
