from django.utils.translation import gettext_lazy as _

from governance.assurance.selectors import summary
from governance.assurance.views import (
    coverage,  # noqa: F401
    findings,  # noqa: F401
    quality,  # noqa: F401
    resolve,  # noqa: F401
)
from governance.ui import navigation
from governance.ui.navigation import Section

navigation.add(Section.ASSURANCE, 20, _("Findings"), "findings", badge=lambda request: summary.total())
navigation.add(Section.ASSURANCE, 30, _("Coverage"), "coverage")
navigation.add(Section.ASSURANCE, 40, _("Proposer quality"), "quality", also=("samples/",))
