from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class CouncilConfig(AppConfig):
    name = "governance.council"

    def ready(self) -> None:
        import_module("governance.council.mail")
        autodiscover_modules("changes")
