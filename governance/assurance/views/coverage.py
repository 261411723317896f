"""Coverage by axis, by collection, and down to the entities. These pages only read what the scan stored."""

import re
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin
from django.db.models import Min, Q, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from governance.assurance import coverage
from governance.assurance.filters import CoverageFilter
from governance.assurance.models import CoverageVerdict
from governance.assurance.models.coverage import Cover, Requirement
from governance.assurance.services import scanning
from governance.core.roles import Capability, role_blocker
from governance.host.models import Birth
from governance.host.selectors import entities
from governance.registry.models import Axis
from governance.ui import charts, links, pages
from governance.ui.content import badge
from governance.ui.counts import Count
from governance.ui.lists import ConsoleAdmin
from governance.ui.paging import PAGE_SIZE, KeysetPage

TONES = {Cover.COVERED: "good", Cover.CANDIDATE_ONLY: "waiting", Cover.UNCOVERED: "none"}


def by_axis(request: HttpRequest) -> HttpResponse:
    rules, axes = coverage.rulesets(), Axis.objects.in_bulk()
    totals: Any = (
        CoverageVerdict.objects.exclude(requirement=Requirement.NOT_APPLICABLE)
        .values("axis_code", "requirement", "ruleset_hash")
        .annotate(scanned=Min("scanned_at"), **{f"total_{cover}": Sum(cover.value) for cover in Cover})
        .order_by("requirement", "axis_code")
    )
    rows = []
    for total in totals:
        code, counts = total["axis_code"], {cover: total[f"total_{cover}"] for cover in Cover}
        group = {"axis": code, "requirement": total["requirement"]}
        rows.append(
            {
                "code": code,
                "axis": axes.get(code),
                "requirement": _requirement(total["requirement"]),
                "figures": [(count, _groups_url(group | {"having": cover})) for cover, count in counts.items()],
                "bar": _bar(counts),
                "stale": coverage.why_stale(total["ruleset_hash"], total["scanned"], rules.get(code)),
            }
        )
    measured = set(CoverageVerdict.objects.values_list("axis_code", flat=True).distinct())
    context = {
        "title": _("Coverage"),
        "rows": rows,
        "covers": Cover.labels,
        "unmeasured": [axes[code] for code in rules if code not in measured],
        "scan": scanning.last_scan(),
        "has_matrix": coverage.has_matrix(),
        "lacking": role_blocker(Capability.PROPOSE),
    }
    return pages.render(request, "assurance/coverage.html", context)


def members(request: HttpRequest) -> HttpResponse:
    """Addressed by the group, not by the verdict's id, so that a link outlives the next scan."""
    group = {name: request.GET.get(name, "") for name in ("axis", "collection", "level")}
    wanted = Q(axis_code=group["axis"], collection=group["collection"], composition_level=group["level"])
    verdict = CoverageVerdict.objects.filter(wanted).first()
    if verdict is None or request.GET.get("cover") not in Cover.values:
        raise Http404
    cover = Cover(request.GET["cover"])
    cursor = re.fullmatch(r"([0-9]{1,18})-([0-9]{1,18})", request.GET.get("after", ""))
    found = coverage.members(
        verdict, cover, (int(cursor[1]), int(cursor[2])) if cursor else coverage.START, PAGE_SIZE + 1
    )
    shown = found[:PAGE_SIZE]
    births = Birth.objects.filter(pk__in=[key for _block, key in shown]).order_by("pk")
    described = entities.describe(births.values_list("collection_name", "entity_code"))
    here = _members_url(verdict, cover)
    context = {
        "title": f"{verdict.axis_code} · {verdict.collection}",
        "crumbs": [
            (_("Coverage"), reverse("admin:coverage")),
            (verdict.axis_code, _groups_url({"axis": group["axis"]})),
        ],
        "verdict": verdict,
        "requirement": _requirement(verdict.requirement),
        "stale": coverage.why_stale(
            verdict.ruleset_hash, verdict.scanned_at, coverage.rulesets().get(verdict.axis_code)
        ),
        "tabs": [(tab.label, getattr(verdict, tab), _members_url(verdict, tab), tab == cover) for tab in Cover],
        "page": KeysetPage(
            list(described.values()),
            first=here if cursor else "",
            next="{}&after={}-{}".format(here, *shown[-1]) if len(found) > PAGE_SIZE else "",
        ),
    }
    return pages.render(request, "assurance/coverage_entities.html", context)


@admin.register(CoverageVerdict)
class CoverageAdmin(ConsoleAdmin):
    route = "coverage/collections"
    filterset_class = CoverageFilter
    keyset = ("pk",)
    list_display = ("axis", "group", "need", "with_value", "with_candidate", "with_nothing", "share", "freshness")
    list_display_links = None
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
        url = _members_url(row, Cover.UNCOVERED)
        return format_html(
            '<a href="{}">{}</a> <span class="code">{}</span>', url, row.collection, row.composition_level
        )

    @admin.display(description=_("requirement"))
    def need(self, row: Any) -> str:
        return _requirement(row.requirement)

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
        return _bar({cover: getattr(row, cover) for cover in Cover})

    @admin.display(description=_("verdict"))
    def freshness(self, row: Any) -> str:
        if row.stale:
            return format_html('{} <span class="code">{}</span>', badge("stale", _("Stale")), row.stale)
        return badge("current", _("Current"))


def _requirement(value: str) -> str:
    return badge("info" if value == Requirement.MANDATORY else "plain", dict(Requirement.choices).get(value, value))


def _bar(counts: dict[Cover, int]) -> str:
    return charts.shares([charts.Part(cover.label, count, TONES[cover]) for cover, count in counts.items()])


def _figure(verdict: CoverageVerdict, cover: Cover) -> str:
    return format_html('<a href="{}">{}</a>', _members_url(verdict, cover), Count(getattr(verdict, cover)))


def _groups_url(filters: dict[str, str]) -> str:
    return f"{reverse('admin:assurance_coverageverdict_changelist')}?{urlencode(filters)}"


def _members_url(verdict: CoverageVerdict, cover: Cover) -> str:
    group = {"axis": verdict.axis_code, "collection": verdict.collection, "level": verdict.composition_level}
    return f"{reverse('admin:coverage_entities')}?{urlencode(group | {'cover': cover.value})}"
