"""Runs every detector and measures coverage. A scan writes only findings, verdicts and the host's issues."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from django.db import DatabaseError, connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.assurance.detectors import DETECTORS, SUBJECT, Detector
from governance.assurance.models import DetectorState, Scan
from governance.assurance.selectors import coverage
from governance.assurance.services import issues
from governance.core import failures, locks, sql
from governance.core.actors import Actor, name_of
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service

COVERAGE = "coverage"
ISSUES = "issues"
BLOCK_SIZE = 500


@dataclass
class ScanResult:
    """`findings` has every detector's open count. `unavailable` says why a step did not run.

    The steps in `failed` broke; the other unavailable ones need something that this host lacks.
    `unreported` says, by axis, why findings did not go to the issue type that it names.
    """

    findings: dict[str, int] = field(default_factory=dict)
    unavailable: dict[str, str] = field(default_factory=dict)
    failed: list[str] = field(default_factory=list)
    unreported: dict[str, str] = field(default_factory=dict)


@service
def scan(*, actor: Actor, progress: Callable[[str], None] = lambda step: None) -> ScanResult:
    """Refuses while another scan runs. A detector that cannot run leaves its findings as they were."""
    require(actor, Capability.PROPOSE)
    if not locks.try_lock(Lock.SCAN):
        raise Refusal(_("Another scan is running. Its results will appear when it ends."))
    started, result = timezone.now(), ScanResult()
    sql.execute(sql.load("assurance/scan/settings"))
    ran_at = dict(DetectorState.objects.values_list("name", "ran_at"))
    for name, detector in DETECTORS.items():
        progress(name)
        if missing := detector.missing_columns():
            result.unavailable[name] = _("The database lacks %(names)s, or the console may not read it.") % {
                "names": ", ".join(missing)
            }
        elif _attempt(name, partial(_detect, detector, started, ran_at.get(name)), result):
            ran_at[name] = started
    progress(COVERAGE)
    _attempt(COVERAGE, partial(_measure_coverage, started), result)
    _attempt(ISSUES, partial(issues.report, actor, started, result.unreported), result)
    _store_states(ran_at, result)
    Scan.objects.create(
        started_at=started,
        finished_at=timezone.now(),
        actor=name_of(actor),
        coverage_failure=result.unavailable.get(COVERAGE, ""),
    )
    return result


def _attempt(name: str, step: Callable[[], None], result: ScanResult) -> bool:
    try:
        with transaction.atomic():
            step()
    except DatabaseError as error:
        if failures.is_lock_wait(error) or failures.is_conflict(error) or connection.needs_rollback:
            raise
        result.unavailable[name] = _("It failed: %(cause)s") % {"cause": str(error).strip().partition("\n")[0]}
        result.failed.append(name)
        return False
    return True


def _detect(detector: Detector, now: datetime, previous: datetime | None) -> None:
    with connection.cursor() as cursor:
        cursor.execute(sql.compose("SELECT * FROM (\n{detector}\n) d LIMIT 0", detector=detector.statement))
        given = [column.name for column in cursor.description]
    details = {f"detail_{index}": name for index, name in enumerate(given) if name not in {"key", *SUBJECT}}
    pairs = ", ".join(f"%({slot})s::text, {sql.identifier('d', name)}" for slot, name in details.items())
    compare = sql.load(
        "assurance/scan/compare",
        detector=sql.verbatim(detector.statement),
        subject=", ".join(f"{name if name in given else 'NULL'}::{kind} AS {name}" for name, kind in SUBJECT.items()),
        details=f"jsonb_strip_nulls(jsonb_build_object({pairs}))" if details else "NULL::jsonb",
    )
    params = {"detector": detector.name, "now": now, "previous": previous, **details}
    sql.execute(compare, params)
    sql.execute(sql.load("assurance/scan/store"), params)


def _measure_coverage(now: datetime) -> None:
    """Replaces every verdict."""
    rules = coverage.rulesets()
    params = {
        "axes": list(rules),
        "hashes": [rule.hash for rule in rules.values()],
        "requirements": [json.dumps(rule.requirements) for rule in rules.values()],
        "block_size": BLOCK_SIZE,
        "now": now,
    }
    sql.execute(sql.load("assurance/coverage/store"), params)


def _store_states(ran_at: dict[str, datetime | None], result: ScanResult) -> None:
    states = [
        DetectorState(name=name, ran_at=ran_at.get(name), unavailable=result.unavailable.get(name, ""))
        for name in sorted(DETECTORS)
    ]
    DetectorState.objects.bulk_create(
        states, update_conflicts=True, unique_fields=["name"], update_fields=["ran_at", "unavailable"]
    )
    sql.execute(sql.load("assurance/scan/recount"))
    counts = dict(DetectorState.objects.values_list("name", "open"))
    result.findings = {name: counts[name] for name in DETECTORS}
