"""The page that imports a file of candidates."""

from typing import Any

from django import forms
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.core.roles import Capability, role_blocker
from governance.files import BadFile, download
from governance.intake.services.candidates import import_candidates
from governance.intake.tabs import TABS
from governance.review.filters import reviewed_axes
from governance.ui import pages

REPORT_SALT = "governance.uploads.error_report"


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("File"), help_text=gettext_lazy("CSV, TSV, JSON Lines, JSON or xlsx."))
    axis = forms.ChoiceField(label=gettext_lazy("Axis"))
    encoding = forms.CharField(
        label=gettext_lazy("Encoding"),
        required=False,
        max_length=40,
        widget=forms.TextInput({"list": "encodings"}),
        help_text=gettext_lazy("Leave this empty unless a message asks for it. Vietnamese Windows uses cp1258."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.axes = reviewed_axes()
        unchosen = [("", "---------")] if len(self.axes) > 1 else []
        self.fields["axis"].choices = unchosen + self.axes  # type: ignore[attr-defined]


def upload(request: HttpRequest) -> HttpResponse:
    posted = request.method == "POST"
    form = UploadForm(request.POST, request.FILES) if posted else UploadForm(initial={"axis": request.GET.get("axis")})
    context = {"title": _("Import"), "form": form, "blocker": role_blocker(Capability.PROPOSE)}
    if form.is_valid():
        with pages.refusals_shown(request, form):
            context |= _import(request, **form.cleaned_data)
    return pages.render(request, "intake/upload.html", context | {"tabs": TABS})


def _import(request: HttpRequest, file: Any, axis: str, encoding: str) -> dict[str, Any]:
    known = {"name": file.name, "axis": axis}
    try:
        done = import_candidates(
            actor=pages.user_of(request),
            stream=file.file,
            name=file.name,
            axis_code=axis,
            dry_run="dry_run" in request.POST,
            encoding=encoding or None,
        )
    except BadFile as error:
        rows = [(problem.line, problem.column, problem.cause) for problem in getattr(error, "report", error.problems)]
        # The page carries the report, because no web process keeps anything between requests.
        report = signing.dumps(rows, salt=REPORT_SALT, compress=True)
        return known | {"error": error, "report": report, "reported": len(rows)}
    return known | {"done": done}


def error_report(request: HttpRequest) -> HttpResponseBase:
    try:
        rows = signing.loads(request.POST.get("report", ""), salt=REPORT_SALT)
    except signing.BadSignature:
        raise Refusal(_("This error report is damaged. Check the file again.")) from None
    return download("import-errors", "csv", ("line", "column", "cause"), rows)
