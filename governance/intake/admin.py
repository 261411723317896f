from django.utils.translation import gettext_lazy as _

from governance.intake.views import downloads, upload  # noqa: F401
from governance.ui import navigation
from governance.ui.navigation import Section

navigation.add(Section.REVIEW, 40, _("Import"), "import", also=("export/",))
