from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.identity.models import SourceState
from governance.identity.services.enrichment import BATCH_SIZE, Enrichment, enrich

COLUMNS = ("collection", "registered", "source", "enriched", "pending")


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Fills each birth's owner, address and profile. It commits in batches, and resumes if it was stopped."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--refresh", action="store_true", help=_("also revisit births that are filled"))
        parser.add_argument("--batch-size", type=int, default=BATCH_SIZE, metavar="N", help=_("births per commit"))
        parser.add_argument("--json", action="store_true", help=_("print the report as JSON"))

    def handle(self, *args: Any, refresh: bool, batch_size: int, json: bool, **options: Any) -> None:
        report = enrich(actor=self.operator, refresh=refresh, batch_size=batch_size, progress=self.progress)
        totals = {
            "visited": report.visited,
            "changed": report.changed,
            "pending": sum(count.pending for count in report.collections),
        }
        if json:
            collections = [{name: getattr(count, name) for name in COLUMNS} for count in report.collections]
            self.write_json(totals | {"resumed": report.resumed, "collections": collections})
            return
        self.progress("")
        self._print_warnings(report)
        if report.resumed:
            self.stdout.write(_("Resumed an unfinished run."))
        self.stdout.write(_("Births visited: %(visited)d. Changed: %(changed)d. Still pending: %(pending)d.") % totals)

    def _print_warnings(self, report: Enrichment) -> None:
        for state in (state for state in SourceState if state != SourceState.READY):
            if names := [count.collection for count in report.collections if count.source == state]:
                self.stdout.write(f"{state.label}: {', '.join(names)}")
        if names := [count.collection for count in report.collections if not count.registered]:
            self.stdout.write(_("Not in collection_registry: %(names)s") % {"names": ", ".join(names)})
