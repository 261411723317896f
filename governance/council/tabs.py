"""The tabs between the lists of requests, and between the policy pages."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

REQUEST_TABS = (
    tab(_("Open"), "requests"),
    tab(_("Closed"), "requests", show="closed"),
    tab(_("From other tools"), "requests", show="other"),
)
POLICY_TABS = (
    tab(_("Quorum"), "policies"),
    tab(_("Seats"), "seats"),
    tab(_("Risk levels"), "action_risks"),
    tab(_("Coverage rules"), "registry_coveragerule_changelist"),
)
