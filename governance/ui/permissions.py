"""Who may use a plain ModelAdmin, and on which tables. docs/extending.md states the rule."""

from typing import Any

from django.apps import apps
from django.contrib.auth.backends import BaseBackend
from django.db.models import Model

from governance.core.roles import Capability, can

# These packages' tables change only through the console's services.
GOVERNED_PACKAGES = ("governance.", "django.contrib.", "allauth.", "axes.")
# Whoever reads one of these could sign in, or act, as someone else.
CREDENTIAL_APPS = {"account", "mfa", "sessions", "socialaccount"}
CREDENTIAL_MODELS = {"accounts.cacheentry", "api.historicaltoken", "api.token", "auth.user"}


class AdminRoleBackend(BaseBackend):
    """The admin role holds every Django permission. The console's own pages ask for capabilities, never for these."""

    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        return can(user_obj, Capability.ADMINISTER)

    def has_module_perms(self, user_obj: Any, app_label: str) -> bool:
        return can(user_obj, Capability.ADMINISTER)


def is_governed(model: type[Model]) -> bool:
    """An unmanaged model's table is the host's."""
    return any(
        not other._meta.managed or f"{other._meta.app_config.name}.".startswith(GOVERNED_PACKAGES)
        for other in _models_sharing_a_table(model)
    )


def holds_credentials(model: type[Model]) -> bool:
    return any(
        other._meta.app_label in CREDENTIAL_APPS or other._meta.label_lower in CREDENTIAL_MODELS
        for other in _models_sharing_a_table(model)
    )


def _models_sharing_a_table(model: type[Model]) -> list[type[Model]]:
    """A proxy, a child model or a second model on a table is another way into that table."""
    tables = {_bare_table(own) for own in (model, *model._meta.get_parent_list())}
    return [other for other in apps.get_models(include_auto_created=True) if _bare_table(other) in tables]


def _bare_table(model: type[Model]) -> str:
    return model._meta.db_table.replace('"', "").rpartition(".")[2]
