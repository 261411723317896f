from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class IdentityConfig(AppConfig):
    name = "governance.identity"

    def ready(self) -> None:
        from governance.identity.jobs import CountBirths
        from governance.jobs import kinds as job_kinds
        from governance.ui import navigation
        from governance.ui.navigation import Section

        navigation.add(Section.REGISTRY, 50, _("Addresses"), "identity_logicalunit_changelist", also=("addresses/",))
        job_kinds.register(CountBirths)
