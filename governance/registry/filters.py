import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from governance.core.text import fold
from governance.registry import choices
from governance.registry.models import Axis, CoverageRule
from governance.ui.filters import ConsoleFilterSet


class AxisFilters(ConsoleFilterSet):
    q = django_filters.CharFilter(label=_("Name or code"), method="search", max_length=200)
    kind = django_filters.ChoiceFilter("axis_kind", label=_("Kind"), choices=choices.Kind.choices)
    lifecycle = django_filters.ChoiceFilter("lifecycle_status", label=_("Lifecycle"), choices=choices.Lifecycle.choices)
    family = django_filters.ChoiceFilter("axis_family", label=_("Family"), choices=choices.Family.choices)
    rule = django_filters.ChoiceFilter(
        "coverage_rule_ref",
        label=_("Coverage rule"),
        choices=lambda: CoverageRule.objects.order_by("name").values_list("pk", "name"),
    )

    def search(self, queryset: QuerySet[Axis], name: str, text: str) -> QuerySet[Axis]:
        words, names = fold(text).split(), queryset.values_list("pk", "axis_name")
        return queryset.filter(
            pk__in=[code for code, name in names if all(w in fold(f"{code} {name or ''}") for w in words)]
        )
