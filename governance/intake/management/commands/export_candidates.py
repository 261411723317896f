from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.files.copying import Export
from governance.intake.management.exporting import ExportCommand
from governance.intake.selectors import exports
from governance.review.filters import AssignmentFilter


class Command(ExportCommand):
    help = gettext_lazy("Writes assignments, decided or not, as a file that import_candidates reads.")
    filters = AssignmentFilter

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        text = _("write each entity's text with its approved and rejected topics, as JSON Lines")
        parser.add_argument("--training", action="store_true", help=text)

    def export(self, filters: dict[str, Any], options: dict[str, Any]) -> Export:
        return exports.training(filters) if options["training"] else exports.assignments(filters)
