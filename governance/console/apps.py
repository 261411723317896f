from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ConsoleConfig(AppConfig):
    name = "governance.console"

    def ready(self) -> None:
        from governance.ui import navigation

        navigation.add(navigation.Section.TOP, 0, _("Overview"), "index")
