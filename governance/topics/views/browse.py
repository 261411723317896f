"""The tree of an axis, with its candidates in a lane of their own, and the topic queue."""

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from governance.host import topic_index
from governance.host.models import Node
from governance.host.selectors import nodes
from governance.registry.models import Axis
from governance.topics.selectors import queue, tree, vocabulary
from governance.topics.views.common import address, chosen_axis, explained
from governance.ui import pages
from governance.ui.tabs import Tab, Tabs

LANE_SIZE = 10
# Opening one more branch closes the one that was opened first.
MOST_OPEN = 12


def topic_tree(request: HttpRequest) -> HttpResponse:
    axis, axes = chosen_axis(request)
    text, under, after = (request.GET.get(name, "").strip() for name in ("q", "under", "after"))
    deprecated, opened = bool(request.GET.get("deprecated")), request.GET.getlist("open")[-MOST_OPEN:]
    top = Node.objects.filter(code=under, facet__code=axis.facet_code).first() if under else None
    if under and top is None:
        raise Http404
    if text:
        rows = tree.matches(axis, text, deprecated=deprecated)
    else:
        rows = tree.branch(str(axis.facet_code), top=top, opened=opened, after=after, deprecated=deprecated)
    here = {"axis": axis.pk, "deprecated": "1" if deprecated else ""}
    for row in rows:
        code = row.node.code
        toggled = [other for other in opened if other != code] if row.is_open else [*opened, code]
        row.toggle = f"{address('topics', **here, under=under, after=after, open=toggled)}#topic-{row.node.pk}"
    context = {
        "title": _("Topics"),
        "tab": "tree",
        "tabs": _tabs(axis, "tree"),
        "axis": axis,
        "axes": axes,
        "text": text,
        "deprecated": deprecated,
        "path": [*nodes.ancestors(top), top] if top else [],
        "narrowed": bool(top or after or text),
        "base_url": address("topics", **here),
        "rows": rows,
        "cut_short": bool(text) and len(rows) == tree.LEVEL_SIZE,
        "official": topic_index.totals(axis.facet_code).active,
        "lane": queue.waiting(axis_code=axis.pk, text=text, size=LANE_SIZE),
    }
    return pages.render(request, "topics/tree.html", context)


def topic_queue(request: HttpRequest) -> HttpResponse:
    axis, axes = chosen_axis(request) if request.GET.get("axis") else (None, list(vocabulary.axes()))
    text, after, deferred = request.GET.get("q", "").strip(), request.GET.get("after", ""), "deferred" in request.GET
    found = queue.waiting(axis_code=axis.pk if axis else None, deferred=deferred, text=text, after=after)
    here = {"axis": axis and axis.pk, "q": text, "deferred": "1" if deferred else ""}
    shown = "deferred" if deferred else "queue"
    context = {
        "title": _("Deferred topics") if deferred else _("Topic queue"),
        "tab": shown,
        "tabs": _tabs(axis, shown),
        "axis": axis,
        "axes": axes,
        "text": text,
        "topics": explained(request, found.topics),
        "count": found.total,
        "page": {
            "first": after and address("topic_queue", **here),
            "next": found.more and address("topic_queue", **here, after=found.topics[-1].code),
        },
    }
    return pages.render(request, "topics/queue.html", context)


def suggestions(request: HttpRequest) -> JsonResponse:
    found = nodes.search(request.GET.get("q", "")[:255], facet_code=request.GET.get("facet") or None, active_only=True)
    return JsonResponse({"topics": [{"code": node.code, "label": node.label} for node in found]})


def _tabs(axis: Axis | None, shown: str) -> Tabs:
    code = axis.pk if axis else None
    return [
        Tab(_("Tree"), address("topics", axis=code), current=shown == "tree"),
        Tab(_("Topic queue"), address("topic_queue", axis=code), current=shown == "queue"),
        Tab(_("Deferred"), address("topic_queue", deferred="1", axis=code), current=shown == "deferred"),
    ]
