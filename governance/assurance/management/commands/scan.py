from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.assurance.services.scanning import Report, scan
from governance.core.commands import ConsoleCommand


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Looks for drift and measures coverage. It changes no governed data, and is fit for a daily cron job."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help=_("print each detector's open count as JSON"))

    def handle(self, *args: Any, **options: Any) -> None:
        report = scan(
            actor=self.operator, progress=lambda step: self.progress(_("Scanning: %(step)s") % {"step": step})
        )
        if options["json"]:
            unavailable = {"unavailable": report.unavailable} if report.unavailable else {}
            self.write_json({"findings": report.findings, **unavailable})
        else:
            self._write_table(report)
        if report.failed:
            step = report.failed[0]
            raise CommandError(
                _("The scan ran without %(step)s. %(why)s") % {"step": step, "why": report.unavailable[step]}
            )

    def _write_table(self, report: Report) -> None:
        self.progress("")
        width = max(map(len, report.findings))
        for name, count in report.findings.items():
            why = report.unavailable.get(name)
            note = "  " + _("Unavailable. %(why)s") % {"why": why} if why else ""
            self.stdout.write(f"{name:<{width}}  {count:>9,}{note}")
        self.stdout.write(_("Open findings: %(count)s") % {"count": f"{sum(report.findings.values()):,}"})
