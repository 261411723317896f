"""Shows the last census of enriched and pending births."""

from collections import Counter

from django.db.models import Max, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from governance.identity.jobs import CountBirths
from governance.identity.models import CollectionCount, EnrichmentRun, EnrichmentStatus
from governance.identity.selectors import owners
from governance.identity.selectors.census import born_since
from governance.identity.tabs import TABS
from governance.jobs import services as jobs
from governance.jobs.views import respond
from governance.ui import pages
from governance.ui.paging import paginate


def enrichment(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        with pages.refusals_shown(request):
            job = jobs.run_or_start(actor=pages.user_of(request), kind=CountBirths)
            return respond(request, job, "admin:enrichment")
        return redirect("admin:enrichment")
    context = {"title": _("Enrichment"), "tabs": TABS}
    if not owners.is_available():
        return pages.render(request, "ui/unavailable.html", context | {"text": owners.unavailable()})
    counts = CollectionCount.objects.all()
    summed = ("enriched", "pending", "empty_addresses", "unknown_owners")
    totals = counts.aggregate(counted_at=Max("counted_at"), **{name: Sum(name) for name in summed})
    statuses = Counter(count.status for count in counts.only("enriched", "pending") if count.births)
    return pages.render(
        request,
        "identity/enrichment.html",
        context
        | totals
        | {
            "page": paginate(request, counts, ["collection"]),
            "born_since": born_since() if totals["counted_at"] else None,
            "births": (totals["enriched"] or 0) + (totals["pending"] or 0),
            "statuses": [(status, statuses[status]) for status in EnrichmentStatus],
            "address_warning": owners.address_warning(),
            "run": EnrichmentRun.objects.first(),
        },
    )
