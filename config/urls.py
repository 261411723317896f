from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path
from django.views.generic import RedirectView

from governance.accounts.urls import sign_in_patterns
from governance.api.urls import api_patterns
from governance.console.operations import metrics
from governance.console.views import health

# An app's pages come before the model admins' routes, whose object ids match any text.
admin_pages: list[URLPattern | URLResolver] = [
    path("", include("governance.console.urls")),
    path("", include("governance.api.urls")),
    path("", include("governance.assurance.urls")),
    path("", include("governance.explorer.urls")),
    path("", include("governance.identity.urls")),
    path("", include("governance.intake.urls")),
    path("", include("governance.topics.urls")),
    path("", include("governance.uploads.urls")),
    path("", include("governance.review.urls")),
    path("", include("governance.registry.urls")),
    path("", include("governance.accounts.urls")),
    path("", include("governance.council.urls")),
    path("", include("governance.audit.urls")),
    path("", include("governance.jobs.urls")),
    *admin.site.get_urls(),
]

urlpatterns: list[URLPattern | URLResolver] = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("admin/", (admin_pages, "admin", admin.site.name)),
    path("api/v1/", include(api_patterns)),
    path("accounts/", include(sign_in_patterns)),
    path("healthz", health.healthz, name="healthz"),
    path("metrics", metrics.metrics, name="metrics"),
]

handler400 = "governance.accounts.views.failures.bad_request"
handler403 = "governance.accounts.views.failures.forbidden"
handler404 = "governance.accounts.views.failures.not_found"
handler500 = "governance.accounts.views.failures.server_error"
