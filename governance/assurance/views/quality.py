"""Each proposer's approval rate against its confidence."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.assurance.selectors import quality
from governance.assurance.selectors.quality import Quality, Record
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.models.assignment import ReviewMode
from governance.review.tabs import QUALITY_TABS
from governance.ui import charts, pages
from governance.ui.charts import percent
from governance.ui.content import score
from governance.ui.filters import CodeFilter, ConsoleFilterSet

CHARTED = 6
LISTED = 200


class QualityFilter(ConsoleFilterSet):
    proposer = CodeFilter("created_by", kind="proposer", label=gettext_lazy("Proposer"))
    axis = CodeFilter(kind="axis", label=gettext_lazy("Axis"))


def proposer_quality(request: HttpRequest) -> HttpResponse:
    filters = QualityFilter(request.GET, Assignment.objects.none())
    found = quality.by_proposer(proposer=filters.applied.get("proposer"), axis_code=filters.applied.get("axis"))
    axes = Axis.objects.in_bulk()
    context = {
        "title": _("Proposer quality"),
        "filters": filters,
        "cards": [_card(one) | {"axis": axes.get(one.axis_code)} for one in found[:CHARTED]],
        "others": found[CHARTED:LISTED],
        "more": len(found) > LISTED,
    }
    return pages.render(request, "assurance/quality.html", context | {"tabs": QUALITY_TABS})


def _card(one: Quality) -> dict[str, Any]:
    whose = {"proposer": one.proposer, "axis": one.axis_code}
    seen = ((ReviewMode.SINGLE, one.single, one.bands), (ReviewMode.SHEET, one.sheet, one.sheet_bands))
    return {
        "quality": one,
        "modes": [_mode(whose, mode, total, bands) for mode, total, bands in seen if total.reviewed],
        "batch": _row("", one.batch, whose | {"mode": "batch"}) if one.batch.reviewed else None,
    }


def _mode(whose: dict[str, str], mode: ReviewMode, total: Record, bands: dict[int, Record]) -> dict[str, Any]:
    """The chart and the table of the candidates that were reviewed in this way."""
    whose = whose | {"mode": mode.value}
    rows, points = [], []
    for band, record in sorted(bands.items(), reverse=True):
        if band == quality.UNSCORED:
            rows.append(_row(_("None"), record, whose | {"unscored": "yes"}))
            continue
        least, most = quality.limits(band)
        within = {"confidence_min": least, "confidence_max": most}
        row = _row(f"{score(least)}–{score(quality.limits(band + 1)[0])}", record, whose | within)
        text = _("Confidence %(label)s: %(rate)s of %(reviewed)d approved, interval %(interval)s") % row
        rows.append(row)
        points.append(charts.Point(text, record.mean_confidence, record.rate, *record.interval, row["url"]))
    chart = charts.calibration(
        _("Approval rate against confidence for %(proposer)s on %(axis)s") % whose,
        points[::-1],
        x_label=_("Mean confidence"),
        # xgettext:no-python-format
        diagonal_label=_("Approval rate, with its 95% interval. A point below the dashed line is over-confident."),
    )
    return {
        "label": mode.label,
        "chart": chart if points else "",
        "rows": [*rows, _row(_("All"), total, whose)],
    }


def _row(label: str, record: Record, filters: dict[str, Any]) -> dict[str, Any]:
    def url(**more: str) -> str:
        return reverse("admin:review_assignment_changelist", query=filters | more)

    return {
        "label": label,
        "reviewed": record.reviewed,
        "rate": percent(record.rate),
        "interval": "–".join(map(percent, record.interval)),
        "url": url(),
        "figures": [
            (record.approved, url(zone="approved")),
            (record.rejected, url(zone="candidate", status="retracted")),
            (record.retracted, url(zone="approved", status="retracted")),
        ],
    }
