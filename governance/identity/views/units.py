"""Logical units, with their authority and what is wrong with it."""

from typing import Any

import django_filters
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.host.lists import HostList
from governance.host.models import Birth
from governance.host.selectors import catalog
from governance.identity.models import Alias, Authority, LogicalUnit
from governance.identity.selectors import units
from governance.identity.tabs import TABS
from governance.ui.content import badge, content
from governance.ui.filters import ConsoleFilterSet, YesNoFilter
from governance.ui.links import link

MOST_ALIASES = 50


class UnitFilters(ConsoleFilterSet):
    address = django_filters.CharFilter("canonical_address", "startswith", label=_("Address starts with"))
    document = django_filters.CharFilter("doc_code", label=_("Document"))
    lifecycle = django_filters.CharFilter("lifecycle_status", label=_("Lifecycle"))
    authority = django_filters.ChoiceFilter(choices=Authority.choices, method="by_authority", label=_("Authority"))
    problems = YesNoFilter(method="by_problems", label=_("Has problems"))

    def by_authority(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return queryset.filter(authority=value) if "authority" in queryset.query.annotations else queryset.none()

    def by_problems(self, queryset: QuerySet[Any], name: str, value: bool) -> QuerySet[Any]:
        """The twin of `units.problems`."""
        sound = Q(canonical_address__regex=f"^{units.GRAMMAR}$")
        if "format_version" in queryset.query.annotations:
            sound &= Q(format_version__isnull=False, format_version=units.FORMAT)
        if "authority" in queryset.query.annotations:
            sound &= Q(authority__isnull=False, authority__in=Authority.values)
            for lifecycle, authority in units.AUTHORITY_OF.items():
                sound &= ~Q(lifecycle_status=lifecycle) | Q(authority=authority)
        return queryset.exclude(sound) if value else queryset.filter(sound)


@admin.register(LogicalUnit)
class UnitAdmin(HostList):
    route = "addresses/units"
    tabs = TABS
    keyset = ("canonical_address",)
    filterset_class = UnitFilters
    list_display = ("canonical_address", "doc_code", "lifecycle_status", "authority", "format_version", "problems")
    fields = (*list_display[1:-1], "section_type", "section_code", "parent", "owner", "identity_profile", "id")
    change_form_template = "identity/unit.html"
    empty_text = _("There are no logical units. The host's own tools create them.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return units.units()

    def notices(self) -> list[str]:
        if set(units.UPGRADED.values()) <= catalog.columns(units.TABLE).keys():
            return []
        return [
            gettext(
                "Authority and format version are unavailable: the database lacks their columns. "
                "An operator can add them with “axis-console upgrade_host phase-alpha --apply”."
            )
        ]

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        aliased = units.has_aliases()
        aliases = Alias.objects.filter(target_unit_id=row.pk).order_by("-valid_from")
        shown = list(aliases[: MOST_ALIASES + 1]) if aliased else []
        codes = [f"{units.TABLE}::{row.pk}", row.canonical_address]
        return super().detail_context(request, row) | {
            "notices": [*self.notices(), *units.problems(row)],
            "birth": Birth.objects.filter(collection_name=units.TABLE, entity_code__in=codes).first(),
            "aliases": shown[:MOST_ALIASES],
            "more_aliases": len(shown) > MOST_ALIASES,
            "no_aliases": "" if aliased else units.no_aliases(),
        }

    @admin.display(description=_("authority"))
    def authority(self, row: Any) -> Any:
        if not hasattr(row, "authority"):
            return format_html('<span class="quiet">{}</span>', gettext("unavailable"))
        label = dict(Authority.choices).get(row.authority)
        state = "official" if row.authority == Authority.ENACTED else "draft" if label else "error"
        return row.authority and badge(state, label or row.authority)

    @admin.display(description=_("format version"))
    def format_version(self, row: Any) -> Any:
        return getattr(row, "format_version", format_html('<span class="quiet">{}</span>', gettext("unavailable")))

    @admin.display(description=_("problems"))
    def problems(self, row: Any) -> str:
        return content(units.problems(row))

    @admin.display(description=_("parent"))
    def parent(self, row: Any) -> Any:
        found = LogicalUnit.objects.filter(pk=row.parent_id).first() if row.parent_id else None
        return found and link("unit", found.pk, found.canonical_address)
