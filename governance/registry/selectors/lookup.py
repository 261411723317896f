"""Finds an axis, a coverage rule, and the facet of an axis."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.text import is_storable
from governance.files.problems import excerpt
from governance.host.models import Facet
from governance.registry import choices
from governance.registry.models import Axis, CoverageRule


def find_axis(code: str) -> Axis:
    if is_storable(code) and (axis := Axis.objects.filter(pk=code).first()):
        return axis
    raise Refusal(_("There is no axis %(axis)s.") % {"axis": excerpt(code)}, field="axis")


def find_rule(code: str) -> CoverageRule:
    if rule := CoverageRule.objects.filter(pk=code).first():
        return rule
    raise Refusal(_("There is no coverage rule %(rule)s.") % {"rule": code})


def facet_of(axis: Axis) -> Facet | None:
    return Facet.objects.filter(code=axis.facet_code).first() if axis.facet_code else None


def axes_sharing_facet(axis: Axis) -> QuerySet[Axis]:
    """The other active axes on this axis's facet."""
    if not axis.facet_code:
        return Axis.objects.none()
    same = Axis.objects.filter(vocabulary_source=axis.vocabulary_source, lifecycle_status=choices.Lifecycle.ACTIVE)
    return same.exclude(pk=axis.pk).order_by("pk")


def outdated_facet(axis: Axis) -> Facet | None:
    """The facet, if its limits are this axis's to set and are not the axis's yet."""
    facet = facet_of(axis)
    if facet is None or axes_sharing_facet(axis).filter(axis_kind=choices.Kind.UNCERTAIN).exists():
        return None
    same = (facet.cardinality, facet.max_labels_per_entity or 0) == (axis.cardinality, axis.max_labels_per_entity)
    return None if same else facet


def name_of(code: str) -> str:
    """The code stands in where the axis has no name, or is not in the registry."""
    return Axis.objects.filter(pk=code).values_list("axis_name", flat=True).first() or code
