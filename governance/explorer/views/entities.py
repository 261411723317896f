"""The entity page, and the page of a whole document."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from governance.audit import timeline
from governance.core.errors import Unavailable
from governance.core.roles import Capability, role_blocker
from governance.core.time_limits import time_limit
from governance.explorer.forms import ProposalForm
from governance.explorer.selectors import (
    documents,
    edges,
    labels,
    units,
)
from governance.explorer.selectors.verdicts import verdicts_of
from governance.explorer.services import proposing
from governance.host.models import Birth, Unit
from governance.host.selectors import catalog, entities
from governance.identity.selectors import owners
from governance.ui import pages
from governance.ui.links import url_of
from governance.ui.paging import paginate

MILLISECONDS = 500
SECTIONS_ON_A_UNIT = 20
SECTIONS_ON_A_PAGE = 200
DOCUMENT_MILLISECONDS = 10_000
# The host tables that the console governs, whose rows have a page besides this one.
OWN_PAGES = {"taxonomy": "topic", "axis_registry": "axis", "approval_requests": "request"}


def entity(request: HttpRequest, code: str) -> HttpResponse:
    birth = Birth.objects.filter(entity_code=code).first()
    if birth is None:
        text = _("No entity with the code %(code)s is registered. Try the search.") % {"code": code}
        return pages.notice(request, _("Not registered"), text, status=404)
    form = ProposalForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            axis, node, reason = (form.cleaned_data[name] for name in ("axis", "node", "reason"))
            proposing.propose(actor=pages.user_of(request), birth=birth, axis_code=axis, node=node, reason=reason)
            done = _("%(topic)s is now a candidate. Another reviewer must decide it.")
            messages.success(request, done % {"topic": node.label})
            return redirect("admin:entity", code)
    context = _context(birth) | {"form": form, "cannot_propose": role_blocker(Capability.PROPOSE)}
    if unit := units.unit_of(birth):
        context |= _unit_context(request, unit)
    return pages.render(request, "explorer/entity/page.html", context)


def _context(birth: Birth) -> dict[str, Any]:
    key, births = (birth.collection_name, birth.entity_code), reverse("admin:host_birth_changelist")
    described = entities.Entity(*key)
    with time_limit(MILLISECONDS):
        described = entities.describe([key], with_text=True)[key]
    sides, no_edges = edges.around(birth)
    candidates = labels.open_candidates(birth)
    return {
        "title": described.label,
        "crumbs": [(_("Entities"), births), (key[0], f"{births}?{urlencode({'collection': key[0]})}")],
        "birth": birth,
        "own_page": url_of(OWN_PAGES[key[0]], key[1]) if key[0] in OWN_PAGES and "::" not in key[1] else "",
        "entity": described,
        "ownership": owners.ownership(birth.pk),
        "no_owners": owners.unavailable(),
        "labels": labels.held_by(birth),
        "candidates": candidates[: labels.MOST_CANDIDATES],
        "more_candidates": len(candidates) > labels.MOST_CANDIDATES,
        "sides": sides,
        **_coverage(birth),
        "no_edges": no_edges,
        "timeline": timeline.of_entity(birth.entity_code),
    }


def _coverage(birth: Birth) -> dict[str, Any]:
    scanned = [verdict for verdict in verdicts_of(birth) if verdict.verdict]
    return {
        "candidate_key": f"{birth.collection_name}:{birth.entity_code}",
        "verdicts": [verdict for verdict in scanned if verdict.is_notable],
        "all_verdicts": scanned,
    }


def _unit_context(request: HttpRequest, unit: Unit) -> dict[str, Any]:
    graph = catalog.has_table("iu_relation")
    context: dict[str, Any] = {"unit": unit, "graph": graph}
    with time_limit(MILLISECONDS) as context["family_limit"]:
        context["containers"] = units.containers(unit, graph=graph)
        context["page"] = page = paginate(request, units.children(unit, graph=graph), ["place", "id"])
        context["children"] = [
            units.Relative(units.as_entity(row), row.parent_or_container_ref == unit.pk) for row in page.rows
        ]
        relations = units.other_relations(unit) if graph else []
        context["relations"] = relations[: units.MOST_RELATIONS]
        context["more_relations"] = len(relations) > units.MOST_RELATIONS
    if unit.doc_code:
        try:
            context["document"] = documents.rebuild(unit.doc_code, size=SECTIONS_ON_A_UNIT, milliseconds=MILLISECONDS)
        except Unavailable as refusal:
            context["no_document"] = str(refusal)
    return context


def document(request: HttpRequest, code: str) -> HttpResponse:
    given = request.GET.get("after", "")
    after = int(given) if given.isdecimal() and len(given) < 10 else 0
    rebuilt = documents.rebuild(code, after=after, size=SECTIONS_ON_A_PAGE, milliseconds=DOCUMENT_MILLISECONDS)
    if not rebuilt.size:
        raise Http404
    page = {
        "first": "?" if after else "",
        "previous": f"?after={max(after - SECTIONS_ON_A_PAGE, 0)}" if after else "",
        "next": f"?after={after + SECTIONS_ON_A_PAGE}" if rebuilt.continues else "",
    }
    context = {
        "title": _("Document %(code)s") % {"code": code},
        "crumbs": [(_("Entities"), reverse("admin:host_birth_changelist"))],
        "document": rebuilt,
        "page": page,
    }
    return pages.render(request, "explorer/entity/document_page.html", context)
