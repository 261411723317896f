"""The tabs between the coverage pages, and between the lists of findings."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

COVERAGE_TABS = (
    tab(_("By axis"), "coverage"),
    tab(_("By collection"), "assurance_coverageverdict_changelist"),
)
FINDING_TABS = (
    tab(_("Detectors"), "findings"),
    tab(_("Open"), "assurance_finding_changelist", state="open"),
    tab(_("Accepted"), "assurance_finding_changelist", state="accepted"),
    tab(_("Closed"), "assurance_finding_changelist", state="closed"),
)
