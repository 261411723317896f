"""Words the result of an undo, for a page and for a job."""

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.translation import gettext as _

from governance.review.selectors import acts
from governance.review.selectors.labels import kept_in_words
from governance.review.services.undoing import Undone


def summary(undone: Undone) -> str:
    if undone.act:
        said = _("Undone: %(act)s") % {"act": acts.in_words(undone.act)}
    else:
        said = _("Undone. Rows: %(rows)s") % {"rows": intcomma(undone.rows)}
    kept = [kept_in_words(undone.labels_kept)] if undone.labels_kept else []
    return " · ".join([said, *undone.request_codes, *kept])
