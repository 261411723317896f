"""The lists of axes and coverage rules, and the page of each."""

from collections import Counter
from typing import Any

from django.contrib import admin
from django.contrib.humanize.templatetags.humanize import intcomma
from django.db.models import Case, QuerySet, When
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.roles import Capability, role_blocker
from governance.host.models import Birth, Node
from governance.registry import columns, facets
from governance.registry.changes import AmendRule
from governance.registry.choices import CHOSEN_CLASSES, Kind, Lifecycle
from governance.registry.filters import AxisFilters
from governance.registry.models import COLLECTION, Axis, CoverageRule
from governance.registry.selectors import issue_types, lookup, owners, progress, usage
from governance.registry.tabs import TABS
from governance.registry.views.lifecycle import OFFERS
from governance.ui import links
from governance.ui.content import badge, content
from governance.ui.counts import bounded_count
from governance.ui.lists import ConsoleAdmin

REQUESTS_SHOWN = 20
ZONES = {
    "candidate": gettext_lazy("Candidates"),
    "approved": gettext_lazy("Approved"),
    "quarantine": gettext_lazy("In quarantine"),
}


@admin.register(Axis)
class AxisAdmin(ConsoleAdmin):
    route = "axes"
    search_fields = ("axis_code", "axis_name")  # For the autocomplete fields of other admins.
    filterset_class = AxisFilters
    keyset = ("place", "pk")
    list_display = ("axis", "stage", "axis_kind", "limit", "waiting", "approved", "requests")
    list_display_links = None
    empty_text = gettext_lazy("There are no axes yet. Add one, or run setup to make one for each facet.")
    tabs = TABS
    change_list_template = "registry/axis_list.html"
    change_form_template = "registry/axis.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Axis]:
        place = Case(When(lifecycle_status=Lifecycle.RETIRE, then=2), When(axis_kind=Kind.UNCERTAIN, then=0), default=1)
        return Axis.objects.annotate(place=place)

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        codes = [axis.pk for axis in rows]
        zones = usage.zone_counts(codes)
        asked = Counter(usage.open_requests().filter(axis_code__in=codes).values_list("axis_code", flat=True))
        for axis in rows:
            axis.zones, axis.open_requests = zones[axis.pk], asked[axis.pk]

    @admin.display(description=gettext_lazy("axis"))
    def axis(self, axis: Axis) -> str:
        return links.named("axis", axis.pk, axis.axis_name)

    @admin.display(description=gettext_lazy("state"))
    def stage(self, axis: Axis) -> str:
        return badge(axis.lifecycle_status, axis.get_lifecycle_status_display())

    @admin.display(description=gettext_lazy("labels per entity"))
    def limit(self, axis: Axis) -> str:
        return _("At most %(limit)d") % {"limit": axis.label_limit} if axis.label_limit else _("No limit")

    @admin.display(description=gettext_lazy("candidates"))
    def waiting(self, axis: Any) -> str | None:
        return intcomma(axis.zones["candidate"]) if axis.is_reviewed else None

    @admin.display(description=gettext_lazy("approved"))
    def approved(self, axis: Any) -> str | None:
        return intcomma(axis.zones["approved"]) if axis.is_reviewed else None

    @admin.display(description=gettext_lazy("open requests"))
    def requests(self, axis: Any) -> str | None:
        return badge("open", axis.open_requests) if axis.open_requests else None

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        facet, counts = lookup.facet_of(row), usage.zone_counts([row.pk])[row.pk]
        groups = [{"title": group.title, "facts": self._facts(row, group)} for group in columns.GROUPS]
        return super().detail_context(request, row) | {
            "groups": groups,
            "zones": [(zone, label, counts[zone]) for zone, label in ZONES.items()],
            "facet": facet,
            "progress": progress.steps(row, counts),
            "facet_limit": facets.limit_of(facet) if facet and row.is_in_force else 0,
            "ownership": owners.recorded(owners.AXIS, row.pk),
            "no_ownership": owners.recording_blocker(),
            "topics": facet and bounded_count(Node.objects.filter(facet=facet, status="active")),
            "rule": CoverageRule.objects.filter(pk=row.coverage_rule_ref).first(),
            "birth": Birth.objects.filter(entity_code=row.pk, collection_name=COLLECTION).first(),
            "pending": usage.open_requests().filter(axis_code=row.pk)[:REQUESTS_SHOWN],
            "steps": [(step, offer.label) for step, offer in OFFERS.items() if row.lifecycle_status in offer.starts],
            "blocker": role_blocker(Capability.ADMINISTER),
        }

    def _facts(self, axis: Axis, group: columns.Group) -> list[tuple[str, Any]]:
        shown = {name: self.shown(axis, name) for name in group.help if not columns.is_blank(getattr(axis, name))}
        shown |= {name: columns.readable(Axis, name, getattr(axis, name)) for name in shown if name in columns.IN_WORDS}
        if "axis_kind" in shown:
            shown["axis_kind"] = format_html('{} <span class="code">{}</span>', shown["axis_kind"], axis.axis_kind)
        if "derived_from" in shown and isinstance(axis.derived_from, list):
            shown["derived_from"] = content([links.link("axis", str(code)) for code in axis.derived_from])
        if owner := "owner_scope_ref" in shown and owners.accountable(axis):
            scope = owner.scope if owner.scope == axis.owner_scope_ref else ""
            shown["owner_scope_ref"] = format_html(
                '{} <span class="code">{}</span>', owners.name_of(owner.owner), scope
            )
        if why := "issue_path_ref" in shown and issue_types.reporting_blocker(axis, issue_types.known()):
            shown["issue_path_ref"] = format_html(
                '{}<br><span class="help">{} {}</span>', axis.issue_path_ref, _("Findings are not reported."), why
            )
        if axis.governance_class not in CHOSEN_CLASSES:
            shown.pop("governance_class", None)
        if "max_labels_per_entity" in shown and not axis.max_labels_per_entity:
            del shown["max_labels_per_entity"]
        shown.pop("axis_name", None)
        return [(columns.with_host_name(columns.label(Axis, name), name), value) for name, value in shown.items()]


@admin.register(CoverageRule)
class RuleAdmin(ConsoleAdmin):
    route = "coverage-rules"
    keyset = ("pk",)
    list_display = ("name", "code", *columns.RULE_COLUMNS[1:], "axes")
    fields = ("code", *columns.RULE_COLUMNS[1:])
    empty_text = gettext_lazy("There are no coverage rules yet. Add one before activating an axis.")
    tabs = TABS
    change_list_template = "registry/rule_list.html"
    change_form_template = "registry/rule.html"

    def prepare_rows(self, request: HttpRequest, rows: list[Any]) -> None:
        uses = Counter(usage.in_force().values_list("coverage_rule_ref", flat=True))
        for rule in rows:
            rule.uses = uses[rule.pk]

    @admin.display(description=gettext_lazy("axes in force"))
    def axes(self, rule: Any) -> int:
        return rule.uses

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        return super().detail_context(request, row) | {
            "axes": Axis.objects.filter(coverage_rule_ref=row.pk).order_by("pk")[: self.list_per_page],
            "pending": usage.open_requests().filter(kind=AmendRule.kind, target=row.pk)[:REQUESTS_SHOWN],
            "blocker": role_blocker(Capability.ADMINISTER),
        }
