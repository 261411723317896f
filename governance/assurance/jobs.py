"""A scan, and an action on many findings, as jobs."""

from dataclasses import asdict
from datetime import datetime

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.assurance import detectors
from governance.assurance.selectors import summary
from governance.assurance.selectors.plans import Action
from governance.assurance.services import resolving, scanning
from governance.core.roles import Capability
from governance.jobs.kinds import Json, Kind
from governance.jobs.work import Work
from governance.ui import links
from governance.ui.counts import Count


class RunScan(Kind):
    name = "scan"
    needs = Capability.PROPOSE
    daily = True
    shared = True

    def title(self, args: Json) -> str:
        return _("Scan for findings")

    def run(self, work: Work) -> None:
        steps = [*detectors.DETECTORS, scanning.COVERAGE]

        def progress(step: str) -> None:
            title = _("Coverage") if step == scanning.COVERAGE else detectors.named(step).title
            work.progress(steps.index(step), len(steps), title)

        work.report = asdict(scanning.scan(actor=work.actor, progress=progress))

    def summary(self, report: Json) -> str:
        if report["failed"]:
            return _("The scan ended, but these steps failed: %(steps)s.") % {"steps": ", ".join(report["failed"])}
        return _("The scan has finished. Open findings: %(count)s.") % {
            "count": Count(sum(report["findings"].values()))
        }

    def is_warning(self, report: Json) -> bool:
        return bool(report["failed"])

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        return _("See the findings"), reverse("admin:findings")

    def is_large(self, args: Json) -> bool:
        last = summary.last_scan()
        return bool(last and (last.finished_at - last.started_at).total_seconds() > settings.CONSOLE_QUICK_SECONDS)

    def is_due(self, since: datetime) -> bool:
        last = summary.last_scan()
        return last is None or last.started_at < since


class ResolveFindings(Kind):
    """`args` are those of `resolving.resolve`."""

    name = "resolve_findings"
    needs = Capability.DECIDE

    def title(self, args: Json) -> str:
        return _("%(action)s: %(count)s findings") % {
            "action": Action(args["action"]).label,
            "count": Count(len(args["ids"])),
        }

    def run(self, work: Work) -> None:
        action, ids, token, reason = (work.args[name] for name in ("action", "ids", "token", "reason"))
        done = resolving.resolve(actor=work.user, action=Action(action), ids=ids, token=token, reason=reason)
        work.report = asdict(done) | {"action": action}

    def summary(self, report: Json) -> str:
        texts = {
            Action.ACCEPT: _("Findings accepted: %(count)s."),
            Action.REOPEN: _("Findings reopened: %(count)s."),
            Action.ADOPT: _("Labels adopted as candidates: %(count)s. Another reviewer must decide them."),
            Action.RESTORE: _("Labels restored: %(count)s, under request %(code)s."),
            Action.REMOVE: _("Labels removed: %(count)s, under request %(code)s."),
        }
        waiting = _("Request %(code)s now waits for the council.")
        text = waiting if report["awaits_council"] else texts[Action(report["action"])]
        return text % {"count": Count(report["count"]), "code": report["request_code"]}

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        if report.get("awaits_council"):
            return _("Open the request"), links.url_of("request", report["request_code"])
        return _("See the findings"), reverse("admin:findings")


class PutBack(ResolveFindings):
    """`args` are those of `resolving.put_back`."""

    name = "put_back_labels"

    def title(self, args: Json) -> str:
        return _("Put back removed labels: %(count)s") % {"count": Count(args["seen"])}

    def run(self, work: Work) -> None:
        work.report = asdict(resolving.put_back(actor=work.user, **work.args)) | {"action": Action.RESTORE.value}
