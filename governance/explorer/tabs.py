"""The tabs between the explorer's pages."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

TABS = (
    tab(_("Browse"), "explore"),
    tab(_("Sources"), "explorer_sources"),
    tab(_("Limits"), "explorer_settings"),
)
