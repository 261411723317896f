from collections import Counter
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandParser
from django.db import connection
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.doctor import Level, examine
from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal

LABELS = {
    Level.ERROR: gettext_lazy("Error"),
    Level.WARNING: gettext_lazy("Warning"),
    Level.NOTICE: gettext_lazy("Notice"),
}


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Reports what would hinder the console on this database, each with its remedy. It writes nothing."
    )
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help=_("print the findings as JSON"))

    def handle(self, *args: Any, json: bool, **options: Any) -> None:
        findings, info = examine(), connection.connection.info
        database = {"name": info.dbname, "host": info.host, "port": info.port, "role": info.user}
        counts = Counter(finding.level for finding in findings)
        if json:
            self.write_json({"ok": not counts[Level.ERROR], "database": database, "findings": [*map(asdict, findings)]})
        else:
            self.stdout.write(_("Database %(name)s at %(host)s, port %(port)d, as %(role)s.") % database)
            for finding in findings:
                self.stdout.write(f"\n{LABELS[finding.level]}: {finding.subject}\n  {finding.problem}")
                self.stdout.write("  " + _("Remedy: %(remedy)s") % {"remedy": finding.remedy})
            totals = _("Errors: %(error)d. Warnings: %(warning)d. Notices: %(notice)d.")
            self.stdout.write("\n" + totals % {level.value: counts[level] for level in Level})
        if counts[Level.ERROR]:
            raise Refusal(_("The console cannot do its main job on this database until the errors are fixed."))
