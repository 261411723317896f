"""The tabs between the pages on how good the proposers are."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

QUALITY_TABS = (
    tab(_("Calibration"), "quality"),
    tab(_("Samples"), "samples"),
)
