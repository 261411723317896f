from django.utils.translation import gettext_lazy as _

from governance.identity.views import aliases, enrichment, resolving, units  # noqa: F401
from governance.ui import navigation
from governance.ui.navigation import Section

navigation.add(Section.REGISTRY, 50, _("Addresses"), "identity_logicalunit_changelist", also=("addresses/",))
