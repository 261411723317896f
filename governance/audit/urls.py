from governance.audit.views import as_of, event, export, history, ledger, origin, outside, trail
from governance.core.roles import Capability
from governance.ui.pages import page

urlpatterns = [
    page("audit/as-of/", as_of.page, "audit_as_of"),
    page("audit/<int:pk>/", event.event, "audit_event"),
    page("audit/<int:pk>/export/", export.export, "audit_event_export", post=Capability.READ),
    page("history/<str:model>/<path:pk>/", history.history, "history"),
    page("audit/ledger/", ledger.ledger, "audit_ledger", post=Capability.READ),
    page("audit/label/<int:pk>/", origin.label_origin, "label_origin"),
    page("audit/host-requests/", outside.requests, "audit_host_requests"),
    page("audit/host-votes/", outside.votes, "audit_host_votes"),
    page("audit/", trail.trail, "audit"),
    page("audit/export/", export.export, "audit_export", post=Capability.READ),
]
