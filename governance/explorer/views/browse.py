"""The list of axes, an axis, and a node."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from governance.explorer import links, selectors
from governance.explorer.models import Supply
from governance.explorer.selectors import browsing, checks, contents, contract
from governance.explorer.tabs import TABS
from governance.explorer.views import nodes
from governance.registry.choices import GovernanceClass, RenderKind, SourceKind, Status
from governance.registry.models import Axis
from governance.review.selectors import tally
from governance.ui import pages
from governance.ui.paging import paginate

RULES = ("root_rule", "child_rule", "relation_source", "substrate_resolver", "owner_governance_ref", "notes")


def index(request: HttpRequest) -> HttpResponse:
    if code := request.GET.get("axis"):
        return _axis(request, get_object_or_404(selectors.live_axes(), pk=code), request.GET.get("node", ""))
    axes, official = selectors.live_axes(), _official(request)
    if official:
        axes = axes.exclude(status__in=[Status.CANDIDATE, Status.PROVISIONAL])
        axes = axes.exclude(governance_class=GovernanceClass.CANDIDATE)
    page = paginate(request, axes, ["axis_code"])
    found = list(checks.check(page.rows, official=official))
    context = {"title": _("Explorer"), "tabs": TABS, "official": official, "page": page, "checks": found}
    return pages.render(request, "explorer/index.html", context)


def at(request: HttpRequest, path: str) -> HttpResponse:
    return _axis(request, *links.find(path))


def _official(request: HttpRequest) -> bool:
    return request.GET.get("official") == "1"


def _axis(request: HttpRequest, axis: Axis, node_code: str) -> HttpResponse:
    official = _official(request)
    reading, tree = browsing.open_axis(axis, official=official)
    node = tree.find(node_code) or tree.find(node_code.removesuffix("/")) if node_code else None
    hidden = official and (
        reading.binding.is_candidate or (not node and browsing.is_left_out(reading, tree, node_code))
    )
    if node_code and not (node or hidden or reading.error):
        raise Http404
    context = nodes.shown(request, reading, tree, node)
    context |= {
        "title": node.label if node else str(axis),
        "crumbs": [(_("Explorer"), links.url(official=official))],
        "official": official,
        "hidden": hidden,
        "node_code": node.node_code if node else node_code,
        "q": request.GET.get("q", ""),
        "facts": _facts(reading),
    }
    if axis.is_reviewed and not official:
        context["waiting"] = {code: zones["candidate"] for code, zones in tally.by_node(axis.pk).items()}
        for row in context.get("rows", []):
            row.waiting = context["waiting"].get(row.node.node_code, 0) if row.node else 0
    if node:
        paths, complete = tree.paths(node)
        context |= {
            "node": node,
            "paths": paths,
            "paths_complete": complete,
            "node_waiting": context.get("waiting", {}).get(node.node_code),
            "members": contents.members(request, reading, node),
            "substrate": contents.substrate(reading, node),
        }
    return pages.render(request, "explorer/axis.html", context)


def _facts(reading: contract.Reading) -> list[tuple[Any, Any]]:
    """The rule columns hold prose, which is shown and never run."""
    axis, binding = reading.axis, reading.binding
    supply = Supply.objects.filter(pk=axis.pk).first() if axis.source_kind == SourceKind.ADAPTER else None
    facts = [
        (_("source"), axis.node_source),
        (_("supplied"), supply and supply.supplied_at),
        (_("shown as"), dict(RenderKind.choices).get(binding.ui_render_kind)),
        (_("grouped above"), binding.grouping_threshold),
        (_("route"), binding.route_prefix),
        *((column.verbose_name, getattr(axis, column.name)) for column in Axis._meta.fields if column.name in RULES),
    ]
    return [(name, value) for name, value in facts if value]
