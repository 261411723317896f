from django.utils.translation import gettext_lazy as _

from governance.review.models.assignment import Zone
from governance.review.selectors import tally
from governance.review.views import batch, lists, screen  # noqa: F401
from governance.ui import navigation
from governance.ui.navigation import Section

navigation.add(Section.REVIEW, 10, _("Candidates"), "review", badge=lambda request: tally.total(Zone.CANDIDATE))
navigation.add(Section.REVIEW, 30, _("Quarantine"), "quarantine", badge=lambda request: tally.total(Zone.QUARANTINE))
