from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.assurance.services.scanning import ScanResult, scan
from governance.core.commands import ConsoleCommand


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Looks for drift and measures coverage. It changes no governed data, and is fit for a daily cron job."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help=_("print each detector's open count as JSON"))

    def handle(self, *args: Any, **options: Any) -> None:
        result = scan(
            actor=self.operator, progress=lambda step: self.progress(_("Scanning: %(step)s") % {"step": step})
        )
        if options["json"]:
            unavailable = {"unavailable": result.unavailable} if result.unavailable else {}
            unreported = {"unreported": result.unreported} if result.unreported else {}
            self.write_json({"findings": result.findings, **unavailable, **unreported})
        else:
            self._write_table(result)
        if result.failed:
            step = result.failed[0]
            raise CommandError(
                _("The scan ran without %(step)s. %(why)s") % {"step": step, "why": result.unavailable[step]}
            )

    def _write_table(self, result: ScanResult) -> None:
        self.progress("")
        width = max(map(len, result.findings))
        for name, count in result.findings.items():
            why = result.unavailable.get(name)
            note = "  " + _("Unavailable. %(why)s") % {"why": why} if why else ""
            self.stdout.write(f"{name:<{width}}  {count:>9,}{note}")
        for axis, why in result.unreported.items():
            self.stdout.write(
                _("The findings of %(axis)s are not reported as issues. %(why)s") % {"axis": axis, "why": why}
            )
        self.stdout.write(_("Open findings: %(count)s") % {"count": f"{sum(result.findings.values()):,}"})
