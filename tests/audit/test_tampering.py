"""Each kind of tampering is planted by raw SQL as a superuser, and must be named."""

import json

import pytest

from governance.audit.ledger import digests, selectors, walk
from governance.audit.models import Seal
from governance.review.services import approve
from tests.audit.support import problems, tamper
from tests.support.factories import candidates

HISTORY = "governance.review_historicalassignment"
SEALS = "governance.audit_seal"
SWAP = [
    f"UPDATE {SEALS} SET position = -1 WHERE position = {{position}}",
    f"UPDATE {SEALS} SET position = {{position}} WHERE position = {{position}} + 1",
    f"UPDATE {SEALS} SET position = {{position}} + 1 WHERE position = -1",
]
ADD_HISTORY = (
    "INSERT INTO governance.{table} (history_date, history_type, history_event_id, history_actor, history_channel)"
    " VALUES (now(), '+', {event}, 'reviewer', 'web')"
)
PLANTED = [
    ("entry_edited", "UPDATE governance.audit_event SET actor = 'president' WHERE id = {event}"),
    ("entry_edited", "UPDATE governance.audit_event SET at = at + '1 microsecond' WHERE id = {event}"),
    ("entry_removed", "DELETE FROM governance.audit_event WHERE id = {event}"),
    ("history_edited", f"UPDATE {HISTORY} SET confidence = 0.91 WHERE history_event_id = {{event}}"),
    ("history_edited", f"UPDATE {HISTORY} SET history_change_reason = '' WHERE history_event_id = {{event}}"),
    ("history_removed", "DELETE FROM governance.audit_historicallabel WHERE history_event_id = {event}"),
    ("history_added", ADD_HISTORY.replace("{table}", "review_historicalassignment")),
    ("history_added", ADD_HISTORY.replace("{table}", "council_historicalseat")),
    ("request_edited", "UPDATE approval_requests SET proposed_action = '[]' WHERE id = {request}"),
    ("request_edited", "UPDATE approval_requests SET status = 'pending' WHERE id = {request}"),
    ("request_removed", "DELETE FROM approval_requests WHERE id = {request}"),
    ("vote_edited", "UPDATE apr_approvals SET approver = 'president' WHERE apr_id = {request}"),
    ("vote_removed", "DELETE FROM apr_approvals WHERE apr_id = {request}"),
    (
        "vote_added",
        "INSERT INTO apr_approvals (apr_id, approver, approver_type, decision, rationale)"
        " VALUES ({request}, 'president', 'human', 'approve', 'Agreed')",
    ),
    ("seal_edited", f"UPDATE {SEALS} SET covers = covers - 'requests' WHERE position = {{position}}"),
    ("seal_edited", f"UPDATE {SEALS} SET hash = repeat('a', 64) WHERE position = {{position}}"),
    ("removed", f"DELETE FROM {SEALS} WHERE position = {{position}}"),
    ("reordered", ";".join(SWAP)),
    ("reordered", f"UPDATE {SEALS} SET position = 1000 WHERE position = {{position}}"),
]


@pytest.fixture
def decisions(reviewer, monkeypatch):
    """The seals of three approvals, the last in the ledger. The check reads them in several chunks."""
    monkeypatch.setattr(walk, "CHUNK", 3)
    for row in candidates(3):
        approve(actor=reviewer, ids=[row.pk])
    return list(Seal.objects.filter(event__action="assignment.approve").order_by("position"))


def about(seal):
    return {"position": seal.position, "event": seal.event_id, "request": next(iter(seal.covers["requests"]))}


def found(**options):
    return [(problem.kind, problem.position) for problem in problems(**options)]


def test_an_untouched_ledger_has_no_problem(decisions):
    assert found() == []


@pytest.mark.parametrize(("kind", "statement"), PLANTED)
def test_the_first_tampered_entry_is_named(db, decisions, kind, statement):
    tamper(db, statement.format(**about(decisions[1])))
    assert found()[0] == (kind, decisions[1].position)


def test_problems_come_in_ledger_order(db, decisions):
    tamper(db, PLANTED[0][1].format(**about(decisions[2])), PLANTED[11][1].format(**about(decisions[0])))
    assert found() == [("vote_edited", decisions[0].position), ("entry_edited", decisions[2].position)]


