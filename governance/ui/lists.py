"""The base admin class: a list that pages by key and filters with django-filter, and a page per row.

It saves nothing itself. A change is an action, or a page in `urls.py`, that calls a service.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, ClassVar

from django.conf import settings
from django.contrib import admin
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.contrib.admin.utils import label_for_field, lookup_field
from django.core.exceptions import ValidationError
from django.db import DataError
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.module_loading import import_string
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.roles import Capability, can, role_blocker
from governance.ui import pages
from governance.ui.content import content
from governance.ui.counts import Count, bounded_count
from governance.ui.filters import ConsoleFilterSet
from governance.ui.markup import fill
from governance.ui.paging import PAGE_SIZE, paginate
from governance.ui.tabs import Tabs


class ConsoleAdmin(admin.ModelAdmin):
    """Served at `/admin/<route>/`, under the admin's usual URL names.

    `list_display` and `fields` take field names and admin methods, as usual. The first column
    links to the row's page, unless `list_display_links` is None. `actions` are Django's too, and whoever
    runs one must hold `actions_need`.
    """

    route: ClassVar[str]
    needs: ClassVar[Capability] = Capability.READ
    actions_need: ClassVar[Capability] = Capability.ADMINISTER
    action_help: ClassVar[Any] = ""
    filterset_class: ClassVar[type[ConsoleFilterSet]] = ConsoleFilterSet
    keyset: ClassVar[Sequence[str]] = ("-pk",)
    empty_text: ClassVar[Any] = ""
    tabs: ClassVar[Tabs] = ()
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
        urls = [self._route("", self.changelist_view, "changelist", post=self.actions_need if self.actions else None)]
        # Before the row's page, whose object id matches any text.
        if hasattr(self.opts, "simple_history_manager_attribute"):
            urls.append(self._route("<path:object_id>/history/", self.history_view, "history"))
        return [*urls, self._route("<path:object_id>/", self.change_view, "change")]

    def _route(self, tail: str, view: Any, name: str, post: Capability | None = None) -> URLPattern:
        guarded = pages.guarded(view, get=self.needs, post=post)
        return path(f"{self.route}/{tail}", self.admin_site.admin_view(guarded), name=self.url_name(name))

    def url_name(self, view: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{view}"

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        if request.method == "POST":
            with pages.refusals_shown(request):
                if response := self.run_action(request):
                    return response
            return redirect(request.get_full_path())
        context = self.list_context(request) | (extra_context or {})
        return pages.render(request, str(self.change_list_template), context)

    def run_action(self, request: HttpRequest) -> Any:
        """Django's `response_action`, for a list that has no ChangeList."""
        action = self.get_actions(request).get(request.POST.get("action", ""))
        if action is None:
            raise Refusal(_("Choose one of this list's actions."))
        function, _name, _description = action
        return function(self, request, self._chosen_rows(request))

    def _chosen_rows(self, request: HttpRequest) -> QuerySet[Any]:
        rows = self.get_queryset(request)
        if request.POST.get("select_across") in ("1", "True"):
            return self.filterset_class(request.GET, rows, request=request).checked().qs
        if not (ticked := request.POST.getlist(ACTION_CHECKBOX_NAME)):
            raise Refusal(_("Tick some rows first, or choose all that match."))
        try:
            return rows.filter(pk__in=ticked)
        except (ValidationError, ValueError):
            raise Refusal(_("The ticked rows are not rows of this list.")) from None

    def offered_actions(self, request: HttpRequest, filters: ConsoleFilterSet) -> list[tuple[str, str]]:
        """The names and labels of the buttons above the list."""
        return list(self.get_action_choices(request, default_choices=[])) if self.actions else []

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        queryset = self.get_queryset(request) if queryset is None else queryset
        filters = self.filterset_class(request.GET, queryset, request=request)
        page = paginate(request, filters.qs, self.get_keyset(filters), self.list_per_page, self.get_leading(filters))
        self.prepare_rows(request, page.rows)
        names = list(self.get_list_display(request))
        whole = not (page.next or page.first)
        return {
            "title": capfirst(self.opts.verbose_name_plural),
            "tabs": self.tabs,
            "filters": filters,
            "page": page,
            "count": Count(len(page.rows)) if whole else self.count(filters),
            "headings": [self.heading(name) for name in names],
            "table": [{"row": row, "tick": self._tick(row), "cells": self._cells(row, names)} for row in page.rows],
            "empty_text": self.empty_text,
            "admin_actions": self.offered_actions(request, filters),
            "action_help": self.action_help,
            "action_blocker": "" if can(request.user, self.actions_need) else role_blocker(self.actions_need),
        }

    def get_keyset(self, filters: ConsoleFilterSet) -> Sequence[str]:
        return self.keyset

    def get_leading(self, filters: ConsoleFilterSet) -> Q | None:
        """A condition on the rows that come first, whatever their key."""
        return None

    def count(self, filters: ConsoleFilterSet) -> Count:
        return bounded_count(filters.qs)

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        """Attaches what the columns need, with a number of queries that does not grow with the rows."""

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        context = self.detail_context(request, self.find(request, object_id)) | (extra_context or {})
        return pages.render(request, str(self.change_form_template), context)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        """The audit trail's page for this row. That package is above this one, so a setting names the view."""
        return import_string(settings.CONSOLE_HISTORY_VIEW)(request, self.opts.label_lower, object_id)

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
        if name in self._column_methods:
            return content(getattr(self, name)(row))
        field, _attribute, value = lookup_field(name, row, self)
        return content(dict(field.flatchoices).get(value, value) if field and field.choices else value)

    @cached_property
    def _column_methods(self) -> set[str]:
        """The columns that `lookup_field` would find on this admin, once it had failed to find a field."""
        fields = {name for field in self.opts.get_fields() for name in (field.name, getattr(field, "attname", ""))}
        return (
            {name for name in self.list_display if isinstance(name, str) and hasattr(self, name)} - fields - {"__str__"}
        )

    def name_of(self, row: Any) -> str:
        """What a screen reader calls the row's checkbox."""
        return str(row)

    def _tick(self, row: Any) -> str:
        if not self.actions:
            return ""
        checkbox = '<td><input type="checkbox" name="{}" value="{}" aria-label="{}"></td>'
        return fill(checkbox, ACTION_CHECKBOX_NAME, row.pk, self.name_of(row))

    def _cells(self, row: Any, names: list[Any]) -> str:
        cells = [self.shown(row, name) for name in names]
        if self.list_display_links is not None:
            url = reverse(f"admin:{self.url_name('change')}", args=[row.pk])
            cells[0] = fill('<a href="{}">{}</a>', url, cells[0])
        return fill("<td>{}</td>" * len(cells), *cells)
