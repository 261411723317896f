from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class IntakeConfig(AppConfig):
    name = "governance.intake"

    def ready(self) -> None:
        from governance.intake import jobs
        from governance.intake.services.fold_in import follow
        from governance.jobs import kinds
        from governance.topics.signals import topics_activated
        from governance.ui import navigation

        kinds.register(jobs.ImportCandidates)
        kinds.register(jobs.ImportEntities)
        kinds.register(jobs.MakeExport)
        navigation.add(navigation.Section.REVIEW, 40, _("Import"), "import", also=("export/",))
        topics_activated.connect(follow)
