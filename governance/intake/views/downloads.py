"""Exports, as downloads."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.files import download
from governance.host.models import Label
from governance.intake.selectors import exports
from governance.intake.tabs import TABS
from governance.review.filters import AssignmentFilter
from governance.review.models import Assignment
from governance.ui import pages


def choose(request: HttpRequest) -> HttpResponse:
    labels = exports.LabelFilter(queryset=Label.objects.none()).form
    labels.auto_id = "labels_%s"
    assignments = AssignmentFilter(queryset=Assignment.objects.none()).form
    return pages.render(
        request,
        "intake/export.html",
        {"title": _("Export"), "tabs": TABS, "labels": labels, "assignments": assignments},
    )


def assignments(request: HttpRequest) -> HttpResponseBase:
    return _download(request, exports.assignments)


def labels(request: HttpRequest) -> HttpResponseBase:
    return _download(request, exports.labels)


def _download(request: HttpRequest, make: Callable[..., exports.Export]) -> HttpResponseBase:
    format = request.GET.get("format", "csv")
    try:
        export = make(request.GET, format)
        return download(f"{export.name}-{timezone.localdate()}", format, export.columns, export.rows)
    except Refusal as refusal:
        return pages.notice(request, _("Nothing was exported"), str(refusal), status=400)
