"""The first page: what awaits the reader, and how the review is going. It reads only counters and index ends."""

from typing import Any
from urllib.parse import urlencode

from django.contrib.auth.models import User
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import formats
from django.utils.translation import gettext_lazy as _

from governance.assurance.models import Sample
from governance.assurance.selectors import quality, summary
from governance.assurance.services import scanning
from governance.audit.ledger import selectors as ledger
from governance.core import sql
from governance.council.models import Motion
from governance.council.selectors import queue
from governance.registry.models import Axis
from governance.review.selectors import sample_results as results
from governance.review.selectors import tally
from governance.ui import charts, pages

DAYS = 14
LISTED = 5
# Each outcome's label, tone and action in the audit trail.
OUTCOMES = {
    "approved": (_("Approved"), "good", "assignment.approve"),
    "rejected": (_("Rejected"), "bad", "assignment.reject"),
    "retracted": (_("Retracted"), "other", "assignment.retract"),
}


def overview(request: HttpRequest) -> HttpResponse:
    queues, standings = _queues(), summary.standings()
    context = {
        "title": _("Overview"),
        "queues": queues,
        "reviewable": sum(row["counts"]["candidate"] for row in queues if row["axis"].lifecycle_status == "active"),
        "findings": [(detector, state) for detector, state in standings if state.open],
        "unavailable": sum(bool(state.unavailable) for _detector, state in standings),
        "scan": scanning.last_scan(),
        "check": ledger.last_check(),
        **_awaiting(pages.user_of(request)),
        **_decisions(),
    }
    return pages.render(request, "console/overview.html", context)


def _awaiting(user: User) -> dict[str, Any]:
    keys = queue.awaiting(user)
    motions = Motion.objects.filter(pk__in=keys).order_by("expires_at", "pk")
    samples = Sample.objects.filter(drawn_by_id=user.pk, stopped_at=None).order_by("-pk")[:LISTED]
    return {
        "vote_count": len(keys),
        "votes": motions.annotate(request_code=F("request__code"))[:LISTED],
        "samples": [result for result in results.results_of(list(samples)) if result.state == results.State.OPEN],
    }


def _queues() -> list[dict[str, Any]]:
    rows, counts = sql.rows(sql.load("console/queues")), tally.by_axis()
    axes = Axis.objects.in_bulk([row["axis_code"] for row in rows])
    return [row | {"axis": axes[row["axis_code"]], "counts": counts[row["axis_code"]]} for row in rows]


def _decisions() -> dict[str, Any]:
    trail, days = reverse("admin:audit"), []
    for day, counts in quality.decisions_per_day(DAYS).items():
        dates = urlencode({"date_from": day, "date_to": day})
        parts = [
            charts.Part(label, counts[outcome], tone, f"{trail}?action={action}&{dates}")
            for outcome, (label, tone, action) in OUTCOMES.items()
        ]
        days.append(charts.Column(formats.date_format(day, "j M"), parts))
    busy = [day for day in reversed(days) if any(part.value for part in day.parts)]
    return {"chart": charts.columns(_("Decisions per day"), days), "days": busy, "day_count": DAYS}
