from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AssuranceConfig(AppConfig):
    name = "governance.assurance"

    def ready(self) -> None:
        from governance.assurance import detectors
        from governance.assurance.changes import PutBackLabels, RemoveHostLabels, RepairLabels
        from governance.assurance.jobs import PutBack, ResolveFindings, RunScan
        from governance.assurance.selectors import summary
        from governance.assurance.standard_detectors import STANDARD_DETECTORS
        from governance.council import kinds
        from governance.jobs import kinds as job_kinds
        from governance.ui import navigation

        for change in (RepairLabels, RemoveHostLabels, PutBackLabels):
            kinds.register(change)
        for detector in STANDARD_DETECTORS:
            detectors.register(detector)

        section = navigation.Section.ASSURANCE
        navigation.add(section, 20, _("Findings"), "findings", badge=lambda request: summary.read_open_total())
        navigation.add(section, 30, _("Coverage"), "coverage")
        navigation.add(section, 40, _("Proposer quality"), "quality", also=("samples/",))
        job_kinds.register(ResolveFindings)
        job_kinds.register(PutBack)
        job_kinds.register(RunScan)
