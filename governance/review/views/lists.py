"""An assignment's own page."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from governance.core.errors import Refusal
from governance.host.selectors import entities
from governance.review.models import Assignment
from governance.review.models.assignment import Zone
from governance.review.selectors import acts
from governance.review.selectors.card import card
from governance.review.views import asides, decisions
from governance.ui import pages


def describe_entities(rows: Sequence[Any]) -> None:
    described = entities.describe((row.entity_collection, row.entity_code) for row in rows)
    for row in rows:
        row.entity = described[row.entity_collection, row.entity_code]


def decide(request: HttpRequest, id: str) -> HttpResponse:
    """A decision made on an assignment's own page."""
    try:
        if asides.is_asked(request):
            _row, context = asides.carry_out(request)
            if "said" in context:
                messages.success(request, context["said"])
            return pages.render(request, "review/assignment.html", page_context(request, id) | context)
        row = decisions.shown_row(request)
        asides.keep_note(request, row)
        outcome = decisions.carry_out(request, row)
    except Refusal as refusal:
        context = page_context(request, id)
        typed = request.POST.get("topic_text", "")
        context |= {"error": str(refusal), "typed": typed, **asides.still_typed(request)}
        if isinstance(refusal, decisions.ChooseTopic):
            context |= {"mode": "change", "matches": decisions.topic_matches(context["row"], typed)}
        return pages.render(request, "review/assignment.html", context)
    messages.success(request, decisions.announcement(request, row, outcome))
    return redirect("admin:review_assignment_change", id)


def page_context(request: HttpRequest, key: object) -> dict[str, Any]:
    row = get_object_or_404(Assignment.objects.select_related("node", "axis"), pk=key)
    return card(row, pages.user_of(request)) | {
        "title": _("Label") if row.zone == Zone.APPROVED else _("Candidate"),
        "crumbs": [(_("Candidates and labels"), reverse("admin:review_assignment_changelist"))],
        "address": reverse("admin:review_decide", args=[row.pk]),
        "own_page": True,
        "receipt": acts.receipt_about(pages.user_of(request), row.entity_code),
        "undo_address": reverse("admin:review_undo"),
    }
