from governance.core.roles import Capability
from governance.ui.pages import page
from governance.uploads import views

urlpatterns = [
    page("import/errors/", views.error_report, "import_errors", get=None, post=Capability.PROPOSE),
]
