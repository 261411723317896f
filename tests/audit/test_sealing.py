import threading
from functools import partial

import pytest
from django.db import connection, transaction

from governance.audit import host_writes
from governance.audit.ledger import sealing, selectors
from governance.audit.models import Event, Seal
from governance.audit.recording import recording
from governance.core import sql
from governance.core.errors import DatabaseRefusal
from governance.core.transactions import service
from governance.council import services
from governance.council.services import people
from governance.host.models import Request
from governance.review.services import approve, reject, retract
from tests.audit.support import act, problems, tamper
from tests.council.support import outside_vote, vote
from tests.support.concurrency import race
from tests.support.factories import OPERATOR, candidate, candidates, ids, set_axis

LEDGER_IS_FREE = "SELECT pg_try_advisory_xact_lock(hashtext('governance'), hashtext('ledger'))"


def subjects_after(position):
    return [seal.event.subject for seal in selectors.entries_after(position)]


def test_every_act_of_the_console_is_sealed(reviewer, admin):
    rows = candidates(3)
    approve(actor=reviewer, ids=ids(*rows[:2]))
    reject(actor=reviewer, ids=[rows[2].pk], reason="Off topic")
    retract(actor=reviewer, ids=[rows[0].pk], reason="A slip")
    people.grant_role(actor=admin, user=reviewer, role="auditor")

    assert not Event.objects.filter(seal=None).exists()
    [batch] = selectors.entries_after(actions=["assignment.approve"])
    assert {table: part["rows"] for table, part in batch.covers["tables"].items()} == {
        "audit_event": 1,
        "audit_historicallabel": 2,
        "audit_historicalrequest": 2,
        "audit_historicalvote": 1,
        "review_historicalassignment": 2,
    }
    assert problems() == []


def test_later_steps_of_a_request_break_no_earlier_entry(db, motion, reviewer, president):
    assert problems() == []
    vote(motion, reviewer)
    outside_vote(db, motion, "a host tool's seat", kind="ai_council", decision="abstain")
    assert problems() == []
    assert vote(motion, president, decision="reject") == "rejected"
    assert problems() == []
    with act():
        host_writes.update(Request.objects.get(pk=motion.pk), review_note="Corrected in the console")
    assert problems() == []

    tamper(db, "UPDATE apr_approvals SET decision = 'approve' WHERE approver_type = 'ai_council'")
    assert problems()[0].kind == "vote_edited"


def test_a_later_step_does_not_launder_an_edit_of_an_open_request(db, motion, president):
    tamper(db, "UPDATE approval_requests SET evidence = 'Another reason'")
    vote(motion, president, decision="reject")
    [problem] = problems()
    assert (problem.kind, Event.objects.get(pk=problem.event).action) == ("request_edited", "request.file")


def test_a_request_closed_by_a_host_tool_is_sealed_once_the_console_notes_it(db, motion):
    tamper(db, "UPDATE approval_requests SET status = 'rejected'")
    assert problems() == []
    services.expire_due(actor=OPERATOR)
    tamper(db, "UPDATE approval_requests SET status = 'applied'")
    assert [problem.kind for problem in problems()] == ["request_edited"]


def test_a_large_import_is_counted_but_a_decision_of_any_size_is_hashed(db, reviewer, monkeypatch):
    monkeypatch.setattr(sealing, "MOST_HASHED", 2)
    approve(actor=reviewer, ids=ids(*candidates(3)))
    history = "governance.review_historicalassignment"
    tamper(db, f"UPDATE {history} SET confidence = 0.1 WHERE zone = 'candidate'")
    assert problems() == []
    tamper(db, f"UPDATE {history} SET confidence = 0.1", f"DELETE FROM {history} WHERE history_id = 1")
    assert [problem.kind for problem in problems()] == ["history_removed", "history_edited"]


