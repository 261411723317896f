from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CouncilConfig(AppConfig):
    name = "governance.council"

    def ready(self) -> None:
        from governance.council import kinds
        from governance.council.changes.policy import EditPolicy
        from governance.council.changes.removal import EditRemovalPolicy
        from governance.council.changes.risk import AcceptRisk
        from governance.council.changes.seat import EndSeat, GiveSeat
        from governance.council.jobs import ActOnRequest, ExpireRequests
        from governance.council.views import queue
        from governance.jobs import kinds as job_kinds
        from governance.ui import navigation

        for change in (EditPolicy, EditRemovalPolicy, AcceptRisk, GiveSeat, EndSeat):
            kinds.register(change)
        navigation.add(navigation.Section.REVIEW, 20, _("Council requests"), "requests", badge=queue.badge)
        navigation.add(navigation.Section.SETTINGS, 10, _("Policies"), "policies")
        job_kinds.register(ActOnRequest)
        job_kinds.register(ExpireRequests)
