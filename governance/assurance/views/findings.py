"""The detectors' summary, from which a scan is started."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from governance.assurance.jobs import RunScan
from governance.assurance.selectors import removals, summary
from governance.assurance.tabs import FINDING_TABS
from governance.core.roles import Capability, role_blocker
from governance.jobs import services as jobs
from governance.jobs.selectors.jobs import unfinished
from governance.jobs.views import respond
from governance.ui import pages

RECENT_REMOVALS = 10


def findings(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Findings"),
        "scan": summary.last_scan(),
        "under_way": unfinished(RunScan).first(),
        "detectors": sorted(summary.detector_states(), key=lambda pair: not pair[1].open),
        "removals": removals.removals()[:RECENT_REMOVALS],
        "blocker": role_blocker(Capability.PROPOSE),
    }
    return pages.render(request, "assurance/findings.html", context | {"tabs": FINDING_TABS})


def start_scan(request: HttpRequest) -> HttpResponse:
    back = "admin:coverage" if request.POST.get("then") == "coverage" else "admin:findings"
    with pages.refusals_shown(request):
        return respond(request, jobs.run_or_start(actor=pages.user_of(request), kind=RunScan), back)
    return redirect(back)
