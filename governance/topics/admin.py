from django.utils.translation import gettext_lazy as _

from governance.topics import views  # noqa: F401
from governance.ui import navigation

navigation.add(navigation.Section.REGISTRY, 20, _("Topics"), "topics")
