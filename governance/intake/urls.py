from governance.core.roles import Capability
from governance.intake.views import downloads, upload
from governance.ui.pages import page

urlpatterns = [
    page("export/", downloads.choose, "export"),
    page("export/assignments/", downloads.assignments, "export_assignments", post=Capability.READ),
    page("export/labels/", downloads.labels, "export_labels", post=Capability.READ),
    page("export/training/", downloads.training, "export_training", post=Capability.READ),
    page("import/", upload.CandidatesPage.view, "import", post=Capability.PROPOSE),
    page("import/entities/", upload.EntitiesPage.view, "import_entities", post=Capability.ADMINISTER),
]
