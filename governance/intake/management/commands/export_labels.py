from typing import Any

from django.utils.translation import gettext_lazy

from governance.files.copying import Export
from governance.intake.management.exporting import ExportCommand
from governance.intake.selectors import exports


class Command(ExportCommand):
    help = gettext_lazy("Writes the official labels, with their topics' names and the requests that approved them.")
    filters = exports.LabelFilter

    def export(self, filters: dict[str, Any], options: dict[str, Any]) -> Export:
        return exports.labels(filters)
