"""Serves a plain ModelAdmin with Django's own views, within the rule of `permissions`."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.core.exceptions import ImproperlyConfigured
from django.db import InternalError
from django.db.models import Model
from django.http import HttpRequest
from django.urls import URLPattern, URLResolver
from django.utils.translation import gettext as _
from psycopg.errors import ReadOnlySqlTransaction

from governance.core import schema
from governance.core.errors import NotAllowed
from governance.core.roles import Capability
from governance.ui import pages, permissions


class ReadOnly:
    """Comes first among an admin's or an inline's bases, so that no override gives the writes back."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class GuardedAdmin(admin.ModelAdmin):
    """Comes first among a plain admin's bases."""

    def get_inlines(self, request: HttpRequest, obj: Any) -> list[Any]:
        return [_restricted(inline.model, inline) for inline in super().get_inlines(request, obj)]

    def get_urls(self) -> list[Any]:
        return list(guard_urls(self.admin_site, super().get_urls(), read_only=isinstance(self, ReadOnly)))


def adapt(model: type[Model], admin_class: type[admin.ModelAdmin]) -> type[admin.ModelAdmin]:
    bases = (GuardedAdmin,) if admin_class is admin.ModelAdmin else (GuardedAdmin, admin_class)
    return _restricted(model, _subclass(admin_class, bases))


def guard_urls(site: admin.AdminSite, urls: list[Any], *, read_only: bool) -> Iterator[URLPattern | URLResolver]:
    """Every view asks for a role, whether or not its author wrapped it in `admin_view`."""
    for url in urls:
        if isinstance(url, URLResolver):
            inner = list(guard_urls(site, url.url_patterns, read_only=read_only))
            yield URLResolver(url.pattern, inner, url.default_kwargs, url.app_name, url.namespace)
        else:
            view = _without_writes(url.callback) if read_only else url.callback
            guarded = pages.guarded(view, get=Capability.READ, post=Capability.READ)
            yield URLPattern(url.pattern, site.admin_view(guarded), url.default_args, url.name)


def _restricted(model: type[Model], admin_class: Any) -> Any:
    if permissions.holds_credentials(model):
        raise ImproperlyConfigured(f"{model._meta.label} holds credentials, so a plain ModelAdmin may not show it.")
    return _subclass(admin_class, (ReadOnly, admin_class)) if permissions.is_governed(model) else admin_class


def _subclass(original: type, bases: tuple[type, ...]) -> Any:
    return type(original.__name__, bases, {"__module__": original.__module__})


def _without_writes(view: Any) -> Any:
    """An action or an extra view can skip the permission methods, but not a read-only transaction."""

    def run(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            with schema.read_only():
                return view(request, *args, **kwargs)
        except InternalError as error:
            if not isinstance(error.__cause__, ReadOnlySqlTransaction):
                raise
            raise NotAllowed(_("This table changes only through the console's own pages.")) from error

    return run
