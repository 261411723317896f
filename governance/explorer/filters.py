"""Filters of the host's lists. On a big table each is an exact match, which the host's indexes can serve."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters import CharFilter, ChoiceFilter

from governance.explorer.selectors import edges
from governance.host.models import Facet
from governance.ui.filters import ConsoleFilterSet


class BirthFilters(ConsoleFilterSet):
    code = CharFilter("entity_code", label=_("Entity code"))
    collection = CharFilter("collection_name", label=_("Collection"))


class LabelFilters(ConsoleFilterSet):
    entity = CharFilter("entity_code", label=_("Entity code"))
    topic = CharFilter("label_code", label=_("Topic code"))


class EdgeFilters(ConsoleFilterSet):
    source = CharFilter(method="by_end", label=_("Source code"))
    target = CharFilter(method="by_end", label=_("Target code"))
    type = CharFilter("edge_type", label=_("Type"))

    def by_end(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return queryset.filter(edges.at_end(name, value))


class RuleFilters(ConsoleFilterSet):
    name = CharFilter("name", "icontains", label=_("Name contains"))
    facet = ChoiceFilter(
        "facet__code", choices=lambda: Facet.objects.order_by("code").values_list("code", "name"), label=_("Facet")
    )
    topic = CharFilter("result_label", label=_("Topic code"))


class CollectionFilters(ConsoleFilterSet):
    name = CharFilter("collection_name", "icontains", label=_("Name contains"))
    role = CharFilter("governance_role", label=_("Governance role"))
    owner = CharFilter("owner", label=_("Owner"))
