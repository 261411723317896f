from governance.core.roles import Capability
from governance.intake.views import downloads, upload
from governance.ui.pages import page

urlpatterns = [
    page("export/", downloads.choose, "export"),
    page("export/assignments/", downloads.assignments, "export_assignments"),
    page("export/labels/", downloads.labels, "export_labels"),
    page("import/", upload.CandidatesPage.view, "import", post=Capability.PROPOSE),
    page("import/entities/", upload.EntitiesPage.view, "import_entities", post=Capability.ADMINISTER),
]
