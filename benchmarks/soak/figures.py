"""Sums up a run."""

import os
import platform
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from benchmarks.soak.journal import ANSWERED, Answer, Journal
from benchmarks.soak.stage import Stage

STORED = {
    "assignments": "governance.axis_assignment",
    "labels": "entity_labels",
    "requests": "approval_requests",
    "ledger_entries": "governance.audit_seal",
    "jobs_done": "governance.jobs_job WHERE state = 'done'",
    "jobs_restarted": "governance.jobs_job WHERE deaths > 0",
    "merges": "taxonomy WHERE replaced_by IS NOT NULL",
    "values_replaced": "governance.audit_event WHERE details -> 'replace' = 'true'",
}


def figures(stage: Stage, journal: Journal) -> dict[str, Any]:
    operations, value = journal.operations, lambda query, *params: stage.database.run(query, params or None)[0]
    answers: dict[str, Counter[str]] = defaultdict(Counter)
    for done in operations:
        answers[done.kind][done.answer] += 1
    decisions = [done for done in operations if done.kind in ("decision", "batch")]
    lost = [done.mark for done in decisions if done.answer not in ANSWERED]
    return {
        "plan": asdict(stage.plan),
        "machine": {"cores": os.cpu_count(), "platform": platform.platform(), "postgres": value("SHOW server_version")},
        "seconds": round(operations[-1].ended - operations[0].started),
        "answered": journal.answered,
        "answers": answers,
        "answer_seconds": _spread([done.ended - done.started for done in operations if done.answer in ANSWERED]),
        "request_seconds_while_up": _spread([done.ended - done.started for done in journal.requests_while_up()]),
        "told_busy": Counter(done.kind for done in operations if done.busy),
        "rows_decided": sum(done.claims["rows"] for done in decisions if done.answer == Answer.DONE),
        "decisions_without_an_answer": len(lost),
        "of_those_committed": value("SELECT count(*) FROM governance.audit_event WHERE reason = ANY (%s)", lost),
        "deadlocks_in_postgres": stage.postgres.log.read_text().count("deadlock detected"),
        "stored": {name: value(f"SELECT count(*) FROM {rows}") for name, rows in STORED.items()},
        "faults": {kind: _faults(journal, kind) for kind in sorted({fault.kind for fault in journal.faults})},
    }


def _faults(journal: Journal, kind: str) -> dict[str, Any]:
    faults = [fault for fault in journal.faults if fault.kind == kind]
    answers = [found for fault in faults if (found := journal.answers_after(fault))]
    return {
        "count": len(faults),
        "transactions_cut": sum(fault.victim == "aborted" for fault in faults),
        "down_seconds": _spread([fault.over - fault.started for fault in faults]),
        "first_answer_seconds": _spread([seconds[0] for seconds in answers]),
        "all_answered_seconds": _spread([seconds[-1] for seconds in answers]),
    }


def _spread(values: Sequence[float]) -> dict[str, float]:
    if not values:
        return {}
    ranked = sorted(values)
    found = {
        "median": statistics.median(ranked),
        "99th_percentile": ranked[len(ranked) * 99 // 100],
        "most": ranked[-1],
    }
    return {name: round(seconds, 2) for name, seconds in found.items()}
