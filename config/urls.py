from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from governance.console.operations import health, metrics

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("governance.api.urls")),
    path("accounts/", include("governance.accounts.urls")),
    path("healthz", health.healthz, name="healthz"),
    path("metrics", metrics.metrics, name="metrics"),
]

handler400 = "governance.accounts.views.failures.bad_request"
handler403 = "governance.accounts.views.failures.forbidden"
handler404 = "governance.accounts.views.failures.not_found"
handler500 = "governance.accounts.views.failures.server_error"
