from django.utils.translation import gettext_lazy as _

from governance.assurance import summary
from governance.assurance.views import coverage, findings, resolve  # noqa: F401
from governance.ui import navigation
from governance.ui.navigation import Section

navigation.add(Section.ASSURANCE, 20, _("Findings"), "findings", badge=lambda request: summary.total())
navigation.add(Section.ASSURANCE, 30, _("Coverage"), "coverage")
