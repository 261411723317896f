from django.utils.translation import gettext_lazy as _

TABS = (
    (_("Logical units"), "identity_logicalunit_changelist"),
    (_("Aliases"), "identity_alias_changelist"),
    (_("Resolve"), "resolve"),
    (_("Enrichment"), "enrichment"),
)