def test_closing_the_gap_does_not_hide_a_removal(db, decisions):
    position = decisions[1].position
    tamper(db, f"DELETE FROM {SEALS} WHERE position = {position}")
    tamper(db, f"UPDATE {SEALS} SET position = {position} WHERE position = {position + 1}")
    assert found()[0] == ("unlinked", position)


@pytest.mark.parametrize("covers", [[], {"tables": {"audit_event": {"columns": "1); --", "rows": 1}}, "requests": {}}])
def test_a_rewritten_seal_with_a_matching_hash_is_named(db, decisions, covers):
    seal = decisions[2]
    link = digests.link(seal.previous, seal.event_id, covers)
    tamper(db, f"UPDATE {SEALS} SET covers = '{json.dumps(covers)}', hash = '{link}' WHERE position = {seal.position}")
    assert found() == [("seal_edited", seal.position)]


def test_a_cut_tail_is_found_by_whatever_it_leaves(db, decisions):
    position, event, request = about(decisions[2]).values()
    tamper(db, f"DELETE FROM {SEALS} WHERE position = {position}")
    assert [(problem.kind, problem.event) for problem in problems()] == [("unsealed", event)]

    tamper(db, f"DELETE FROM governance.audit_event WHERE id = {event}")
    assert {(problem.kind, problem.event) for problem in problems()} == {("stray_history", event)}

    tables = decisions[2].covers["tables"].keys() - {"audit_event"}
    tamper(db, *(f"DELETE FROM governance.{table} WHERE history_event_id = {event}" for table in tables))
    assert found() == [("stray_request", None)]

    tamper(db, f"DELETE FROM approval_requests WHERE id = {request}")
    assert found(expect_head=decisions[2].hash) == [("head_missing", None)]
    assert found(expect_head=decisions[1].hash) == []


def test_a_tail_cut_since_the_last_good_check_is_found_every_time(db, decisions):
    assert found() == []
    tamper(db, f"DELETE FROM {SEALS} WHERE position = {selectors.head()[0]}")
    assert ("cut_short", None) in found()
    assert ("cut_short", None) in found()


def test_history_added_to_an_outside_write_is_found(db, decisions):
    with db.connect() as outside:
        outside.execute("UPDATE governance.council_quorumpolicy SET expires_after_days = 3")
        event = outside.execute("SELECT max(id) FROM governance.audit_event").fetchone()[0]
    assert found() == []
    tamper(db, ADD_HISTORY.format(table="council_historicalquorumpolicy", event=event))
    assert found() == [("stray_history", None)]


def test_an_edited_request_cannot_be_excused_by_a_forged_outside_write(db, decisions):
    request = about(decisions[1])["request"]
    tamper(
        db,
        f"UPDATE approval_requests SET status = 'rejected' WHERE id = {request}",
        "INSERT INTO governance.audit_event (id, action, actor, channel, row_count)"
        " VALUES (999, 'sql.update', 'x', 'sql', 1)",
        "INSERT INTO governance.audit_historicalrequest (id, history_date, history_type, history_event_id,"
        f" history_actor, history_channel) VALUES ({request}, now(), '~', 999, 'x', 'sql')",
    )
    assert found() == [("stray_history", None)]


def test_functions_planted_ahead_of_the_catalog_are_not_used(db, decisions):
    tamper(
        db,
        "CREATE FUNCTION governance.sha256(bytea) RETURNS bytea LANGUAGE sql RETURN '\\x00'::bytea",
        f"ALTER DATABASE {db.name} SET search_path = governance, public, pg_catalog",
    )
    db.activate()
    assert found() == []
    tamper(db, PLANTED[3][1].format(**about(decisions[1])))
    assert found() == [("history_edited", decisions[1].position)]


@pytest.mark.parametrize(
    "statement",
    [
        f"ALTER TABLE {HISTORY} DROP COLUMN confidence",
        f"ALTER TABLE {HISTORY} RENAME TO kept; CREATE VIEW {HISTORY} AS TABLE governance.kept",
        f"ALTER TABLE {HISTORY} ENABLE ROW LEVEL SECURITY",
        f"DROP TABLE {SEALS}",
    ],
)
def test_an_altered_table_is_named(db, decisions, statement):
    tamper(db, statement)
    assert found() == [("table_altered", None)]
