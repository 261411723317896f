"""What must hold after a run. Each check gives its complaints, and passes if it has none."""

import json
from collections.abc import Callable
from dataclasses import asdict
from functools import partial

from benchmarks.soak.journal import ANSWERED, Answer, Journal, Operation
from benchmarks.soak.plan import AIMED
from benchmarks.soak.stage import Stage
from benchmarks.soak.statements import statement

OPERATIONS = """CREATE TEMPORARY TABLE operation AS SELECT * FROM jsonb_to_recordset(%s::jsonb)
                AS given (kind text, actor text, mark text, answer text, claims jsonb); ANALYZE operation"""
# Agents may still propose a topic that was just merged, and nobody has named the axes' owners.
NOT_DRIFT = {"deprecated_topic", "axis_without_owner"}


def completed(stage: Stage, journal: Journal) -> list[str]:
    """A run that did less than its plan proves less."""
    plan, done = stage.plan, {operation.kind for operation in journal.operations if operation.answer == Answer.DONE}
    merged = stage.database.run("SELECT count(*) FROM taxonomy WHERE replaced_by IS NOT NULL")[0]
    reopened = any(
        item.claims.get("decision") == "reopen" and item.answer == Answer.DONE for item in journal.operations
    )
    counts = {
        "operations": (journal.answered, plan.operations),
        "faults": (len(journal.faults), plan.faults),
        "merges": (merged, plan.merges),
    }
    return [
        *journal.failures,
        *(f"Only {got} of {wanted} {name}" for name, (got, wanted) in counts.items() if got < wanted),
        *([] if reopened else ["No reopening was acknowledged"]),
        *(
            f"No {kind} was acknowledged"
            for kind in ("decision", "batch", "undo", "proposal", "job")
            if kind not in done
        ),
    ]


def no_errors(stage: Stage, journal: Journal) -> list[str]:
    return [f"{done.mark}: {done.text}" for done in journal.operations if done.answer == Answer.ERROR]


def no_deadlocks(stage: Stage, journal: Journal) -> list[str]:
    """One that escaped would be answered with a 503, and so could hide in an outage."""
    lines = [*stage.log.read_text().splitlines(), *(done.text for done in journal.operations)]
    return [line[-300:] for line in lines if "deadlock detected" in line]


def recovery(stage: Stage, journal: Journal) -> list[str]:
    """Only what was under way during a fault may fail. A request sent any later gets its answer.

    A merge has its axis to itself, so meanwhile an agent may be told that the axis is busy.
    """

    def during(done: Operation, spans: list[tuple[float, float]]) -> bool:
        return any(done.started <= end and done.ended >= start for start, end in spans)

    faults = [(fault.started, fault.over) for fault in journal.faults]
    return [
        f"{done.mark} was {done.answer} outside any fault: {done.text}"
        for done in journal.operations
        if done.answer not in (*ANSWERED, Answer.ERROR)
        and not during(done, faults)
        and not (done.busy and during(done, journal.merges))
    ]


def hit_in_mid_flight(stage: Stage, journal: Journal) -> list[str]:
    aimed = [fault for fault in journal.faults if fault.kind in AIMED]
    return [f"{fault.kind}: the transaction was {fault.victim}" for fault in aimed if fault.victim != "aborted"]


def answer_times(stage: Stage, journal: Journal) -> list[str]:
    return [
        f"{done.mark} took {done.ended - done.started:.1f} seconds: {done.text}"
        for done in journal.requests_while_up()
        if done.ended - done.started > stage.plan.page_seconds
    ]


def host_migrations(stage: Stage, journal: Journal) -> list[str]:
    """The console gives way, so the host's migration is never a deadlock's victim."""
    migrations = [fault for fault in journal.faults if fault.kind == "migration"]
    return [f"A migration ended with {fault.victim}" for fault in migrations if fault.victim != "committed"]


def in_sql(name: str, stage: Stage, journal: Journal) -> list[str]:
    with stage.database.connect() as connection:
        connection.execute(OPERATIONS, [json.dumps([asdict(done) | {"text": ""} for done in journal.operations])])
        return [row[0] for row in connection.execute(statement(f"checks/{name}"))]


def scan(stage: Stage, journal: Journal) -> list[str]:
    process = stage.command("scan", "--json")
    printed, complaint = process.communicate()
    if process.returncode:
        return [complaint]
    found, at_start = json.loads(printed)["findings"], stage.credentials["findings"]
    return [f"{name}: {count}" for name, count in found.items() if count > at_start[name] and name not in NOT_DRIFT]


def audit_verify(stage: Stage, journal: Journal) -> list[str]:
    process = stage.command("audit_verify")
    complaint = process.communicate()[1]
    return [complaint] if process.returncode else []


IN_SQL = (
    *("acknowledged_decisions", "acknowledged_proposals", "whole_decisions", "whole_merges"),
    *("history", "tally", "single_value", "unapplied_requests", "jobs_once", "undos"),
)
CHECKS: dict[str, Callable[[Stage, Journal], list[str]]] = {
    **{check.__name__: check for check in (completed, no_errors, no_deadlocks, recovery, hit_in_mid_flight)},
    **{check.__name__: check for check in (answer_times, host_migrations)},
    **{name: partial(in_sql, name) for name in IN_SQL},
    **{check.__name__: check for check in (scan, audit_verify)},
}
