from django.apps import AppConfig
from django.urls import register_converter
from django.utils.translation import gettext_lazy as _


class ExplorerConfig(AppConfig):
    name = "governance.explorer"

    def ready(self) -> None:
        from governance.explorer.converters import EntityCode
        from governance.ui import navigation
        from governance.ui.navigation import Section

        register_converter(EntityCode, "entity_code")
        navigation.add(Section.REGISTRY, 30, _("Explorer"), "explore", also=("explorer/",))
        navigation.add(Section.REGISTRY, 40, _("Entities"), "host_birth_changelist", also=("host/", "documents/"))
