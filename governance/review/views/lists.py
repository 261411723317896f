"""The assignment lists, and each assignment's page."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from governance.core.errors import Refusal
from governance.core.roles import Capability, role_blocker
from governance.host.selectors import entities
from governance.review import queue
from governance.review.filters import AssignmentFilter, QuarantineFilter
from governance.review.models import Assignment
from governance.review.models.assignment import QuarantineReason, Status, Zone
from governance.review.selectors.card import STATES, card
from governance.review.views import decisions
from governance.ui import links, pages
from governance.ui.content import badge
from governance.ui.counts import Count
from governance.ui.lists import ConsoleAdmin


def describe_entities(rows: Sequence[Any]) -> None:
    described = entities.describe((row.entity_collection, row.entity_code) for row in rows)
    for row in rows:
        row.entity = described[row.entity_collection, row.entity_code]


@admin.register(Assignment)
class AssignmentAdmin(ConsoleAdmin):
    route = "review/assignments"
    filterset_class = AssignmentFilter
    list_display = ("subject", "topic", "state", "confidence", "match_score", "created_by", "created_at")
    list_display_links = None
    change_list_template = "review/list.html"
    change_form_template = "review/assignment.html"
    empty_text = _("There are no assignments yet. Import a file of candidates, or give an agent a token.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Assignment]:
        return Assignment.objects.defer("evidence", "provenance").prefetch_related("node")

    def get_keyset(self, filters: Any) -> Sequence[str]:
        return filters.ordering

    def count(self, filters: Any) -> Count:
        return filters.count(filters.active_zone)

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        describe_entities(rows)

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        context = super().list_context(request, queryset)
        zone = getattr(context["filters"], "active_zone", Zone.QUARANTINE)
        rest = request.GET.copy()
        for name in ("zone", "status", "after", "before"):
            rest.pop(name, None)
        return context | {"zone": zone, "rest": rest.urlencode(), "lacking": role_blocker(Capability.DECIDE)}

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        return page_context(request, row.pk)

    @admin.display(description=_("entity"))
    def subject(self, row: Any) -> str:
        return links.named("assignment", row.pk, row.entity.title[:160], row.entity.address or row.entity_code)

    @admin.display(description=_("topic"))
    def topic(self, row: Assignment) -> str:
        return links.named("topic", row.node_id, row.node.label)

    @admin.display(description=_("state"))
    def state(self, row: Assignment) -> str:
        note = links.link("request", row.review_decision_ref) or (_("after a rejection") if row.resubmitted else "")
        return format_html('{} <div class="code">{}</div>', badge(row.state, STATES[row.state]), note)


class QuarantineList(AssignmentAdmin):
    filterset_class = QuarantineFilter
    list_display = ("subject", "topic", "why", "confidence", "created_by", "created_at")  # type: ignore[assignment]
    empty_text = _(
        "Nothing is in quarantine. A proposal lands here if it has no provenance, or its entity is not born."
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[Assignment]:
        return super().get_queryset(request).filter(zone=Zone.QUARANTINE, status=Status.ACTIVE)

    def get_keyset(self, filters: Any) -> Sequence[str]:
        return queue.ORDER

    def count(self, filters: Any) -> Count:
        return filters.count(Zone.QUARANTINE)

    @admin.display(description=_("reason"))
    def why(self, row: Assignment) -> str:
        known = dict(QuarantineReason.choices)
        return str(known.get(row.quarantine_reason or "", _("Its proposer put it in quarantine")))


def quarantine(request: HttpRequest) -> HttpResponse:
    return QuarantineList(Assignment, admin.site).changelist_view(request, {"title": _("Quarantine")})


def decide(request: HttpRequest, id: str) -> HttpResponse:
    """A decision made on an assignment's own page."""
    try:
        row = decisions.shown_row(request)
        outcome = decisions.carry_out(request, row)
    except Refusal as refusal:
        context = page_context(request, id)
        typed = request.POST.get("topic_text", "")
        context |= {"error": str(refusal), "reason": request.POST.get("reason", ""), "typed": typed}
        if isinstance(refusal, decisions.ChooseTopic):
            context |= {"mode": "change", "matches": decisions.topic_matches(context["row"], typed)}
        return pages.render(request, "review/assignment.html", context)
    messages.success(request, decisions.announcement(request, row, outcome))
    return redirect("admin:review_assignment_change", id)


def page_context(request: HttpRequest, key: object) -> dict[str, Any]:
    row = get_object_or_404(Assignment.objects.select_related("node", "axis"), pk=key)
    return card(row, pages.user_of(request)) | {
        "title": _("Assignment"),
        "crumbs": [(_("Assignments"), reverse("admin:review_assignment_changelist"))],
        "address": reverse("admin:review_decide", args=[row.pk]),
        "own_page": True,
    }
