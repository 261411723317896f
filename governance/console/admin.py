from django.utils.translation import gettext_lazy as _

from governance.console import overview  # noqa: F401
from governance.console.search import views as search_views  # noqa: F401
from governance.ui import navigation

navigation.add(navigation.Section.TOP, 0, _("Overview"), "index")
