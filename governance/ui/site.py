"""The admin site. It serves only the console's own pages, each of which changes state through a service."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

from governance.core.roles import Capability, can
from governance.ui import navigation
from governance.ui.lists import ConsoleAdmin

# The stock site's routes that stay. The rest list models, or edit them with no record.
KEPT_ROUTES = {"login", "logout"}


class ConsoleSite(admin.AdminSite):
    site_header = _("Axis Console")
    site_title = _("Axis Console")
    index_title = _("Overview")
    site_url = None

    def has_permission(self, request: HttpRequest) -> bool:
        """Whether someone is signed in. Each page then asks for a capability, and says who can grant it."""
        return request.user.is_active

    def register(self, model_or_iterable: Any, admin_class: Any = None, **options: Any) -> None:
        if admin_class and issubclass(admin_class, ConsoleAdmin):
            super().register(model_or_iterable, admin_class, **options)

    def get_urls(self) -> list[Any]:
        stock = [url for url in super().get_urls() if getattr(url, "name", None) in KEPT_ROUTES]
        lists = [url for model_admin in self._registry.values() for url in model_admin.urls]
        return [*stock, *lists]

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        return []

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        return super().each_context(request) | {
            "navigation": SimpleLazyObject(lambda: navigation.build(request)),
            "can": {capability.name.lower(): can(request.user, capability) for capability in Capability},
        }
