"""One topic: official, waiting, or turned down."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse

from governance.core.roles import Capability, can, role_blocker
from governance.host.models import Birth, Node
from governance.host.selectors import catalog, nodes, topic_details
from governance.registry.models import Axis
from governance.registry.selectors import owners
from governance.review.selectors import tally
from governance.topics.extras import KINDS, Extras, by_heading
from governance.topics.models import COLLECTION, UNOFFICIAL, Backing, ProposedTopic, State
from governance.topics.selectors import edges, impact, queue, tree, vocabulary
from governance.topics.views.common import address, crumbs, explained
from governance.topics.views.edit import offered
from governance.ui import links, pages


def topic(request: HttpRequest, code: str) -> HttpResponse:
    node = Node.objects.select_related("facet").filter(code=code).first()
    proposed = ProposedTopic.objects.filter(code=code).first()
    if node and (proposed is None or node.status not in UNOFFICIAL):
        shown, state, axis = node, node.status, vocabulary.axis_of(node)
    elif proposed:
        shown = Node(code=code, name=proposed.name, name_en=proposed.name_en, description=proposed.description)
        state, axis = proposed.state, Axis.objects.filter(pk=proposed.axis_code).first()
    else:
        raise Http404
    if state in UNOFFICIAL and proposed:
        extras = Extras.from_json(proposed.extras)
    else:
        detail = topic_details.of([code])[code]
        extras = Extras(detail.uri, tuple(detail.of_kind(*KINDS)))
    ancestors = nodes.ancestors(node) if node else []
    context = {
        "title": shown.label,
        "crumbs": crumbs(axis) + [(above.label, links.url_of("topic", above.code)) for above in ancestors],
        "topic": shown,
        "terms": by_heading(extras.terms),
        "uri": extras.uri,
        "axis": axis,
        "state": state or "",
        "state_label": dict(State.choices).get(state or "", state),
        "history_of": ("host.node", node.pk) if node else ("topics.proposedtopic", code),
        "proposed": proposed,
        "request_code": ProposedTopic.objects.filter(code=code).values_list("motion__request__code", flat=True).first(),
        "birth": Birth.objects.filter(entity_code=code, collection_name=COLLECTION).first(),
        "zones": tally.of_nodes([code])[code],
        "labels": impact.labels([code]).get(code),
    }
    if state in UNOFFICIAL:
        context["waiting"] = explained(request, queue.waiting(code=code).topics)
    else:
        context |= _official(request, shown, axis)
    return pages.render(request, "topics/topic.html", context)


def _official(request: HttpRequest, node: Node, axis: Axis | None) -> dict[str, Any]:
    linked = edges.of(node.code)[: tree.LEVEL_SIZE]
    others = Node.objects.in_bulk([node.replaced_by, *(link.target for link in linked)], field_name="code")
    return {
        "is_official": True,
        "ownership": owners.recorded(owners.TOPIC, node.code),
        "no_ownership": owners.recording_blocker(),
        "successor": others.get(node.replaced_by),
        "predecessors": sorted(Node.objects.filter(replaced_by=node.code)[: tree.LEVEL_SIZE], key=str),
        "rows": tree.branch(node.facet.code, top=node, deprecated=True),
        "base_url": address("topics", axis=axis and axis.pk, deprecated="1"),
        "has_links": catalog.has_table(edges.TABLE),
        "links": [(link, edges.LinkKind(link.kind).label, others[link.target]) for link in linked],
        "requests": queue.open_requests(node.code),
        "backing": Backing.objects.filter(code=node.code).first(),
        "edits": offered(node, axis),
        "blocker": "" if can(request.user, Capability.ADMINISTER) else role_blocker(Capability.ADMINISTER),
    }
