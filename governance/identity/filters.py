"""Filters of the lists of logical units and aliases."""

from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.identity.models import AliasKind, Authority
from governance.identity.models.addresses import valid_at
from governance.identity.selectors import units
from governance.ui.filters import CodeFilter, ConsoleFilterSet, YesNoFilter


class UnitFilters(ConsoleFilterSet):
    address = django_filters.CharFilter("canonical_address", "startswith", label=_("Address starts with"))
    document = CodeFilter("doc_code", kind="document", label=_("Document"))
    lifecycle = django_filters.CharFilter("lifecycle_status", label=_("Lifecycle"))
    authority = django_filters.ChoiceFilter(choices=Authority.choices, method="by_authority", label=_("Authority"))
    problems = YesNoFilter(method="by_problems", label=_("Has problems"))

    def by_authority(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return queryset.filter(authority=value) if "authority" in queryset.query.annotations else queryset.none()

    def by_problems(self, queryset: QuerySet[Any], name: str, value: bool) -> QuerySet[Any]:
        """The twin of `units.warnings`."""
        sound = Q(canonical_address__regex=f"^{units.GRAMMAR}$")
        if "format_version" in queryset.query.annotations:
            sound &= Q(format_version__isnull=False, format_version=units.FORMAT)
        if "authority" in queryset.query.annotations:
            sound &= Q(authority__isnull=False, authority__in=Authority.values)
            for lifecycle, authority in units.AUTHORITY_OF.items():
                sound &= ~Q(lifecycle_status=lifecycle) | Q(authority=authority)
        return queryset.exclude(sound) if value else queryset.filter(sound)


class AliasFilters(ConsoleFilterSet):
    alias = django_filters.CharFilter("alias_text", "startswith", label=_("Alias starts with"))
    target = CodeFilter("target_address", kind="address", label=_("Target address"))
    kind = django_filters.ChoiceFilter("alias_kind", choices=AliasKind.choices, label=_("Kind"))
    in_force = YesNoFilter(method="by_force", label=_("In force"))

    def by_force(self, queryset: QuerySet[Any], name: str, value: bool) -> QuerySet[Any]:
        return (queryset.filter if value else queryset.exclude)(valid_at(timezone.now()))
