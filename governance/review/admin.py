"""The assignment lists and their actions."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.core import reads
from governance.core.roles import Capability
from governance.host.selectors import entities, nodes
from governance.review.filters import SORTS, AssignmentListFilter, QuarantineFilter
from governance.review.models import Assignment
from governance.review.models.assignment import BY_PEOPLE, QuarantineReason, Status, Zone
from governance.review.selectors import deciders
from governance.review.selectors.assessment import Decision
from governance.review.selectors.card import STATES
from governance.review.services import batches
from governance.review.views import batch
from governance.review.views.lists import page_context
from governance.ui import links
from governance.ui.content import badge, content, score
from governance.ui.counts import Count
from governance.ui.lists import ConsoleAdmin
from governance.ui.markup import fill

# A tab of the list hides the actions that none of its rows could take.
HIDDEN_ACTIONS = {Zone.CANDIDATE: {"retract", "reopen"}, Zone.APPROVED: {"approve", "reject", "reopen"}}
TITLES = {Zone.CANDIDATE: _("Candidates"), Zone.APPROVED: _("Approved labels")}
# The order that a column's heading leads to.
SORTED_COLUMNS = {"scores": "confidence", "proposed": "proposed", "decided_by": "decided"}
UNLISTED = (
    "evidence",
    "provenance",
    "fingerprint",
    "decided_fingerprint",
    "entity_title",
    "topic_name",
    "topic_name_en",
    "entity_kind",
    "entity_uuid",
    "rule",
    "superseded_by",
    "submitted_by_id",
)


@admin.register(Assignment)
class AssignmentAdmin(ConsoleAdmin):
    route = "review/assignments"
    filterset_class = AssignmentListFilter
    list_display = ("subject", "topic", "state", "scores", "proposed", "decided_by")
    list_display_links = None
    actions: Any = ("approve", "reject", "retract", "reopen")
    actions_need = Capability.DECIDE
    action_help = _("You see a preview first.")
    change_list_template = "review/list.html"
    change_form_template = "review/assignment.html"
    empty_text = _("There are no candidates yet. Import a file of candidates, or give an agent a token.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Assignment]:
        return Assignment.objects.defer(*UNLISTED)

    def get_keyset(self, filters: Any) -> Sequence[str]:
        return SORTS[filters.sorted_by][1]

    def get_leading(self, filters: Any) -> Q | None:
        is_the_queue = getattr(filters, "active_zone", None) == Zone.CANDIDATE and "sort" not in filters.applied
        return BY_PEOPLE if is_the_queue else None

    def get_list_display(self, request: HttpRequest) -> Any:
        is_undecided = (request.GET.get("zone"), request.GET.get("status")) == (Zone.CANDIDATE, Status.ACTIVE)
        return [name for name in self.list_display if not (is_undecided and name == "decided_by")]

    def count(self, filters: Any) -> Count:
        return filters.count(filters.active_zone)

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        if not rows:
            return
        keys = [(row.entity_collection, row.entity_code) for row in rows]
        found = reads.together(
            entities=entities.read_descriptions(keys), topics=nodes.read_names({row.node_id for row in rows})
        )
        labels = {code: node.label for code, node in found["topics"].items()}
        for row, key in zip(rows, keys, strict=True):
            row.entity, row.topic_label = found["entities"][key], labels.get(row.node_id, row.node_id)
        deciders.describe(rows)

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        context = super().list_context(request, queryset)
        zone = getattr(context["filters"], "active_zone", Zone.QUARANTINE)
        rest = request.GET.copy()
        for name in ("zone", "status", "sort", "after", "before"):
            rest.pop(name, None)
        columns = [self._column(name, context["filters"].sorted_by) for name in self.get_list_display(request)]
        title = TITLES.get(zone, _("Candidates and labels"))
        return context | {"title": title, "zone": zone, "rest": rest.urlencode(), "columns": columns}

    def _column(self, name: str, sorted_by: str) -> dict[str, str]:
        """`sort` is where its heading leads: downwards first, and then the other way."""
        column = {"heading": self.heading(name)}
        if key := SORTED_COLUMNS.get(name):
            column["sort"] = key if sorted_by == f"-{key}" else f"-{key}"
            column["direction"] = {key: "ascending", f"-{key}": "descending"}.get(sorted_by, "")
        return column

    def name_of(self, row: Any) -> str:
        return f"{row.entity.label[:60]}: {row.topic_label}"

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

    @admin.action(description=_("Reopen…"))
    def reopen(self, request: HttpRequest, queryset: QuerySet[Assignment]) -> HttpResponse:
        return self.preview(request, Decision.REOPEN, queryset)

    def preview(self, request: HttpRequest, decision: str, queryset: QuerySet[Assignment]) -> HttpResponse:
        """Freezes these rows as a batch, and leads to its preview. Nothing is decided yet."""
        return batch.open_preview(request, decision, batches.selection(queryset))

    @admin.display(description=_("entity"))
    def subject(self, row: Any) -> str:
        return links.named("assignment", row.pk, row.entity.title[:160], row.entity.address or row.entity_code)

    @admin.display(description=_("topic"))
    def topic(self, row: Any) -> str:
        return links.named("topic", row.node_id, row.topic_label)

    @admin.display(description=_("confidence"))
    def scores(self, row: Assignment) -> str:
        scores = (score(row.confidence), gettext("match score"), score(row.match_score))
        return fill('{} <div class="code whole">{} {}</div>', *scores)

    @admin.display(description=_("proposed"))
    def proposed(self, row: Assignment) -> str:
        return fill('{} <div class="code">{}</div>', row.created_by, content(row.created_at))

    @admin.display(description=_("state"))
    def state(self, row: Assignment) -> str:
        note = links.link("request", row.review_decision_ref) or (_("after a rejection") if row.resubmitted else "")
        return fill('{} <div class="code">{}</div>', badge(row.state, STATES[row.state]), note)

    @admin.display(description=_("decided by"))
    def decided_by(self, row: Any) -> str:
        if not row.decider:
            return ""
        address = reverse("admin:review_assignment_changelist", query={"decided_by": row.decider})
        others = _("with %(names)s") % {"names": ", ".join(row.earlier_voters)} if row.earlier_voters else ""
        when = row.valid_time.upper if row.state == "retracted" else row.decided_at
        return fill('<a href="{}">{}</a> {} <div class="code">{}</div>', address, row.decider, others, content(when))


class QuarantineList(AssignmentAdmin):
    filterset_class = QuarantineFilter
    actions = ("reject",)
    list_display = ("subject", "topic", "why", "scores", "proposed")  # type: ignore[assignment]
    empty_text = _(
        "Nothing is in quarantine. A candidate lands here if it has no provenance, or its entity is not registered."
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[Assignment]:
        return super().get_queryset(request).filter(zone=Zone.QUARANTINE, status=Status.ACTIVE)

    def count(self, filters: Any) -> Count:
        return filters.count(Zone.QUARANTINE)

    @admin.display(description=_("reason"))
    def why(self, row: Assignment) -> str:
        known = dict(QuarantineReason.choices)
        return str(known.get(row.quarantine_reason or "", _("Its proposer put it in quarantine")))


def quarantine(request: HttpRequest) -> HttpResponse:
    return QuarantineList(Assignment, admin.site).changelist_view(request, {"title": _("Quarantine")})
