from django.apps import AppConfig
from django.core import checks
from django.utils.translation import gettext_lazy as _


class ConsoleConfig(AppConfig):
    name = "governance.console"

    def ready(self) -> None:
        from governance.console.checks import table_names
        from governance.console.selectors.search.pickers import PICKERS
        from governance.ui import navigation, pickers

        navigation.add(navigation.Section.TOP, 0, _("Overview"), "index")
        for kind, picker in PICKERS.items():
            pickers.register(kind, picker)
        checks.register(table_names, checks.Tags.models)
