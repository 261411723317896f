"""The admin site: the console's own lists, and any plain ModelAdmin that a developer registers."""

from typing import Any

from django.contrib import admin
from django.db.models.base import ModelBase
from django.http import HttpRequest
from django.urls import include, path
from django.utils.functional import SimpleLazyObject
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from governance.core.roles import Capability, can
from governance.ui import navigation
from governance.ui.lists import ConsoleAdmin
from governance.ui.plain_admin import adapt, guard_urls

SIGN_IN_ROUTES = {"login", "logout"}
# What Django's own pages link to or call.
PLAIN_ADMIN_ROUTES = {"app_list", "autocomplete", "jsi18n", "view_on_site"}
# These register admins of their own, which would edit people, roles and lockouts with no vote and no record,
# or list the queue's raw rows beside the page of jobs.
UNWANTED_ADMINS = ("django.contrib.auth.", "allauth.", "axes.", "django_tasks_db.")


class ConsoleSite(admin.AdminSite):
    site_header = _("Axis Console")
    site_title = _("Axis Console")
    index_title = _("Overview")
    site_url = None

    def has_permission(self, request: HttpRequest) -> bool:
        """Whether someone is signed in. Each page then asks for a capability, and says who can grant it."""
        return request.user.is_active

    def register(self, model_or_iterable: Any, admin_class: Any = None, **options: Any) -> None:
        admin_class = admin_class or admin.ModelAdmin
        if admin_class.__module__.startswith(UNWANTED_ADMINS):
            return
        for model in [model_or_iterable] if isinstance(model_or_iterable, ModelBase) else model_or_iterable:
            is_plain = not issubclass(admin_class, ConsoleAdmin) and not model._meta.abstract  # type: ignore[union-attr]
            super().register(model, adapt(model, admin_class) if is_plain else admin_class, **options)  # type: ignore[arg-type]

    def plain_admins(self) -> list[admin.ModelAdmin]:
        return [model_admin for model_admin in self._registry.values() if not isinstance(model_admin, ConsoleAdmin)]

    def get_urls(self) -> list[Any]:
        stock = {getattr(url, "name", None): url for url in super().get_urls()}
        urls = [stock[name] for name in sorted(SIGN_IN_ROUTES)]
        for model_admin in self._registry.values():
            if isinstance(model_admin, ConsoleAdmin):
                urls += model_admin.urls
            else:
                opts = model_admin.opts
                urls.insert(0, path(f"{opts.app_label}/{opts.model_name}/", include(model_admin.urls)))
        if self.plain_admins():
            urls += guard_urls(self, [stock[name] for name in sorted(PLAIN_ADMIN_ROUTES)], read_only=False)
        return urls

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """Only an app's own page lists models. Django would otherwise build the whole list for every page."""
        return super().get_app_list(request, app_label) if app_label else []

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        return super().each_context(request) | {
            "navigation": SimpleLazyObject(lambda: navigation.build(request, self._plain_entries(request))),
            "can": {capability.name.lower(): can(request.user, capability) for capability in Capability},
        }

    def _plain_entries(self, request: HttpRequest) -> list[navigation.Entry]:
        return [
            navigation.Entry(
                navigation.Section.MORE,
                0,
                capfirst(model_admin.opts.verbose_name_plural),
                f"{model_admin.opts.app_label}_{model_admin.opts.model_name}_changelist",
            )
            for model_admin in self.plain_admins()
            if model_admin.has_module_permission(request) and model_admin.has_view_or_change_permission(request)
        ]
