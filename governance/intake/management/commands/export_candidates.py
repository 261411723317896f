from django.utils.translation import gettext_lazy

from governance.intake.management.exporting import ExportCommand
from governance.intake.selectors import exports
from governance.review.filters import AssignmentFilter


class Command(ExportCommand):
    help = gettext_lazy("Writes assignments, decided or not, as a file that import_candidates reads.")
    filters = AssignmentFilter
    export = exports.assignments
