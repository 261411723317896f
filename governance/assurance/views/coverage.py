"""Coverage by axis, by collection, and down to the entities. These pages only read what the scan stored."""

import re
from typing import Any
from urllib.parse import urlencode

from django.contrib.humanize.templatetags.humanize import intcomma
from django.db.models import Min, Q, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from governance.assurance.jobs import RunScan
from governance.assurance.models import CoverageVerdict
from governance.assurance.models.coverage import Cover, Requirement
from governance.assurance.selectors import coverage, summary
from governance.assurance.tabs import COVERAGE_TABS
from governance.core.roles import Capability, role_blocker
from governance.host.models import Birth
from governance.host.selectors import entities
from governance.jobs.selectors.jobs import unfinished
from governance.registry.models import Axis
from governance.registry.selectors import lookup
from governance.ui import charts, pages
from governance.ui.content import badge
from governance.ui.paging import PAGE_SIZE, KeysetPage
from governance.ui.tabs import Tab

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
                "requirement": requirement_badge(total["requirement"]),
                "figures": [(count, _groups_url(group | {"having": cover})) for cover, count in counts.items()],
                "bar": cover_bar(counts),
                "stale": coverage.why_stale(total["ruleset_hash"], total["scanned"], rules.get(code)),
            }
        )
    measured = set(CoverageVerdict.objects.values_list("axis_code", flat=True).distinct())
    context = {
        "title": _("Coverage"),
        "rows": rows,
        "covers": Cover.labels,
        "unmeasured": [axes[code] for code in rules if code not in measured],
        "scan": summary.last_scan(),
        "under_way": unfinished(RunScan).first(),
        "has_matrix": coverage.has_matrix(),
        "blocker": role_blocker(Capability.PROPOSE),
    }
    return pages.render(request, "assurance/coverage.html", context | {"tabs": COVERAGE_TABS})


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
    here = members_url(verdict, cover)
    axis_name = lookup.name_of(verdict.axis_code)
    context = {
        "title": f"{axis_name} · {verdict.collection}",
        "crumbs": [
            (_("Coverage"), reverse("admin:coverage")),
            (axis_name, _groups_url({"axis": group["axis"]})),
        ],
        "verdict": verdict,
        "requirement": requirement_badge(verdict.requirement),
        "stale": coverage.why_stale(
            verdict.ruleset_hash, verdict.scanned_at, coverage.rulesets().get(verdict.axis_code)
        ),
        "tabs": [
            Tab(tab.label, members_url(verdict, tab), current=tab == cover, count=intcomma(getattr(verdict, tab)))
            for tab in Cover
        ],
        "page": KeysetPage(
            list(described.values()),
            first=here if cursor else "",
            next="{}&after={}-{}".format(here, *shown[-1]) if len(found) > PAGE_SIZE else "",
        ),
    }
    return pages.render(request, "assurance/coverage_entities.html", context)


def requirement_badge(value: str) -> str:
    return badge("info" if value == Requirement.MANDATORY else "plain", dict(Requirement.choices).get(value, value))


def cover_bar(counts: dict[Cover, int]) -> str:
    return charts.shares([charts.Part(cover.label, count, TONES[cover]) for cover, count in counts.items()])


def _groups_url(filters: dict[str, str]) -> str:
    return f"{reverse('admin:assurance_coverageverdict_changelist')}?{urlencode(filters)}"


def members_url(verdict: CoverageVerdict, cover: Cover) -> str:
    group = {"axis": verdict.axis_code, "collection": verdict.collection, "level": verdict.composition_level}
    return f"{reverse('admin:coverage_entities')}?{urlencode(group | {'cover': cover.value})}"
