from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "governance.api"

    def ready(self) -> None:
        from governance.api.changes import Consent
        from governance.council import kinds

        kinds.register(Consent)
