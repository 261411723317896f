from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AuditConfig(AppConfig):
    name = "governance.audit"

    def ready(self) -> None:
        from governance.audit.jobs import CheckLedger, ExportTrail
        from governance.jobs import kinds as job_kinds
        from governance.ui import navigation

        navigation.add(navigation.Section.ASSURANCE, 10, _("Audit trail"), "audit", also=("history/",))
        job_kinds.register(CheckLedger)
        job_kinds.register(ExportTrail)
