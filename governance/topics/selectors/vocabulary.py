"""Finds the axis of a topic and the topics of an axis."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.host.models import Node
from governance.registry.choices import Lifecycle
from governance.registry.models import VOCABULARY_PREFIX, Axis
from governance.registry.selectors.lookup import find_axis


def axes() -> QuerySet[Axis]:
    """The axes whose nodes are topics, reviewed ones first."""
    return Axis.objects.filter(vocabulary_source__startswith=VOCABULARY_PREFIX).order_by("-axis_kind", "axis_code")


def axis_of(node: Node) -> Axis | None:
    found = axes().filter(vocabulary_source=VOCABULARY_PREFIX + node.facet.code)
    return min(found, key=lambda axis: axis.lifecycle_status == Lifecycle.RETIRE, default=None)


def open_axis(code: str) -> Axis:
    """An axis whose topics may change."""
    axis = find_axis(code)
    if not axis.facet_code:
        raise Refusal(
            _("Axis %(axis)s has no topics, because its vocabulary source names no facet.") % {"axis": code},
            field="axis",
        )
    if axis.lifecycle_status == Lifecycle.RETIRE:
        raise Refusal(_("Axis %(axis)s is retired.") % {"axis": code}, field="axis")
    return axis


def topic(code: str, *, field: str | None = None) -> Node:
    if node := Node.objects.select_related("facet", "parent").filter(code=code).first():
        return node
    raise Refusal(_("There is no official topic %(code)s.") % {"code": code}, field=field)


def official(code: str, axis: Axis, *, field: str | None = None) -> Node:
    node = topic(code, field=field)
    if node.facet.code != axis.facet_code:
        raise Refusal(_("Topic %(code)s belongs to another axis.") % {"code": code}, field=field)
    if node.status != "active":
        raise Refusal(_("Topic %(code)s is not active.") % {"code": code}, field=field)
    return node


def axis_code_of(code: str) -> str:
    if axis := axis_of(topic(code)):
        return axis.axis_code
    raise Refusal(_("No axis uses the facet of %(code)s. Run `axis-console setup`.") % {"code": code})
