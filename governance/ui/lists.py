"""The base admin class: a list that pages by key and filters with django-filter, and a page per row.

It is read-only. A change is a page in `urls.py` whose form calls a service.
"""

from collections.abc import Sequence
from typing import Any, ClassVar

from django.contrib import admin
from django.contrib.admin.utils import label_for_field, lookup_field
from django.core.exceptions import ValidationError
from django.db import DataError
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.text import capfirst

from governance.core.roles import Capability, can
from governance.ui import pages
from governance.ui.content import content
from governance.ui.counts import Count, bounded_count
from governance.ui.filters import ConsoleFilterSet
from governance.ui.paging import PAGE_SIZE, paginate


class ConsoleAdmin(admin.ModelAdmin):
    """Served at `/admin/<route>/`, under the admin's usual URL names.

    `list_display` and `fields` take field names and admin methods, as usual. The first column
    links to the row's page, unless `list_display_links` is None.
    """

    route: ClassVar[str]
    needs: ClassVar[Capability] = Capability.READ
    filterset_class: ClassVar[type[ConsoleFilterSet]] = ConsoleFilterSet
    keyset: ClassVar[Sequence[str]] = ("-pk",)
    empty_text: ClassVar[Any] = ""
    list_per_page = PAGE_SIZE
    change_list_template = "ui/list.html"
    change_form_template = "ui/detail.html"

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return can(request.user, self.needs)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_urls(self) -> list[Any]:
        views = {"changelist": ("", self.changelist_view), "change": ("<path:object_id>/", self.change_view)}
        return [
            path(
                f"{self.route}/{tail}",
                self.admin_site.admin_view(pages.guarded(view, get=self.needs, post=None)),  # type: ignore[arg-type]
                name=self.url_name(name),
            )
            for name, (tail, view) in views.items()
        ]

    def url_name(self, view: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{view}"

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        context = self.list_context(request) | (extra_context or {})
        return pages.render(request, str(self.change_list_template), context)

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        queryset = self.get_queryset(request) if queryset is None else queryset
        filters = self.filterset_class(request.GET, queryset, request=request)
        page = paginate(request, filters.qs, self.get_keyset(filters), self.list_per_page)
        self.prepare_rows(request, page.rows)
        names = list(self.get_list_display(request))
        whole = not (page.next or page.first)
        return {
            "title": capfirst(self.opts.verbose_name_plural),
            "filters": filters,
            "page": page,
            "count": Count(len(page.rows)) if whole else self.count(filters),
            "headings": [self.heading(name) for name in names],
            "table": [{"row": row, "cells": self._cells(row, names)} for row in page.rows],
            "empty_text": self.empty_text,
        }

    def get_keyset(self, filters: ConsoleFilterSet) -> Sequence[str]:
        return self.keyset

    def count(self, filters: ConsoleFilterSet) -> Count:
        return bounded_count(filters.qs)

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        """Attaches what the columns need, with a number of queries that does not grow with the rows."""

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        context = self.detail_context(request, self.find(request, object_id)) | (extra_context or {})
        return pages.render(request, str(self.change_form_template), context)

    def find(self, request: HttpRequest, object_id: str) -> Any:
        try:
            return self.get_queryset(request).get(pk=object_id)
        except (self.model.DoesNotExist, ValidationError, ValueError, DataError):
            raise Http404 from None

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        self.prepare_rows(request, [row])
        names: Any = self.fields or [field.name for field in self.opts.fields]
        list_url = reverse(f"admin:{self.url_name('changelist')}")
        return {
            "title": str(row),
            "row": row,
            "crumbs": [(capfirst(self.opts.verbose_name_plural), list_url)],
            "facts": [(self.heading(name), self.shown(row, name)) for name in names],
        }

    def heading(self, name: Any) -> str:
        return capfirst(str(label_for_field(name, self.model, self)))

    def shown(self, row: Any, name: Any) -> str:
        field, _attribute, value = lookup_field(name, row, self)
        return content(dict(field.flatchoices).get(value, value) if field and field.choices else value)

    def _cells(self, row: Any, names: list[Any]) -> list[str]:
        cells = [self.shown(row, name) for name in names]
        if self.list_display_links is not None:
            url = reverse(f"admin:{self.url_name('change')}", args=[row.pk])
            cells[0] = format_html('<a href="{}">{}</a>', url, cells[0])
        return cells
