"""A check of the ledger, and a large export of the trail, as jobs."""

from datetime import datetime

from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit.ledger import selectors, services
from governance.audit.selectors import downloads
from governance.files import FORMATS, copying
from governance.jobs.kinds import Json, Kind
from governance.jobs.work import Work
from governance.ui.counts import Count

MANY_ENTRIES = 5000


class CheckLedger(Kind):
    name = "ledger_check"
    # The check reads one snapshot, and stores its result afterwards.
    atomic = False
    daily = True
    daily_args = {"daily": True}
    shared = True

    def title(self, args: Json) -> str:
        return _("Check the ledger")

    def run(self, work: Work) -> None:
        total, _head = selectors.head()

        def progress(done: int) -> None:
            work.progress(done, max(total, done), _("Entries checked: %(count)s") % {"count": Count(done)})

        expected, daily = work.args.get("expect_head", ""), work.args.get("daily", False)
        check = services.verify(actor=work.actor, expect_head=expected, daily=daily, progress=progress)
        work.report = {"intact": check.intact, "entries": check.entries, "skipped": check.skipped, "head": check.head}

    def summary(self, report: Json) -> str:
        if not report["intact"]:
            return _("The ledger is not intact.")
        text = _("The ledger is intact. Entries: %(count)s. Head: %(head)s")
        if skipped := report.get("skipped", 0):
            text = _("The new entries are intact. Entries checked: %(count)s. Head: %(head)s")
        return text % {"count": Count(report["entries"] - skipped), "head": report["head"]}

    def is_warning(self, report: Json) -> bool:
        return not report["intact"]

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        return _("See the ledger"), reverse("admin:audit_ledger")

    def is_large(self, args: Json) -> bool:
        entries, _head = selectors.head()
        return entries > MANY_ENTRIES

    def is_due(self, since: datetime) -> bool:
        last = selectors.last_check()
        return last is None or last.at < since


class ExportTrail(Kind):
    """`args` hold the export's `query` string, the reader's time `zone`, and the `entry` if it is of only one."""

    name = "audit_export"
    atomic = False

    def title(self, args: Json) -> str:
        return _("Export the audit trail")

    def run(self, work: Work) -> None:
        def progress(rows: int) -> None:
            work.progress(rows, None, _("Rows written: %(count)s") % {"count": Count(rows)})

        with timezone.override(work.args["zone"]):
            export, format = downloads.chosen(QueryDict(work.args["query"]), work.args["entry"])
            written = copying.write(export, format, progress)
            work.attach(f"{export.name}.{format}", FORMATS[format], written.chunks)
        work.report = {"rows": written.rows}

    def summary(self, report: Json) -> str:
        return _("Rows exported: %(count)s.") % {"count": Count(report["rows"])}
