"""The first page: what awaits the reader, and how the review is going."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import formats
from django.utils.translation import gettext_lazy as _

from governance.assurance.selectors import quality, summary
from governance.audit.ledger import selectors as ledger
from governance.console.selectors.overview import awaiting, queues
from governance.ui import charts, pages

DAYS = 14
# Each outcome's label, tone and action in the audit trail.
OUTCOMES = {
    "approved": (_("Approved"), "good", "assignment.approve"),
    "rejected": (_("Rejected"), "bad", "assignment.reject"),
    "retracted": (_("Retracted"), "other", "assignment.retract"),
}


def overview(request: HttpRequest) -> HttpResponse:
    axes, detectors = queues(), summary.detector_states()
    context = {
        "title": _("Overview"),
        "queues": axes,
        "reviewable": sum(row["counts"]["candidate"] for row in axes if row["axis"].lifecycle_status == "active"),
        "findings": [(detector, state) for detector, state in detectors if state.open],
        "unavailable": sum(bool(state.unavailable) for _detector, state in detectors),
        "scan": summary.last_scan(),
        "check": ledger.last_check(),
        **awaiting(pages.user_of(request)),
        **_decisions(),
    }
    return pages.render(request, "console/overview.html", context)


def _decisions() -> dict[str, Any]:
    trail, days = reverse("admin:audit"), []
    for day, counts in quality.decisions_per_day(DAYS).items():
        dates = urlencode({"date_from": day, "date_to": day})
        parts = [
            charts.Part(label, counts[outcome], tone, f"{trail}?action={action}&{dates}")
            for outcome, (label, tone, action) in OUTCOMES.items()
        ]
        days.append(charts.Column(formats.date_format(day, "SHORT_DAY_FORMAT"), parts))
    busy = [day for day in reversed(days) if any(part.value for part in day.parts)]
    return {"chart": charts.columns(_("Decisions per day"), days), "days": busy, "day_count": DAYS}
