"""The detectors' summary, from which a scan is started."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.assurance.selectors import summary
from governance.assurance.services import scanning
from governance.assurance.tabs import FINDING_TABS
from governance.core.roles import Capability, role_blocker
from governance.ui import pages
from governance.ui.counts import Count


def findings(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Findings"),
        "scan": summary.last_scan(),
        "detectors": sorted(summary.detector_states(), key=lambda pair: not pair[1].open),
        "blocker": role_blocker(Capability.PROPOSE),
    }
    return pages.render(request, "assurance/findings.html", context | {"tabs": FINDING_TABS})


def start_scan(request: HttpRequest) -> HttpResponse:
    with pages.refusals_shown(request):
        result = scanning.scan(actor=pages.user_of(request))
        if result.failed:
            text = gettext("The scan ended, but these steps failed: %(steps)s.")
            messages.warning(request, text % {"steps": ", ".join(result.failed)})
        else:
            text = gettext("The scan has finished. Open findings: %(count)s.")
            messages.success(request, text % {"count": Count(sum(result.findings.values()))})
    return redirect("admin:coverage" if request.POST.get("then") == "coverage" else "admin:findings")
