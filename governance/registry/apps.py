from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class RegistryConfig(AppConfig):
    name = "governance.registry"

    def ready(self) -> None:
        from governance.council import kinds
        from governance.registry import changes
        from governance.ui import navigation

        for change in (
            changes.ActivateAxis,
            changes.AmendAxis,
            changes.DeprecateAxis,
            changes.RetireAxis,
            changes.AmendRule,
        ):
            kinds.register(change)
        navigation.add(
            navigation.Section.REGISTRY, 10, _("Axes"), "registry_axis_changelist", also=("axis/", "coverage-rule")
        )
