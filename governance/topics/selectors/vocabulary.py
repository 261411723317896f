"""Finds the axis of a topic and the topics of an axis."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.host.models import Node, TopicDetail
from governance.host.models.topic_details import HIDDEN, NAME, SYNONYM
from governance.registry.choices import Lifecycle
from governance.registry.models import VOCABULARY_PREFIX, Axis
from governance.registry.selectors.lookup import find_axis
from governance.topics.models import WAITING, ProposedTopic


def axes() -> QuerySet[Axis]:
    """The axes whose nodes are topics, reviewed ones first."""
    return Axis.objects.filter(vocabulary_source__startswith=VOCABULARY_PREFIX).order_by("-axis_kind", "axis_code")


def axis_of(node: Node) -> Axis | None:
    return axes_by_facet().get(node.facet.code)


def axes_by_facet() -> dict[str | None, Axis]:
    """A draft speaks for a facet only while no axis in force does, and a retired axis only while no other does."""
    found: dict[str | None, Axis] = {}
    for axis in sorted(axes(), key=lambda axis: (axis.lifecycle_status == Lifecycle.RETIRE, axis.is_draft)):
        found.setdefault(axis.facet_code, axis)
    return found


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


def other_names(axis: Axis) -> Iterator[tuple[str, str, str]]:
    """(code, kind, text) for each "uri", further "name" and "synonym" of the axis's official and waiting topics."""
    kinds = {NAME: "name", SYNONYM: "synonym", HIDDEN: "synonym"}
    on_axis = Node.objects.filter(facet__code=axis.facet_code).values("code")
    stored = TopicDetail.objects.filter(code__in=on_axis).values_list("code", "uri", "terms")
    waiting = ProposedTopic.objects.filter(axis_code=axis.pk, state__in=WAITING).exclude(extras={})
    for code, uri, terms in (*stored, *waiting.values_list("code", "extras__uri", "extras__terms")):
        if uri:
            yield code, "uri", uri
        yield from ((code, kinds[kind], text) for kind, text, _language in terms or [] if kind in kinds)
