"""The tabs between the import and export pages."""

from django.utils.translation import gettext_lazy as _

from governance.ui.tabs import tab

TABS = (
    tab(_("Import candidates"), "import"),
    tab(_("Import entities"), "import_entities"),
    tab(_("Export"), "export"),
)
