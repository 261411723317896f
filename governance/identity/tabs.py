"""The tabs between the identity pages."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

TABS = (
    tab(_("Logical units"), "identity_logicalunit_changelist"),
    tab(_("Aliases"), "identity_alias_changelist"),
    tab(_("Resolve"), "resolve"),
    tab(_("Enrichment"), "enrichment"),
)
