from governance.core.roles import Capability
from governance.jobs import views
from governance.ui.pages import page

urlpatterns = [
    page("jobs/<int:id>/cancel/", views.cancel, "jobs_job_cancel", get=None, post=Capability.READ),
    page("jobs/<int:id>/file/", views.download, "jobs_job_file"),
]
