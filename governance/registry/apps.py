from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "governance.registry"

    def ready(self) -> None:
        from governance.council import kinds
        from governance.registry.changes import ActivateAxis, AmendAxis, AmendRule, DeprecateAxis, RetireAxis

        for change in (ActivateAxis, AmendAxis, DeprecateAxis, RetireAxis, AmendRule):
            kinds.register(change)
