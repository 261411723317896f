"""Downloads the trail, its decisions, or one entry's rows. A browser that asks for a large one is offered a job."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit.jobs import ExportTrail
from governance.audit.models import Event
from governance.audit.selectors import downloads
from governance.files import copying
from governance.files.writers import attachment
from governance.jobs import services as jobs
from governance.jobs.views import respond
from governance.ui import pages


def export(request: HttpRequest, pk: int | None = None) -> HttpResponseBase:
    if pk is not None:
        get_object_or_404(Event, pk=pk)
    chosen, format = downloads.chosen(request.GET, pk)
    if request.method == "POST":
        args = {"query": request.GET.urlencode(), "entry": pk, "zone": timezone.get_current_timezone_name()}
        return respond(request, jobs.start(actor=pages.user_of(request), kind=ExportTrail, args=args), "admin:audit")
    # A script, which does not ask for HTML, gets the file at any size.
    if "text/html" in request.headers.get("Accept", "") and chosen.is_large():
        context = {"title": _("Export the audit trail"), "crumbs": [(_("Audit trail"), reverse("admin:audit"))]}
        return pages.render(request, "jobs/large_export.html", context)
    return attachment(chosen.name, format, copying.write(chosen, format).chunks)
