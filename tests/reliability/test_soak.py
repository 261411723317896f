"""The short soak passes every check, and every check notices the fault that it is there for."""

import copy
import json
from dataclasses import replace

from benchmarks.soak.checks import CHECKS
from benchmarks.soak.figures import figures
from benchmarks.soak.journal import Answer
from benchmarks.soak.plan import AIMED, SHORT
from benchmarks.soak.run import run
from benchmarks.soak.stage import staged

ASSIGNMENTS, HISTORY = "governance.axis_assignment", "governance.review_historicalassignment"
DAMAGE = [
    ("acknowledged_decisions", f"UPDATE {ASSIGNMENTS} SET zone = 'candidate' WHERE review_mode = 'single'"),
    ("acknowledged_decisions", "UPDATE governance.audit_event SET actor = 'admin' WHERE reason = %(batch)s"),
    ("acknowledged_decisions", "DELETE FROM apr_approvals WHERE rationale = %(vote)s"),
    ("acknowledged_proposals", f"DELETE FROM {HISTORY} WHERE entity_code = %(proposal)s || ':last'"),
    (
        "whole_decisions",
        f"DELETE FROM {HISTORY} WHERE history_id = "
        f"(SELECT max(history_id) FROM {HISTORY} WHERE history_change_reason = %(batch)s)",
    ),
    ("whole_decisions", "DELETE FROM apr_approvals WHERE rationale = %(batch)s"),
    ("undos", f"UPDATE {HISTORY} SET status = 'superseded' WHERE history_change_reason ~ '^Undone by'"),
    ("undos", "UPDATE governance.audit_event SET actor = 'admin' WHERE action = 'assignment.undo'"),
    ("whole_merges", "UPDATE taxonomy SET status = 'active'"),
    ("history", f"UPDATE {ASSIGNMENTS} SET revision = revision + 100 WHERE id = %(approved)s"),
    ("tally", "INSERT INTO governance.assignment_tally VALUES ('AX-ROLE', '', 'approved', 1)"),
    ("single_value", "INSERT INTO governance.single_value VALUES ('AX-ROLE', 'information_unit', 'none')"),
    ("unapplied_requests", "UPDATE approval_requests SET status = 'approved' WHERE status = 'applied'"),
    ("jobs_once", "UPDATE governance.jobs_job SET state = 'failed' WHERE kind = 'resolve_findings'"),
    ("scan", "DELETE FROM entity_labels WHERE id = (SELECT max(id) FROM entity_labels)"),
    ("audit_verify", "UPDATE governance.audit_event SET reason = 'Another' WHERE reason = %(batch)s"),
]


def acknowledged(journal, kind, **claims):
    done = (item for item in journal.operations if item.kind == kind and item.answer == Answer.DONE)
    return next(item for item in done if claims.items() <= item.claims.items())


def on_a_damaged_copy(stage, journal, statement):
    marks = {kind: acknowledged(journal, kind).mark for kind in ("batch", "vote", "proposal")}
    marks["approved"] = acknowledged(journal, "decision", decision="approve").claims["id"]
    damaged = copy.copy(stage)
    damaged.database = replace(stage.database, name="template1").create("damaged", template=stage.database.name)
    damaged.database.run(f"SET session_replication_role = replica; {statement}", marks)
    return damaged


def misreported(journal):
    """Journals of runs that went wrong, each with the check that must say so."""
    decision, before = acknowledged(journal, "decision"), journal.faults[0].started

    def adding(**changes):
        return replace(journal, operations=[*journal.operations, replace(decision, **changes)])

    yield "completed", replace(journal, faults=journal.faults[1:])
    yield "no_errors", adding(answer=Answer.ERROR)
    yield "no_deadlocks", adding(answer=Answer.UNAVAILABLE, text="The database reported an error: deadlock detected")
    yield "recovery", adding(answer=Answer.UNAVAILABLE, started=before - 2, ended=before - 1)
    yield "recovery", adding(answer=Answer.UNAVAILABLE, busy=True, started=0, ended=1)
    yield "hit_in_mid_flight", replace(journal, faults=[replace(item, victim="committed") for item in journal.faults])
    yield "host_migrations", replace(journal, faults=[replace(item, victim="aborted") for item in journal.faults])
    yield "answer_times", adding(started=before - 1000, ended=before - 1)
    yield "acknowledged_decisions", adding(mark="never stored")
    yield "acknowledged_decisions", adding(answer=Answer.REFUSED)


def test_a_short_soak_passes_checks_that_can_each_fail():
    with staged(SHORT) as stage:
        journal = run(stage)
        assert {name: found for name, check in CHECKS.items() if (found := check(stage, journal))} == {}
        report = json.loads(json.dumps(figures(stage, journal)))
        assert [report["faults"][kind]["transactions_cut"] for kind in AIMED] == [1] * len(AIMED)

        stage.stop_serving()
        stage.database.run("ALTER SYSTEM SET fsync = off")
        stage.database.run("SELECT pg_reload_conf()")
        for name, statement in DAMAGE:
            assert CHECKS[name](on_a_damaged_copy(stage, journal, statement), journal), statement
        for name, wrong in misreported(journal):
            assert CHECKS[name](stage, wrong), name
        assert {name for name, _fault in (*DAMAGE, *misreported(journal))} == set(CHECKS)
