"""Reports open findings to the host's issue log. Call it inside a scan.

A new issue is a permanent birth. So each axis and detector has one issue for good, which is resolved and reopened.
The host keeps an issue's words, and finds a repeat by its title, so they are not translated.
"""

import json
from dataclasses import dataclass
from datetime import datetime

from django.conf import settings
from django.db.models import Count
from django.urls import reverse
from django.utils import translation

from governance.assurance import detectors
from governance.assurance.models import Finding, Issue
from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor
from governance.council.actions import HANDLER
from governance.registry.models import COLLECTION
from governance.registry.selectors import issue_types, usage
from governance.registry.selectors.issue_types import IssueType

OPEN, RESOLVED = "open", "resolved"
DEFAULT_SEVERITY = "warning"
# By position: the order of its arguments is known, and their names are not.
LOG = "SELECT public.fn_log_issue(%s, %s, %s, %s, %s, %s, %s, %s, %s)"


@dataclass(frozen=True)
class Tally:
    axis_code: str
    detector: str
    count: int

    @property
    def title(self) -> str:
        return f"Axis findings: {self.detector}"

    @property
    def link(self) -> str:
        query = {"axis": self.axis_code, "detector": self.detector, "state": Finding.State.OPEN.value}
        return settings.CONSOLE_URL.rstrip("/") + reverse("admin:assurance_finding_changelist", query=query)

    @property
    def description(self) -> str:
        with translation.override(settings.LANGUAGE_CODE):
            meaning = str(detectors.named(self.detector).meaning)
        return f"Open findings on axis {self.axis_code}: {self.count}. {meaning} {self.link}"


def report(actor: Actor, started: datetime, unreported: dict[str, str]) -> None:
    """`unreported` gains each axis that names an event type and cannot be reported on, and why."""
    types, reporting = issue_types.known(), {}
    for axis in usage.in_force().exclude(issue_path_ref="").order_by("pk"):
        if blocker := issue_types.reporting_blocker(axis, types):
            unreported[axis.pk] = blocker
        elif kind := issue_types.named_by(axis, types):
            reporting[axis.pk] = kind
    if issue_types.log_blocker():
        return
    known = {(row.entity_code, row.title): row for row in Issue.objects.filter(source=HANDLER).order_by("pk")}
    tallies = _tallies({*reporting, *(str(axis_code) for axis_code, _title in known)})
    with recording(actor, "issue.report", subject=issue_types.ISSUES, row_count=0):
        for key, tally in tallies.items():
            if tally.axis_code in reporting:
                _log(tally, reporting[tally.axis_code], known.get(key), started)
        for key, issue in known.items():
            if issue.status == OPEN and key not in tallies:
                host_writes.update(issue, status=RESOLVED)


def _tallies(axis_codes: set[str]) -> dict[tuple[str | None, str], Tally]:
    found = Finding.objects.filter(state=Finding.State.OPEN, axis_code__in=axis_codes)
    counted = found.values_list("axis_code", "detector").annotate(count=Count("pk")).order_by("axis_code", "detector")
    return {
        (tally.axis_code, tally.title): tally
        for tally in (Tally(str(axis), name, count) for axis, name, count in counted)
    }


def _log(tally: Tally, kind: IssueType, issue: Issue | None, started: datetime) -> None:
    """An issue that the host has archived stays so. One that exists keeps its type, which is part of its key."""
    if issue and issue.status not in {OPEN, RESOLVED}:
        return
    if issue:
        host_writes.update(issue, status=OPEN, description=tally.description)
    evidence = {"detector": tally.detector, "axis_code": tally.axis_code, "count": tally.count, "link": tally.link}
    severity, type_name = kind.severity or DEFAULT_SEVERITY, issue.issue_type if issue else kind.name
    about = [COLLECTION, tally.axis_code, type_name, json.dumps(evidence), f"scan {started.isoformat()}"]
    sql.execute(LOG, [HANDLER, severity, tally.title, tally.description, *about])
    if not issue:
        added = "SELECT * FROM public.system_issues WHERE (source, entity_code, title) = (%(by)s, %(axis)s, %(title)s)"
        host_writes.write(Issue, "+", added, {"by": HANDLER, "axis": tally.axis_code, "title": tally.title})
