from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class IdentityConfig(AppConfig):
    name = "governance.identity"

    def ready(self) -> None:
        from governance.ui import navigation
        from governance.ui.navigation import Section

        navigation.add(Section.REGISTRY, 50, _("Addresses"), "identity_logicalunit_changelist", also=("addresses/",))
