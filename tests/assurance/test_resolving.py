import pytest

from governance.assurance.models import Finding
from governance.assurance.selectors import summary
from governance.assurance.selectors.plans import Action, plan
from governance.assurance.services import scanning
from governance.assurance.services.resolving import resolve
from governance.audit.ledger.services import verify
from governance.audit.models import Event
from governance.core import sql
from governance.core.errors import DatabaseRefusal, NotAllowed, Refusal, Stale
from governance.council.services import vote
from governance.host.models import Birth, Label, Node, Request
from governance.review.models import Assignment
from governance.review.services import approve, reject, retract
from tests.assurance.support import approved, findings, found, label, unlabel
from tests.support.concurrency import race
from tests.support.factories import candidate, set_axis, unit
from tests.support.marks import both_hosts


def previewed(action):
    ids = list(Finding.objects.values_list("pk", flat=True))
    return {"action": action, "ids": ids, "token": plan(action, ids).token, "reason": "Checked"}


def blockers(action):
    return [item.blocker for item in plan(action, previewed(action)["ids"]).left_out]


def labels(number=1):
    return set(Label.objects.filter(entity_code=unit(number)).values_list("label_code", flat=True))


def test_an_accepted_finding_stays_accepted_until_it_is_reopened(db, reviewer):
    label(db)
    found()
    resolve(actor=reviewer, **previewed(Action.ACCEPT))
    assert (summary.total(), summary.total("accepted"), found()) == (0, 1, {})
    event = Event.objects.get(pk=Finding.objects.get().event_id)
    assert (event.action, event.actor, event.reason) == ("finding.accept", "reviewer", "Checked")
    resolve(actor=reviewer, **previewed(Action.REOPEN))
    assert (summary.total(), summary.total("accepted")) == (1, 0)


def test_an_accepted_finding_reopens_when_it_gets_worse(db, reviewer):
    db.execute("INSERT INTO taxonomy (code, name, facet_id, status) VALUES ('A', '', 2, 'x'), ('B', '', 2, 'x')")
    label(db, "WF-1", "A")
    found()
    resolve(actor=reviewer, **previewed(Action.ACCEPT))
    label(db, "WF-1", "B")
    assert found() == {"cardinality_breach": 1}


def test_an_action_needs_a_reviewer_and_a_reason(db, reviewer, admin):
    label(db)
    found()
    with pytest.raises(NotAllowed):
        resolve(actor=admin, **previewed(Action.REMOVE))
    with pytest.raises(Refusal, match="reason"):
        resolve(actor=reviewer, **previewed(Action.ACCEPT) | {"reason": " "})


def test_a_restored_label_is_recorded_and_can_be_retracted(db, reviewer):
    row = approved(reviewer)
    unlabel(db)
    found()
    done = resolve(actor=reviewer, **previewed(Action.RESTORE))
    assert (labels(), summary.total(), Finding.objects.get().state) == ({"T-SEC"}, 0, "closed")
    assert Request.objects.get(code=done.request_code).status == "applied"
    entry = Label.history.order_by("history_id").last()
    assert (entry.history_request, entry.history_change_reason) == (done.request_code, "Checked")
    retract(actor=reviewer, ids=[row.pk], reason="Wrong after all")
    assert (labels(), found()) == (set(), {})


def test_restoring_fills_only_the_room_that_the_axis_has(db, reviewer):
    for node in ("T-SEC", "T-LAW"):
        approved(reviewer, 1, node)
        unlabel(db, 1, node)
    label(db, 1, "T-OPS")
    set_axis(max_labels_per_entity=2)
    found()
    assert resolve(actor=reviewer, **previewed(Action.RESTORE)).count == 1
    assert len(labels()) == 2
    assert "full" in blockers(Action.RESTORE)


def test_a_removed_orphan_is_kept_in_the_history(db, reviewer):
    label(db)
    found()
    resolve(actor=reviewer, **previewed(Action.REMOVE))
    entry = Label.history.get()
    assert (entry.history_type, entry.label_code, entry.history_actor) == ("-", "T-SEC", "reviewer")
    assert (labels(), found()) == (set(), {})


def test_an_adopted_orphan_needs_a_second_reviewer_and_closes_on_approval(db, reviewer, second_reviewer):
    label(db)
    found()
    resolve(actor=reviewer, **previewed(Action.ADOPT))
    row = Assignment.objects.get()
    assert (row.zone, blockers(Action.ADOPT), found()) == ("candidate", ["waiting"], {"label_orphan": 1})
    with pytest.raises(NotAllowed):
        approve(actor=reviewer, ids=[row.pk])
    approve(actor=second_reviewer, ids=[row.pk])
    assert (labels(), found()) == ({"T-SEC"}, {})


