"""Filters of the host's lists. On a big table each is an exact match, which the host's indexes can serve."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters import CharFilter, ChoiceFilter

from governance.explorer.selectors import edges
from governance.host.models import Facet
from governance.ui.filters import CodeFilter, ConsoleFilterSet
from governance.ui.text_filter import TextFilter


class BirthFilters(ConsoleFilterSet):
    code = CodeFilter("entity_code", kind="entity", label=_("Entity"))
    collection = CodeFilter("collection_name", kind="collection", label=_("Collection"))


class LabelFilters(ConsoleFilterSet):
    entity = CodeFilter("entity_code", kind="entity", label=_("Entity"))
    topic = CodeFilter("label_code", kind="topic", label=_("Topic"))


class EdgeFilters(ConsoleFilterSet):
    source = CodeFilter(method="by_end", kind="entity", label=_("Source"))
    target = CodeFilter(method="by_end", kind="entity", label=_("Target"))
    type = CharFilter("edge_type", label=_("Type"))

    def by_end(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return queryset.filter(edges.at_end(name, value))


class RuleFilters(ConsoleFilterSet):
    name = TextFilter("name", label=_("Name contains"))
    facet = ChoiceFilter(
        "facet__code", choices=lambda: Facet.objects.order_by("code").values_list("code", "name"), label=_("Facet")
    )
    topic = CodeFilter("result_label", kind="topic", label=_("Topic"))


class CollectionFilters(ConsoleFilterSet):
    name = TextFilter("collection_name", label=_("Name contains"))
    role = CodeFilter("governance_role", kind="governance-role", label=_("Governance role"))
    owner = CodeFilter("owner", kind="owner", label=_("Owner"))
