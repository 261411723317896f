import json
import uuid
from decimal import Decimal

import pytest
from django.db import transaction
from psycopg import errors

from governance.audit.models import Event
from governance.audit.recording import recording
from governance.audit.records import histories
from governance.core import sql
from governance.core.errors import NotAllowed, Refusal
from governance.council.models import QuorumPolicy
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.services import approve
from tests.audit.support import act, last_event, problems, propose_by_sql
from tests.support.factories import AXIS, OPERATOR, candidate, candidates, ids, set_axis

FORGED = json.dumps({"id": 1, "actor": "president", "actor_id": 1, "channel": "web", "reason": "Trust me"})


@pytest.fixture
def agent(db):
    with db.connect(db.login("an_agent", "IN ROLE governance_agent")) as connection:
        yield connection


def author():
    record = Axis.history.filter(axis_code=AXIS).latest("history_id")
    return record.history_actor, record.history_channel, record.history_change_reason


def test_a_batch_leaves_one_history_row_for_each_changed_row_equal_to_the_stored_one(reviewer):
    rows = candidates(5)
    approve(actor=reviewer, ids=ids(*rows[:3]))

    names = [field.attname for field in Assignment.history.model.tracked_fields]
    recorded = Assignment.history.filter(history_event_id=last_event().pk).order_by("id").values(*names)
    assert list(recorded) == list(Assignment.objects.filter(zone="approved").order_by("id").values(*names))
    assert len(recorded) == 3


def test_history_holds_what_a_trigger_stored_not_what_was_sent(agent):
    propose_by_sql(agent, number=999)
    assert Assignment.history.get().zone == "quarantine"


def test_an_outside_update_records_only_the_rows_that_it_changed(db):
    with db.connect() as outside:
        outside.execute("UPDATE governance.council_quorumpolicy SET counts_ai = counts_ai")
        before = last_event()
        assert before.channel != "sql"
        outside.execute(
            "UPDATE governance.council_quorumpolicy"
            " SET expires_after_days = expires_after_days + (risk_level = 'low')::int"
        )
    assert (last_event().action, last_event().row_count) == ("sql.update", 1)
    assert QuorumPolicy.history.get(history_event_id=last_event().pk).risk_level == "low"


def test_attribution_survives_renaming_and_deleting_the_user(reviewer):
    row, user_id = candidate(), reviewer.pk
    approve(actor=reviewer, ids=[row.pk])
    reviewer.username = "someone_else"
    reviewer.save()
    reviewer.delete()

    record = row.history.first()
    assert (record.history_actor, record.history_user_id, last_event().actor) == ("reviewer", user_id, "reviewer")
    assert problems() == []


def test_a_failed_or_finished_recording_lends_its_actor_to_no_later_write(admin):
    with pytest.raises(Refusal), act(admin, reason="Fails"):
        raise Refusal("No.")
    set_axis(notes="After a failure")
    assert author() == ("postgres", "sql", None)

    with transaction.atomic():
        with recording(admin, "axis.edit"):
            set_axis(notes="Inside")
        set_axis(notes="After it, in the same transaction")
    assert author() == ("postgres", "sql", None)


def test_a_caught_failure_inside_another_recording_leaves_nothing_behind(admin):
    def fail():
        with recording(admin, "axis.edit", reason="Inner"):
            set_axis(domain="Inner")
            raise Refusal("No.")

    with act(reason="Outer"):
        with pytest.raises(Refusal):
            fail()
        set_axis(notes="Outer")

    assert author() == (OPERATOR.name, "python", "Outer")
    assert not Axis.history.filter(domain="Inner").exists()
    assert problems() == []


def test_nothing_changed_leaves_no_entry_but_history_is_never_left_without_one(db):
    before = last_event()
    with act(row_count=0):
        pass
    assert last_event() == before
    with act(row_count=0):
        set_axis(notes="Miscounted")
    assert Axis.history.get(notes="Miscounted").history_event_id == last_event().pk


def test_awkward_subjects_and_details_are_kept(db):
    key, noise = uuid.uuid4(), "".join(uuid.uuid4().hex for _ in range(300))
    with act(subject=f"a\0b\udcff{noise}", details={"id": key, "bound": Decimal("0.70"), "big": 1e300}):
        pass
    assert last_event().subject == f"a\ufffdb\ufffd{noise}"
    assert last_event().details["id"] == str(key)
    assert problems() == []


@pytest.mark.parametrize("reason", ["a\0b", "a\ud800", "x" * 4001], ids=["nul", "surrogate", "long"])
def test_a_reason_that_cannot_be_stored_is_refused(db, reason):
    with pytest.raises(Refusal) as refused, act(reason=reason):
        pass
    assert refused.value.field == "reason"


def test_a_recording_needs_an_actor_and_a_transaction(db):
    with pytest.raises(NotAllowed), act(None):
        pass
    with pytest.raises(RuntimeError), recording(OPERATOR, "axis.edit"):
        pass


def test_an_agent_cannot_forge_attribution_with_the_setting(agent):
    agent.execute("SELECT set_config('governance.event', %s, false)", [FORGED])
    propose_by_sql(agent)

    record = Assignment.history.get()
    assert (record.history_actor, record.history_channel, record.history_user_id) == ("an_agent", "sql", None)
    assert (record.history_event_id, record.history_change_reason) == (last_event().pk, None)
    assert problems() == []


def test_an_agent_cannot_forge_history_with_a_trigger_on_a_temporary_table(db, agent):
    agent.execute("CREATE TEMP TABLE axis_registry (LIKE public.axis_registry)")
    attach = (
        "CREATE TRIGGER forge AFTER INSERT ON pg_temp.axis_registry REFERENCING NEW TABLE new_rows"
        " EXECUTE FUNCTION governance.record_history('registry_historicalaxis')"
    )
    with pytest.raises(errors.InsufficientPrivilege):
        agent.execute(attach)

    sql.execute("GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA governance TO governance_agent")
    agent.execute(attach)
    with pytest.raises(errors.InsufficientPrivilege, match="not a table of the console"):
        agent.execute("INSERT INTO pg_temp.axis_registry SELECT * FROM public.axis_registry")


def test_the_record_is_append_only_and_closed_to_agents(db, agent):
    with db.connect() as superuser:
        for table in ("audit_event", "audit_seal", "audit_mention", "audit_ledgercheck", *histories()):
            for statement in (f"DELETE FROM governance.{table}", f"TRUNCATE governance.{table}"):
                with pytest.raises(errors.RaiseException, match="append-only"):
                    superuser.execute(statement)
            with pytest.raises(errors.InsufficientPrivilege):
                agent.execute(f"INSERT INTO governance.{table} DEFAULT VALUES")
        with pytest.raises(errors.RaiseException, match="append-only"):
            superuser.execute("UPDATE governance.audit_event SET actor = 'nobody'")
    assert not Event.objects.filter(actor="nobody").exists()


def test_a_recorded_table_cannot_be_emptied_without_history(db):
    with db.connect() as outside, pytest.raises(errors.RaiseException, match="no history"):
        outside.execute("TRUNCATE governance.council_quorumpolicy")
