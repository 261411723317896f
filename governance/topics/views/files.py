"""Imports a vocabulary from a file, and exports one."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.council import actions
from governance.council.kinds import Difference
from governance.jobs.models import Job
from governance.topics import forms
from governance.topics.changes import NewEdition, Register
from governance.topics.jobs import ImportTopics, import_upload
from governance.topics.outlines import Outline
from governance.topics.selectors import exports, payloads
from governance.topics.services.editions import EditionResult
from governance.topics.views.common import address, chosen_axis, crumbs
from governance.topics.vocabularies import LAYOUT, writers
from governance.ui.links import url_of
from governance.uploads.upload import Upload
from governance.uploads.views import Context, UploadPage

REVISIONS_SHOWN = 50


class ImportPage(UploadPage):
    kind = "topics"
    layout = LAYOUT
    job = ImportTopics
    form_class = forms.ImportForm
    template = "topics/import.html"
    preview_template = "topics/preview.html"
    submit = gettext_lazy("Ask the council")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request)
        self.axis, _axes = chosen_axis(request)

    def context(self) -> Context:
        change = NewEdition if self.request.POST.get("mode") == "edition" else Register
        return {
            "title": _("Import topics"),
            "crumbs": crumbs(self.axis),
            "axis": self.axis,
            "request_kind": change.kind,
            "warning": actions.unclaimed(change.action.code),
        }

    def preview(self, upload: Upload) -> Context:
        upload.fields["axis"] = self.axis.pk
        done = import_upload(upload, dry_run=True)
        revisions = done.result.revisions if isinstance(done.result, EditionResult) else []
        duplicates = done.result.duplicates
        return {
            "outline": Outline(done.drafts),
            "counts": done.result.labelled_counts,
            "differing": done.differing,
            "duplicates": duplicates[: payloads.LISTED_WARNINGS],
            "more_duplicates": len(duplicates[payloads.LISTED_WARNINGS :]),
            "differences": [Difference(*revision.in_words()) for revision in revisions[:REVISIONS_SHOWN]],
            "more_differences": len(revisions[REVISIONS_SHOWN:]),
        }

    def commit(self, upload: Upload) -> HttpResponse | Context:
        upload.fields["axis"] = self.axis.pk
        return super().commit(upload)

    def finished(self, job: Job) -> HttpResponse | Context:
        code = job.report["done"]["request"]
        messages.add_message(self.request, messages.SUCCESS if code else messages.INFO, self.job().summary(job.report))
        return redirect(url_of("request", code) if code else address("topics", axis=self.axis.pk))


def export(request: HttpRequest) -> HttpResponseBase:
    axis, _axes = chosen_axis(request)
    if (format := request.GET.get("format", "ttl")) not in writers.FORMATS:
        raise Http404
    headers: dict[str, Any] = {"Content-Disposition": content_disposition_header(True, f"{axis.pk}.{format}")}
    return StreamingHttpResponse(exports.export(axis, format)[1], writers.media_type(format), headers=headers)
