"""Exports, as downloads."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.files import copying
from governance.files.writers import attachment, check_format
from governance.host.models import Label
from governance.intake.jobs import MakeExport
from governance.intake.selectors import exports
from governance.intake.tabs import TABS
from governance.jobs.services import start
from governance.jobs.views import respond
from governance.review.filters import AssignmentFilter
from governance.review.models import Assignment
from governance.ui import pages


def choose(request: HttpRequest) -> HttpResponse:
    labels = exports.LabelFilter(queryset=Label.objects.none()).form
    labels.auto_id = "labels_%s"
    assignments = AssignmentFilter(queryset=Assignment.objects.none()).form
    training = AssignmentFilter(queryset=Assignment.objects.none()).form
    training.auto_id = "training_%s"
    return pages.render(
        request,
        "intake/export.html",
        {"title": _("Export"), "tabs": TABS, "labels": labels, "assignments": assignments, "training": training},
    )


def assignments(request: HttpRequest) -> HttpResponseBase:
    return _download(request, "assignments")


def labels(request: HttpRequest) -> HttpResponseBase:
    return _download(request, "labels")


def training(request: HttpRequest) -> HttpResponseBase:
    return _download(request, "training")


def _download(request: HttpRequest, name: str) -> HttpResponseBase:
    """A browser that asks for a large export is offered a job. A script gets the file at any size."""
    try:
        export = exports.EXPORTS[name](request.GET)
        format = request.GET.get("format", export.formats[0])
        check_format(format, export.formats)
        if request.method == "POST":
            zone = timezone.get_current_timezone_name()
            args = {"export": name, "format": format, "query": request.GET.urlencode(), "zone": zone}
            return respond(request, start(actor=pages.user_of(request), kind=MakeExport, args=args), "admin:export")
        if "text/html" in request.headers.get("Accept", "") and export.is_large():
            return pages.render(request, "jobs/large_export.html", {"title": _("Export")})
        return attachment(f"{name}-{timezone.localdate()}", format, copying.write(export, format).chunks)
    except Refusal as refusal:
        return pages.notice(request, _("Nothing was exported"), str(refusal), status=400)
