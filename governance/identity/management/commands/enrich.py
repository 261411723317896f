import sys
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.identity.models import SourceState
from governance.identity.selectors import owners
from governance.identity.services.enrichment import BATCH_SIZE, Enrichment, enrich

COLUMNS = ("collection", "registered", "source", "enriched", "pending", "status", "empty_addresses", "unknown_owners")


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Fills each birth's owner, address and profile. It commits in batches, and resumes if it was stopped."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--refresh", action="store_true", help=_("also revisit births that are filled"))
        parser.add_argument("--keep-addresses", action="store_true", help=_("leave canonical_address as it is"))
        parser.add_argument("--batch-size", type=int, default=BATCH_SIZE, metavar="N", help=_("births per commit"))
        parser.add_argument("--json", action="store_true", help=_("print the report as JSON"))

    def handle(self, *args: Any, refresh: bool, batch_size: int, json: bool, **options: Any) -> None:
        keep = options["keep_addresses"]
        if not keep:
            self._warn_of_new_keys()
        report = enrich(
            actor=self.operator, refresh=refresh, keep_addresses=keep, batch_size=batch_size, progress=self.progress
        )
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

    def _warn_of_new_keys(self) -> None:
        """A person at a terminal is asked first. A script goes on."""
        if not owners.is_available() or not (warning := owners.address_warning()):
            return
        self.stderr.write(warning, style_func=self.style.WARNING)
        if sys.stdin.isatty() and self.stderr.isatty():
            self.stderr.write(_("Fill the addresses? Type yes to go on:") + " ", style_func=str, ending="")
            self.stderr.flush()
            if sys.stdin.readline().strip().lower() not in {"yes", "y", _("yes")}:
                raise Refusal(_("Nothing was changed."))

    def _print_warnings(self, report: Enrichment) -> None:
        for state in (state for state in SourceState if state != SourceState.READY):
            if names := [count.collection for count in report.collections if count.source == state]:
                self.stdout.write(f"{state.label}: {', '.join(names)}")
        if names := [count.collection for count in report.collections if not count.registered]:
            self.stdout.write(_("Not in collection_registry: %(names)s") % {"names": ", ".join(names)})
