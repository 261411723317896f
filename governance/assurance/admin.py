"""The list of findings with each one's page, and coverage by collection."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from governance.assurance import detectors
from governance.assurance.filters import CoverageFilter, FindingFilter
from governance.assurance.models import CoverageVerdict, Finding
from governance.assurance.models.coverage import Cover
from governance.assurance.selectors import coverage, plans, summary
from governance.assurance.selectors.findings import describe
from governance.assurance.tabs import COVERAGE_TABS, FINDING_TABS
from governance.assurance.views.coverage import cover_bar, members_url, requirement_badge
from governance.audit.models import Event
from governance.core.roles import Capability, role_blocker
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.models.assignment import WAITING
from governance.ui import links
from governance.ui.content import badge
from governance.ui.counts import Count
from governance.ui.lists import ConsoleAdmin


@admin.register(Finding)
class FindingAdmin(ConsoleAdmin):
    route = "findings/list"
    filterset_class = FindingFilter
    list_display = ("kind", "subject", "topic", "status", "first_seen", "seen")
    tabs = FINDING_TABS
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
            "blocker": role_blocker(Capability.DECIDE),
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
            "blocker": role_blocker(Capability.DECIDE),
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


@admin.register(CoverageVerdict)
class CoverageAdmin(ConsoleAdmin):
    route = "coverage/collections"
    filterset_class = CoverageFilter
    keyset = ("pk",)
    list_display = ("axis", "group", "need", "with_value", "with_candidate", "with_nothing", "share", "freshness")
    list_display_links = None
    tabs = COVERAGE_TABS
    change_list_template = "assurance/coverage_list.html"
    empty_text = _("Coverage has not been measured yet. Run a scan from the By axis tab.")

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        rules, axes = coverage.rulesets(), Axis.objects.in_bulk()
        for row in rows:
            row.axis = axes.get(row.axis_code)
            row.stale = coverage.why_stale(row.ruleset_hash, row.scanned_at, rules.get(row.axis_code))

    @admin.display(description=_("axis"))
    def axis(self, row: Any) -> str:
        return links.named("axis", row.axis_code, row.axis)

    @admin.display(description=_("collection"))
    def group(self, row: Any) -> str:
        url = members_url(row, Cover.UNCOVERED)
        return format_html(
            '<a href="{}">{}</a> <span class="code">{}</span>', url, row.collection, row.composition_level
        )

    @admin.display(description=_("requirement"))
    def need(self, row: Any) -> str:
        return requirement_badge(row.requirement)

    @admin.display(description=Cover.COVERED.label)
    def with_value(self, row: Any) -> str:
        return _figure(row, Cover.COVERED)

    @admin.display(description=Cover.CANDIDATE_ONLY.label)
    def with_candidate(self, row: Any) -> str:
        return _figure(row, Cover.CANDIDATE_ONLY)

    @admin.display(description=Cover.UNCOVERED.label)
    def with_nothing(self, row: Any) -> str:
        return _figure(row, Cover.UNCOVERED)

    @admin.display(description=_("share covered"))
    def share(self, row: Any) -> str:
        return cover_bar({cover: getattr(row, cover) for cover in Cover})

    @admin.display(description=_("verdict"))
    def freshness(self, row: Any) -> str:
        if row.stale:
            return format_html('{} <span class="code">{}</span>', badge("stale", _("Stale")), row.stale)
        return badge("current", _("Current"))


def _figure(verdict: CoverageVerdict, cover: Cover) -> str:
    return format_html('<a href="{}">{}</a>', members_url(verdict, cover), Count(getattr(verdict, cover)))
