"""The assignment lists and their actions."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from governance.core.roles import Capability
from governance.review.filters import AssignmentFilter, QuarantineFilter
from governance.review.models import Assignment
from governance.review.models.assignment import QuarantineReason, Status, Zone
from governance.review.selectors import queue
from governance.review.selectors.assessment import Decision
from governance.review.selectors.card import STATES
from governance.review.services import batches
from governance.review.views import batch
from governance.review.views.lists import describe_entities, page_context
from governance.ui import links
from governance.ui.content import badge
from governance.ui.counts import Count
from governance.ui.lists import ConsoleAdmin

# A tab of the list hides the actions that none of its rows could take.
HIDDEN_ACTIONS = {Zone.CANDIDATE: {"retract"}, Zone.APPROVED: {"approve", "reject"}}


@admin.register(Assignment)
class AssignmentAdmin(ConsoleAdmin):
    route = "review/assignments"
    filterset_class = AssignmentFilter
    list_display = ("subject", "topic", "state", "confidence", "match_score", "created_by", "created_at")
    list_display_links = None
    actions: Any = ("approve", "reject", "retract")
    actions_need = Capability.DECIDE
    action_help = _("You see a preview first.")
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
        return context | {"zone": zone, "rest": rest.urlencode()}

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        return page_context(request, row.pk)

    def offered_actions(self, request: HttpRequest, filters: Any) -> list[tuple[str, str]]:
        hidden = HIDDEN_ACTIONS.get(getattr(filters, "active_zone", None), set())  # type: ignore[arg-type]
        return [(name, label) for name, label in super().offered_actions(request, filters) if name not in hidden]

    @admin.action(description=_("Approve…"))
    def approve(self, request: HttpRequest, queryset: QuerySet[Assignment]) -> HttpResponse:
        return self.preview(request, Decision.APPROVE, queryset)

    @admin.action(description=_("Reject…"))
    def reject(self, request: HttpRequest, queryset: QuerySet[Assignment]) -> HttpResponse:
        return self.preview(request, Decision.REJECT, queryset)

    @admin.action(description=_("Retract…"))
    def retract(self, request: HttpRequest, queryset: QuerySet[Assignment]) -> HttpResponse:
        return self.preview(request, Decision.RETRACT, queryset)

    def preview(self, request: HttpRequest, decision: str, queryset: QuerySet[Assignment]) -> HttpResponse:
        """Freezes these rows as a batch, and leads to its preview. Nothing is decided yet."""
        return batch.open_preview(request, decision, batches.selection(queryset))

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
    actions = ("reject",)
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