def test_a_seal_covers_every_table_on_a_host_that_keeps_no_statistics(db, reviewer):
    tamper(db, f'ALTER DATABASE "{sql.value("SELECT current_database()")}" SET track_counts = off')
    connection.close()
    connection.close_pool()
    assert sql.value("SHOW track_counts") == "off"

    approve(actor=reviewer, ids=ids(*candidates(1)))

    assert "review_historicalassignment" in Seal.objects.latest("position").covers["tables"]
    assert problems() == []


def test_ledger_order_is_commit_order(db):
    start, _head = selectors.head()
    recorded, overtaken = threading.Event(), threading.Event()

    def slow():
        with transaction.atomic():
            with recording(OPERATOR, "topic.edit", subject="began first"):
                pass
            recorded.set()
            assert overtaken.wait(30)

    def quick():
        assert recorded.wait(30)
        with act(subject="committed first"):
            pass
        overtaken.set()

    race(slow, quick)
    assert subjects_after(start) == ["committed first", "began first"]


def test_racing_decisions_leave_no_gap_or_fork(reviewer):
    race(*(partial(approve, actor=reviewer, ids=[row.pk]) for row in candidates(4)))
    assert list(Seal.objects.order_by("pk").values_list("pk", flat=True)) == list(range(1, Event.objects.count() + 1))
    assert Event.objects.filter(action="assignment.approve").count() == 4
    assert problems() == []


def test_nested_entries_are_each_sealed_and_rolled_back_ones_leave_no_gap(db):
    start, _head = selectors.head()
    with transaction.atomic():
        with recording(OPERATOR, "topic.edit", subject="outer"), recording(OPERATOR, "topic.edit", subject="inner"):
            set_axis(notes="Inner")
        with transaction.atomic():
            with recording(OPERATOR, "topic.edit", subject="undone"):
                pass
            transaction.set_rollback(True)
    with act(subject="next"):
        pass
    assert subjects_after(start) == ["inner", "outer", "next"]
    assert selectors.head()[0] == start + 3
    assert problems() == []


def test_deferred_checks_stay_deferred_and_run_before_the_ledger_is_locked(db):
    sql.execute("CREATE TABLE public.pair (id int PRIMARY KEY, other int REFERENCES public.pair INITIALLY DEFERRED)")
    sql.execute(
        "CREATE FUNCTION public.unlocked() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
        " ASSERT NOT EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid());"
        " RETURN NULL; END $$;"
        "CREATE CONSTRAINT TRIGGER unlocked AFTER INSERT ON public.pair INITIALLY DEFERRED"
        " FOR EACH ROW EXECUTE FUNCTION public.unlocked()"
    )

    @service
    def write(first, second):
        with recording(OPERATOR, "topic.edit", subject="pair"):
            sql.execute("INSERT INTO public.pair VALUES (%s, %s)", [first, second])
        with db.connect() as other:
            assert other.execute(LEDGER_IS_FREE).fetchone() == (True,)
        sql.execute("INSERT INTO public.pair VALUES (%s, 1)", [first + 1])

    start, _head = selectors.head()
    write(1, 2)
    with pytest.raises(DatabaseRefusal):
        write(3, 99)
    assert subjects_after(start) == ["pair"]
    assert problems() == []


def test_a_decision_that_cannot_be_sealed_does_not_happen(db, reviewer):
    row = candidate()
    sql.execute("ALTER TABLE governance.audit_seal ADD CHECK (false) NOT VALID")
    with pytest.raises(DatabaseRefusal):
        approve(actor=reviewer, ids=[row.pk])
    row.refresh_from_db()
    assert (row.zone, Request.objects.count()) == ("candidate", 0)


def test_a_role_that_owns_nothing_seals_and_verifies(db, reviewer):
    row = candidate()
    name = db.login("a_console", "IN ROLE governance_console")
    sql.execute(f"GRANT SELECT, INSERT, UPDATE ON ALL TABLES IN SCHEMA public TO {name}")
    sql.execute(f"GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO {name}")
    db.activate(name)
    try:
        approve(actor=reviewer, ids=[row.pk])
        assert selectors.entries_after(actions=["assignment.approve"])[0].event.actor == "reviewer"
        assert problems() == []
    finally:
        db.activate()
