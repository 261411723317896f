"""How many rows one decision may cover."""

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.translation import gettext as _

from governance.core.errors import Refusal

LARGEST_BATCH = 50_000
SHEET_SIZE = 20
# A larger preview or undo is a job.
MOST_PREVIEWED_AT_ONCE = 20_000
MOST_UNDONE_AT_ONCE = 5_000


def check_batch_size(count: int) -> None:
    if count > LARGEST_BATCH:
        raise Refusal(_("A batch holds at most %(most)s rows. Narrow the filter.") % {"most": intcomma(LARGEST_BATCH)})
