from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.intake.management.importing import ImportCommand
from governance.intake.services.candidates import Imported, import_candidates


class Command(ImportCommand):
    help = gettext_lazy("Proposes the rows of a file as candidates on one axis. With any bad row, nothing is written.")

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--axis", required=True, metavar="CODE", help=_("the code of an uncertain axis"))

    def run_import(self, options: dict[str, Any], **reading: Any) -> Imported:
        return import_candidates(axis_code=options["axis"], **reading)

    def summary(self, done: Imported) -> list[str]:
        counts = _("%(added)d added, %(quarantined)d quarantined, %(superseded)d superseded, %(unchanged)d unchanged.")
        lines = [counts % vars(done)]
        if done.resubmitted:
            lines.append(_("Back in the queue after a rejection: %(resubmitted)d.") % vars(done))
        if done.already_approved:
            lines.append(_("Already approved, and left alone: %(already_approved)d.") % vars(done))
        if done.quarantined:
            lines.append(_("A row goes to quarantine if it has no provenance, or if its entity is not born."))
        return lines + done.warnings
