"""The detectors' summary, the list of findings, and each finding's page."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.assurance import detectors
from governance.assurance.filters import FindingFilter
from governance.assurance.models import DetectorState, Finding
from governance.assurance.selectors import plans, summary
from governance.assurance.services import scanning
from governance.audit.models import Event
from governance.core.roles import Capability, role_blocker
from governance.host.models import Node
from governance.host.selectors import entities
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.models.assignment import WAITING
from governance.ui import links, pages
from governance.ui.content import badge
from governance.ui.counts import Count
from governance.ui.lists import ConsoleAdmin


def findings(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Findings"),
        "scan": scanning.last_scan(),
        "standings": sorted(summary.standings(), key=lambda pair: not pair[1].open),
        "lacking": role_blocker(Capability.PROPOSE),
    }
    return pages.render(request, "assurance/findings.html", context)


def start_scan(request: HttpRequest) -> HttpResponse:
    with pages.refusals_shown(request):
        report = scanning.scan(actor=pages.user_of(request))
        if report.failed:
            text = gettext("The scan ended, but these steps failed: %(steps)s.")
            messages.warning(request, text % {"steps": ", ".join(report.failed)})
        else:
            text = gettext("The scan has finished. Open findings: %(count)s.")
            messages.success(request, text % {"count": Count(sum(report.findings.values()))})
    return redirect("admin:coverage" if request.POST.get("then") == "coverage" else "admin:findings")


def describe(rows: Sequence[Any]) -> None:
    """Gives findings the names of what they are about."""
    described = entities.describe((row.entity_collection or "", row.entity_code) for row in rows if row.entity_code)
    topics = Node.objects.in_bulk({row.node_code for row in rows} - {None}, field_name="code")
    axes = Axis.objects.in_bulk({row.axis_code for row in rows} - {None})
    ran_at = dict(DetectorState.objects.values_list("name", "ran_at"))
    for row in rows:
        row.kind = detectors.named(row.detector)
        row.entity = described.get((row.entity_collection or "", row.entity_code))
        row.topic, row.axis = topics.get(row.node_code), axes.get(row.axis_code)
        row.seen = row.last_seen or ran_at.get(row.detector)


@admin.register(Finding)
class FindingAdmin(ConsoleAdmin):
    route = "findings/list"
    filterset_class = FindingFilter
    list_display = ("kind", "subject", "topic", "status", "first_seen", "seen")
    change_list_template = "assurance/finding_list.html"
    change_form_template = "assurance/finding.html"
    empty_text = _("There are no findings. Run a scan from the Detectors tab to look again.")

    def count(self, filters: Any) -> Count:
        applied = filters.applied
        if filters.errors or applied.keys() - {"state", "detector"} or applied.get("state") not in {"open", "accepted"}:
            return super().count(filters)
        return Count(summary.total(applied["state"], applied.get("detector")))

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        describe(rows)

    def list_context(self, request: HttpRequest, queryset: QuerySet[Any] | None = None) -> dict[str, Any]:
        context = super().list_context(request, queryset)
        detector, state = (context["filters"].applied.get(name) for name in ("detector", "state"))
        return context | {
            "kind": detector and detectors.named(detector),
            "actions": plans.actions_for(detector, state),
            "lacking": role_blocker(Capability.DECIDE),
        }

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        describe([row])
        offered = [plans.plan(action, [row.pk]) for action in plans.actions_for(row.detector, row.state)]
        return {
            "title": row.kind.title,
            "crumbs": [(_("Findings"), reverse("admin:findings"))],
            "row": row,
            "status": self.status(row),
            "offered": offered,
            "event": Event.objects.filter(pk=row.event_id).first(),
            "candidate": Assignment.objects.filter(WAITING, entity_code=row.entity_code, node=row.node_code).first(),
            "lacking": role_blocker(Capability.DECIDE),
        }

    @admin.display(description=_("finding"))
    def kind(self, row: Any) -> str:
        return str(row.kind.title)

    @admin.display(description=_("about"))
    def subject(self, row: Any) -> str:
        if row.entity:
            return links.named("entity", row.entity_code, row.entity.label[:120], row.entity.address or row.entity_code)
        if row.axis_code:
            return links.named("axis", row.axis_code, row.axis)
        details = row.details or {}
        if address := details.get("address"):
            return links.link("unit", row.key, address)
        return format_html("{}", details.get("alias") or row.key)

    @admin.display(description=_("topic"))
    def topic(self, row: Any) -> str:
        return links.named("topic", row.node_code, row.topic) if row.node_code else ""

    @admin.display(description=_("state"))
    def status(self, row: Any) -> str:
        return badge(row.state, row.get_state_display())

    @admin.display(description=_("last seen"))
    def seen(self, row: Any) -> Any:
        return row.seen
