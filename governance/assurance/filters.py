from typing import Any

import django_filters
from django.utils.translation import gettext_lazy as _

from governance.assurance.detectors import DETECTORS
from governance.assurance.models import Finding
from governance.assurance.models.coverage import Cover, Requirement
from governance.ui.filters import CodeFilter, ConsoleFilterSet


class FindingFilter(ConsoleFilterSet):
    detector = django_filters.ChoiceFilter(label=_("Detector"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=Finding.State.choices)
    axis = CodeFilter("axis_code", kind="axis", label=_("Axis"))
    topic = CodeFilter("node_code", kind="topic", label=_("Topic"))
    collection = CodeFilter("entity_collection", kind="collection", label=_("Collection"))
    entity = CodeFilter("entity_code", kind="entity", label=_("Entity"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.filters["detector"].extra["choices"] = [(name, detector.title) for name, detector in DETECTORS.items()]


class CoverageFilter(ConsoleFilterSet):
    axis = CodeFilter("axis_code", kind="axis", label=_("Axis"))
    collection = CodeFilter(kind="collection", label=_("Collection"))
    requirement = django_filters.ChoiceFilter(label=_("Requirement"), choices=Requirement.choices)
    having = django_filters.ChoiceFilter(label=_("Has entities that are"), choices=Cover.choices, method="by_cover")

    def by_cover(self, verdicts: Any, name: str, value: str) -> Any:
        return verdicts.filter(**{f"{value}__gt": 0})