def test_a_rejected_adoption_or_an_unborn_entity_cannot_be_adopted(db, reviewer, second_reviewer):
    label(db)
    label(db, "nobody")
    found()
    resolve(actor=reviewer, **previewed(Action.ADOPT))
    reject(actor=second_reviewer, ids=[Assignment.objects.get().pk], reason="Wrong")
    assert sorted(blockers(Action.ADOPT)) == ["adopted", "not_born"]


def test_a_repair_is_refused_whole_once_its_preview_is_stale(db, reviewer):
    label(db, 1)
    label(db, 2)
    found()
    preview = previewed(Action.REMOVE)
    approved(reviewer, 1)
    with pytest.raises(Stale):
        resolve(actor=reviewer, **preview)
    assert labels(1) == labels(2) == {"T-SEC"}


def test_a_retracted_assignment_gets_no_label_back(db, reviewer):
    row = approved(reviewer)
    unlabel(db)
    found()
    retract(actor=reviewer, ids=[row.pk], reason="Wrong")
    with pytest.raises(Refusal, match="cause has gone"):
        resolve(actor=reviewer, **previewed(Action.RESTORE))


def test_a_removal_racing_an_approval_never_leaves_the_approval_without_its_label(db, reviewer, second_reviewer):
    for number in range(1, 6):
        row = candidate(number, "T-SEC")
        label(db, number)
        found()
        preview = previewed(Action.REMOVE)
        race(lambda p=preview: resolve(actor=reviewer, **p), lambda r=row: approve(actor=second_reviewer, ids=[r.pk]))
        assert (labels(number), found()) == ({"T-SEC"}, {})


def test_a_repair_that_commits_during_a_scan_is_not_reopened(db, reviewer, monkeypatch):
    label(db)
    found()
    db.execute("UPDATE entity_labels SET assigned_by = 'user'")
    preview, execute, repaired = previewed(Action.REMOVE), sql.execute, []

    def repair_between_reading_and_writing(statement, params=None):
        if statement == sql.load("assurance/scan/store") and params["detector"] == "label_orphan":
            repaired.extend(race(lambda: resolve(actor=reviewer, **preview)))
        return execute(statement, params)

    monkeypatch.setattr(scanning.sql, "execute", repair_between_reading_and_writing)
    assert found() == {}
    assert repaired[0].count == 1


def test_a_host_that_keeps_the_label_undoes_the_repair(db, reviewer):
    label(db)
    found()
    db.execute("CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'")
    db.execute("CREATE TRIGGER keep BEFORE DELETE ON entity_labels FOR EACH ROW EXECUTE FUNCTION keep()")
    with pytest.raises(DatabaseRefusal):
        resolve(actor=reviewer, **previewed(Action.REMOVE))
    assert (Request.objects.count(), summary.total()) == (0, 1)


def test_a_repair_goes_to_the_council_when_the_policy_asks_for_more(db, reviewer, president):
    db.execute("UPDATE apr_action_types SET risk_level = 'medium' WHERE action_code = 'repair_label'")
    label(db)
    found()
    done = resolve(actor=reviewer, **previewed(Action.REMOVE))
    assert (done.awaits_council, labels()) == (True, {"T-SEC"})
    vote(actor=president, code=done.request_code, decision="approve", rationale="Agreed")
    assert (labels(), summary.total()) == (set(), 0)


@both_hosts
def test_each_repair_is_accepted_by_the_host(db, reviewer):
    set_axis(lifecycle_status="active")
    entity = Birth.objects.filter(collection_name="information_unit").first().entity_code
    lost, stray = (node.code for node in Node.objects.filter(facet__code="FAC-08")[:2])
    approved(reviewer, entity, lost)
    db.execute("UPDATE entity_labels SET label_code = %s WHERE label_code = %s", [stray, lost])
    found()
    for action in (Action.RESTORE, Action.ADOPT, Action.REMOVE):
        assert resolve(actor=reviewer, **previewed(action)).count == 1
    assert list(Label.objects.filter(entity_code=entity).values_list("label_code", flat=True)) == [lost]
    assert not findings("label_orphan", state="open")


@pytest.mark.parametrize("risk", ["low", "medium"])
def test_a_repair_shows_on_its_request_and_audit_pages_and_keeps_the_ledger_intact(db, reviewer, client_for, risk):
    db.execute("UPDATE apr_action_types SET risk_level = %s WHERE action_code = 'repair_label'", [risk])
    label(db)
    found()
    code, client = resolve(actor=reviewer, **previewed(Action.REMOVE)).request_code, client_for(reviewer)
    assert "T-SEC" in client.get(f"/admin/requests/{code}/").text
    assert "Checked" in client.get(f"/admin/audit/{Event.objects.get(request_code=code).pk}/").text
    assert verify(actor=reviewer).intact
