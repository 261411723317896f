"""The tabs between the lists of assignments, and between the pages on how good the proposers are."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import Tab, Tabs, tab

QUALITY_TABS = (
    tab(_("Calibration"), "quality"),
    tab(_("Samples"), "samples"),
)


def zone_tabs(zone: str | None, rest: str) -> Tabs:
    """`rest` is the part of the list's query that every tab keeps."""
    return (
        Tab(_("Candidates"), f"?zone=candidate&status=active&{rest}", current=zone == "candidate"),
        Tab(_("Approved"), f"?zone=approved&status=active&{rest}", current=zone == "approved"),
        Tab(_("All"), f"?{rest}", current=not zone),
    )
