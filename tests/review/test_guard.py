"""What the database itself allows another role to do."""

import psycopg
import pytest
from psycopg import errors

from governance.review.models import Assignment
from governance.review.selectors import tally
from governance.review.services import approve, reject
from tests.support.concurrency import race
from tests.support.factories import candidate, set_axis, unit

TABLE = "governance.axis_assignment"


def insert(connection, **values):
    row = {
        "axis_code": "AX-TOPIC",
        "entity_kind": "information_unit",
        "entity_collection": "information_unit",
        "entity_code": unit(1),
        "node_ref": "T-SEC",
        "confidence": 0.8,
        "provenance": '{"source": "sql"}',
        "assigned_by": "agent",
        "created_by": "agent:sql",
    } | values
    statement = f"INSERT INTO {TABLE} ({', '.join(row)}) VALUES ({', '.join(['%s'] * len(row))})"
    return connection.execute(statement, list(row.values()))


@pytest.fixture
def agent(db):
    with db.connect(db.login("an_agent", "IN ROLE governance_agent")) as connection:
        yield connection


def test_an_agent_proposes_and_the_history_names_its_role(agent):
    agent.execute("""SET governance.event = '{"id": 1, "actor": "president", "channel": "web"}'""")
    insert(agent)
    entry = Assignment.objects.get().history.get()
    assert (entry.zone, entry.history_actor, entry.history_channel) == ("candidate", "an_agent", "sql")


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"provenance": None}, "no_provenance"),
        ({"provenance": '{"source": " "}'}, "no_provenance"),
        ({"entity_code": "nobody"}, "not_born"),
        ({"entity_collection": "workflows"}, "not_born"),
    ],
)
def test_an_agents_insert_passes_the_input_gate(agent, values, reason):
    insert(agent, **values)
    assert Assignment.objects.values_list("zone", "quarantine_reason").get() == ("quarantine", reason)


@pytest.mark.parametrize(
    "values", [{"axis_code": "none"}, {"node_ref": "none"}, {"node_ref": "LBL-DATA"}, {"axis_code": "AX-FAC-01"}]
)
def test_an_agents_insert_needs_a_topic_of_a_reviewed_axis(agent, values):
    with pytest.raises(errors.IntegrityError):
        insert(agent, **values)


def test_an_agent_cannot_reopen_a_rejection_by_repeating_itself(agent, reviewer):
    insert(agent)
    reject(actor=reviewer, ids=[Assignment.objects.get().pk], reason="Wrong")
    assert insert(agent).rowcount == 0
    insert(agent, confidence=0.95)
    assert Assignment.objects.values_list("revision", "resubmitted").get(status="active") == (2, True)


@pytest.mark.parametrize(
    "values",
    [
        {"zone": "approved"},
        {"status": "retracted"},
        {"review_decision_ref": "APR-0001"},
        {"assigned_by": "human", "confidence": None},
    ],
)
def test_an_agent_cannot_insert_a_decision(agent, values):
    agent.execute("""SET governance.event = '{"id": 1}'""")
    with pytest.raises(errors.InsufficientPrivilege):
        insert(agent, **values)
    assert not Assignment.objects.exists()


@pytest.mark.parametrize(
    "statement",
    [
        f"UPDATE {TABLE} SET zone = 'approved'",
        f"INSERT INTO {TABLE} (id) SELECT id FROM {TABLE} ON CONFLICT (id) DO UPDATE SET zone = 'approved'",
        f"MERGE INTO {TABLE} USING (SELECT) s ON true WHEN MATCHED THEN UPDATE SET zone = 'approved'",
        f"DELETE FROM {TABLE}",
        f"TRUNCATE {TABLE}",
        f"ALTER TABLE {TABLE} DISABLE TRIGGER ALL",
        "SET session_replication_role = replica",
        "SET ROLE governance_console",
        "INSERT INTO entity_labels (entity_code, label_code) VALUES ('x', 'T-SEC')",
        "UPDATE axis_registry SET cardinality = 'single'",
        "SELECT password FROM governance.auth_user",
    ],
)
def test_an_agent_can_do_nothing_more(agent, statement):
    candidate()
    with pytest.raises(errors.InsufficientPrivilege):
        agent.execute(statement)


def test_an_agent_cannot_copy_in_an_approved_row(agent):
    columns = (
        "axis_code, entity_kind, entity_collection, entity_code, node_ref, zone, provenance, assigned_by, created_by"
    )
    row = ("AX-TOPIC", "born_entity", "information_unit", unit(1), "T-SEC", "approved", '{"a": 1}', "agent", "x")
    with (
        pytest.raises(errors.InsufficientPrivilege),
        agent.cursor().copy(f"COPY {TABLE} ({columns}) FROM STDIN") as copy,
    ):
        copy.write_row(row)


def test_even_another_superuser_cannot_make_or_alter_an_approved_row(db, reviewer):
    waiting, approved = candidate(1), candidate(2)
    approve(actor=reviewer, ids=[approved.pk])
    with db.connect(db.login("a_host_superuser", "SUPERUSER")) as other:
        for change, row in (
            ("zone = 'approved'", waiting),
            ("zone = 'candidate'", approved),
            ("confidence = 1", approved),
        ):
            with pytest.raises(errors.InsufficientPrivilege):
                other.execute(f"UPDATE {TABLE} SET {change} WHERE id = %s", [row.pk])
        other.execute(f"UPDATE {TABLE} SET confidence = 0.5 WHERE id = %s", [waiting.pk])
    assert (waiting.history.first().history_actor, waiting.history.first().revision) == ("a_host_superuser", 2)


def test_no_role_deletes_an_assignment_or_stores_a_candidate_without_provenance(db):
    candidate()
    with db.connect() as owner:
        with pytest.raises(errors.RaiseException, match="never deleted"):
            owner.execute(f"DELETE FROM {TABLE}")
        with pytest.raises(errors.CheckViolation, match="provenance_or_quarantine"):
            insert(owner, provenance="{}")


@pytest.mark.parametrize("isolation", ["READ COMMITTED", "REPEATABLE READ"])
@pytest.mark.parametrize("nodes", [("T-SEC", "T-SEC"), ("T-SEC", "T-LAW")])
def test_uniqueness_and_single_cardinality_hold_between_raw_writers(db, isolation, nodes):
    set_axis(cardinality="single")

    def write(node):
        try:
            with db.connect(autocommit=False) as writer:
                writer.execute(f"SET TRANSACTION ISOLATION LEVEL {isolation}")
                insert(writer, node_ref=node, zone="approved")
                writer.execute("SELECT pg_sleep(0.05)")
        except psycopg.IntegrityError:
            return False
        return True

    assert sorted(race(*(lambda node=node: write(node) for node in nodes))) == [False, True]
    assert Assignment.objects.count() == tally.total("approved") == 1
