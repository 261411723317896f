from django.utils.translation import gettext_lazy as _

from governance.council.views import policies, queue, request  # noqa: F401
from governance.ui import navigation

navigation.add(navigation.Section.REVIEW, 20, _("Council requests"), "requests", badge=queue.badge)
navigation.add(navigation.Section.SETTINGS, 10, _("Policies"), "policies")
