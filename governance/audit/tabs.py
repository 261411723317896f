"""The tabs between the audit pages."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

TABS = (
    tab(_("Timeline"), "audit"),
    tab(_("As of"), "audit_as_of"),
    tab(_("Outside requests"), "audit_host_requests"),
    tab(_("Outside votes"), "audit_host_votes"),
    tab(_("Ledger"), "audit_ledger"),
)
