from governance.intake import exports
from governance.intake.management.exporting import ExportCommand


class Command(ExportCommand):
    help = "Writes the official labels, with their topics' names and the requests that approved them."
    filters = exports.LabelFilter
    export = exports.labels
