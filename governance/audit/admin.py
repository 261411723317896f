from django.utils.translation import gettext_lazy as _

from governance.audit.views import as_of, event, history, ledger, origin, outside, trail  # noqa: F401
from governance.ui import navigation

navigation.add(navigation.Section.ASSURANCE, 10, _("Audit trail"), "audit", also=("history/",))
