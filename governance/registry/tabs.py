"""The tabs between the registry's lists."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

TABS = (
    tab(_("Axes"), "registry_axis_changelist"),
    tab(_("Coverage rules"), "registry_coveragerule_changelist"),
)
