from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class JobsConfig(AppConfig):
    name = "governance.jobs"

    def ready(self) -> None:
        from governance.jobs import kinds
        from governance.jobs.jobs import CleanUp
        from governance.ui import navigation

        kinds.register(CleanUp)
        navigation.add(navigation.Section.SETTINGS, 5, _("Jobs"), "jobs_job_changelist")
