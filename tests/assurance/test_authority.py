"""A draft has no authority, other programs' labels are not one reviewer's to delete, and forgeries are found."""

import pytest

from governance.assurance.models import Finding
from governance.assurance.selectors import removals, summary
from governance.assurance.selectors.plans import Action, plan
from governance.assurance.services.resolving import put_back, resolve
from governance.core.errors import Refusal, Stale
from governance.council.models import Motion, RemovalPolicy
from governance.host.models import Label, Node
from governance.registry.services import create_axis
from governance.review import services
from governance.topics.selectors.vocabulary import axis_of
from governance.topics.services import request_merge
from tests.assurance.support import approved, findings, found, label
from tests.council.support import page_of, vote
from tests.support.factories import candidate, set_axis, unit

DRAFT = {
    "axis_name": "Draft",
    "axis_kind": "uncertain",
    "vocabulary_source": "taxonomy:FAC-01",
    "cardinality": "single",
}
OFF_THE_RECORD = "SET session_replication_role = replica; {}; RESET session_replication_role"


def remove(actor, count=None):
    ids = list(findings("label_orphan", state="open").values_list("pk", flat=True))[:count]
    return resolve(actor=actor, action=Action.REMOVE, ids=ids, token=plan(Action.REMOVE, ids).token, reason="Stray")


def stored():
    return list(Label.objects.order_by("pk").values())


def test_a_draft_on_a_hosts_facet_raises_no_finding_about_its_labels_and_takes_over_nothing(db, admin):
    label(db, 1, "LBL-DATA")
    label(db, 1, "LBL-RULE")
    before = found()
    create_axis(actor=admin, code="A-DRAFT", values=DRAFT)
    found()
    assert not Finding.objects.filter(axis_code="A-DRAFT", entity_code__isnull=False).exists()
    assert {name: count for name, count in found().items() if not name.startswith("axis_without")} == before
    assert axis_of(Node.objects.get(code="LBL-DATA")).pk == "AX-FAC-01"


def test_a_repair_checks_the_axis_again_when_it_is_previewed_and_when_it_is_applied(db, reviewer, president):
    RemovalPolicy.objects.update(labels_a_day=0)
    label(db)
    found()
    remove(reviewer)
    set_axis(lifecycle_status="register", governance_class="CANDIDATE")
    with pytest.raises(Refusal, match="draft or retired"):
        remove(reviewer)
    with pytest.raises(Stale):
        vote(Motion.objects.get(), president)
    assert Label.objects.filter(label_code="T-SEC").exists()


def test_removing_other_programs_labels_names_them_is_limited_and_can_be_undone(db, reviewer, president, client_for):
    RemovalPolicy.objects.update(labels_a_day=2)
    for number in range(1, 6):
        label(db, number)
    found()
    original, client = stored(), client_for(reviewer)
    preview = client.get("/admin/findings/resolve/?action=remove&rows=all").text
    assert ("another program, as “ai”: 5" in preview, "Ask the council" in preview) == (True, True)

    assert [remove(reviewer, 1).awaits_council for _ in range(3)] == [False, False, True]
    with pytest.raises(Refusal, match="could never pass"):
        remove(president)
    remove(reviewer)
    large = Motion.objects.latest("pk")
    assert "as “ai”: 3" in client.get(page_of(large)).text
    assert vote(large, president) == "applied"
    assert not Label.objects.filter(label_code="T-SEC").exists()

    assert client.get("/admin/findings/").text.count("put-back/?entry=") == 3
    for removal in removals.removals():
        address = f"/admin/findings/put-back/?entry={removal.pk}"
        assert "new preview" in client.post(address, {"reason": "A slip", "seen": 9}).text
        client.post(address, {"reason": "A slip", "seen": removal.details["labels_removed"]})
    assert Label.objects.filter(label_code="T-SEC").count() == 2
    assert vote(Motion.objects.get(kind="label_put_back"), president) == "applied"
    assert (stored(), summary.total(), found()) == (original, 5, {"label_orphan": 5})
    assert remove(reviewer, 1).awaits_council


def test_a_label_is_not_put_back_into_a_place_that_has_been_taken(db, reviewer):
    set_axis(max_labels_per_entity=1)
    for number in (1, 2, 3):
        label(db, number)
    found()
    remove(reviewer)
    approved(reviewer, 1, "T-LAW")
    label(db, 2)
    removal = removals.removals().get()
    assert {row["entity_code"]: row["blocker"] for row in removals.put_back_verdicts(removal.pk)} == {
        unit(1): "full",
        unit(2): "present",
        unit(3): None,
    }
    assert put_back(actor=reviewer, event_id=removal.pk, seen=1, reason="A slip").count == 1


def test_approvals_that_no_decision_backs_or_that_changed_off_the_record_are_found(db, reviewer):
    real, edited, unapplied = (approved(reviewer, number) for number in (1, 2, 3))
    borrowed, hidden = approved(reviewer, 4), candidate(5, "T-SEC")
    services.undo(actor=reviewer)
    for row in (real, unapplied):
        row.refresh_from_db()
    forge = "UPDATE governance.axis_assignment SET zone = 'approved', review_mode = 'single', decided_at = now(),"
    forge += f" review_decision_ref = '{real.review_decision_ref}' WHERE id = '{{}}'"
    db.execute(forge.format(borrowed.pk))
    db.execute(OFF_THE_RECORD.format(forge.format(hidden.pk)))
    db.execute(OFF_THE_RECORD.format(f"UPDATE governance.axis_assignment SET confidence = 1 WHERE id = '{edited.pk}'"))
    db.execute("UPDATE approval_requests SET status = 'rejected' WHERE code = %s", [unapplied.review_decision_ref])
    db.execute("UPDATE apr_action_types SET risk_level = 'low' WHERE action_code = 'retire_axis'")
    found()
    assert {row.assignment_id for row in findings("unbacked_approval")} == {unapplied.pk, borrowed.pk, hidden.pk}
    assert {row.assignment_id: row.details["columns_that_differ"] for row in findings("unrecorded_change")} == {
        edited.pk: ["confidence"],
        hidden.pk: ["zone", "review_decision_ref"],
    }
    assert findings("risk_lowered").get().key == "retire_axis"


def test_nothing_that_the_console_itself_does_looks_forged(admin, reviewer, second_reviewer, president):
    services.retract(actor=reviewer, ids=[approved(reviewer, 1).pk], reason="A slip")
    services.undo(actor=reviewer)
    approved(reviewer, 2, "T-LAW")
    set_axis(cardinality="single")
    services.approve(actor=reviewer, ids=[candidate(2, "T-BACKUP").pk], replace=True)
    services.undo(actor=reviewer)
    merge = request_merge(actor=admin, code="T-SEC", into="T-LAW", reason="The same.")
    assert vote(merge, president, reviewer, second_reviewer) == "applied"
    assert Label.objects.filter(label_code="T-LAW").count() == 2
    assert not {"unbacked_approval", "unrecorded_change"} & set(found())
