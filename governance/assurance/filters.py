from typing import Any

import django_filters
from django.utils.translation import gettext_lazy as _

from governance.assurance.detectors import DETECTORS
from governance.assurance.models import Finding
from governance.assurance.models.coverage import Cover, Requirement
from governance.ui.filters import ConsoleFilterSet


class FindingFilter(ConsoleFilterSet):
    detector = django_filters.ChoiceFilter(label=_("Detector"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=Finding.State.choices)
    axis = django_filters.CharFilter("axis_code", label=_("Axis code"))
    topic = django_filters.CharFilter("node_code", label=_("Topic code"))
    collection = django_filters.CharFilter("entity_collection", label=_("Collection"))
    entity = django_filters.CharFilter("entity_code", label=_("Entity code"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.filters["detector"].extra["choices"] = [(name, detector.title) for name, detector in DETECTORS.items()]


class CoverageFilter(ConsoleFilterSet):
    axis = django_filters.CharFilter("axis_code", label=_("Axis code"))
    collection = django_filters.CharFilter(label=_("Collection"))
    requirement = django_filters.ChoiceFilter(label=_("Requirement"), choices=Requirement.choices)
    having = django_filters.ChoiceFilter(label=_("Has entities that are"), choices=Cover.choices, method="by_cover")

    def by_cover(self, verdicts: Any, name: str, value: str) -> Any:
        return verdicts.filter(**{f"{value}__gt": 0})
