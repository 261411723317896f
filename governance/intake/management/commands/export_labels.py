from django.utils.translation import gettext_lazy

from governance.intake.management.exporting import ExportCommand
from governance.intake.selectors import exports


class Command(ExportCommand):
    help = gettext_lazy("Writes the official labels, with their topics' names and the requests that approved them.")
    filters = exports.LabelFilter
    export = exports.labels
