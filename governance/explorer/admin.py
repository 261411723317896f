from django.utils.translation import gettext_lazy as _

from governance.explorer import views  # noqa: F401
from governance.explorer.entity import views as entity_views  # noqa: F401
from governance.ui import navigation

navigation.add(navigation.Section.REGISTRY, 30, _("Explorer"), "explore", also=("explorer/",))
