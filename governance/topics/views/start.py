"""One page from nothing to a request for a new axis and its topics."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.core.roles import Capability
from governance.council import actions
from governance.jobs.models import Job, StoredFile
from governance.jobs.selectors import files
from governance.jobs.services import files as file_store
from governance.registry.selectors import owners
from governance.topics import changes
from governance.topics.jobs import StartAxis, start_from_upload
from governance.topics.outlines import Outline
from governance.topics.selectors import new_axis, payloads
from governance.topics.start_form import StartForm
from governance.topics.vocabularies import LAYOUT
from governance.ui.links import url_of
from governance.uploads.forms import PreviewState, UploadForm
from governance.uploads.upload import Upload
from governance.uploads.views import Context, UploadPage

PASTED = "pasted topics"


class StartPage(UploadPage):
    """With `?draft=CODE`, it goes on with a draft axis."""

    kind = "topics"
    layout = LAYOUT
    job = StartAxis
    needs = Capability.ADMINISTER
    form_class = StartForm
    template = "topics/start.html"
    preview_template = "topics/preview.html"
    submit = gettext_lazy("Ask the council")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request)
        code = request.GET.get("draft", "")
        self.draft = new_axis.open_draft(code) if code and request.method == "GET" else None

    def initial(self) -> dict[str, Any]:
        if (axis := self.draft) is None:
            return {}
        owner = owners.accountable(axis)
        return {"draft": axis.pk, "name": str(axis), "cardinality": axis.cardinality, "owner": owner and owner.owner}

    def context(self) -> Context:
        return {
            "title": _("Start an axis"),
            "crumbs": [(_("Axes"), reverse("admin:registry_axis_changelist"))],
            "request_kind": changes.StartAxis.kind,
            "warning": actions.unclaimed(changes.StartAxis.action.code),
            "pasted_name": PASTED,
        }

    def stored_file(self, form: UploadForm, seen: PreviewState) -> StoredFile:
        """Pasted text is kept as a file, so that both ways have the same preview."""
        text, given = form.cleaned_data.get("topics", "").encode(), form.cleaned_data["file"]
        earlier = files.find(seen.file, self.user) if seen.file else None
        if text and given:
            raise Refusal(_("Paste the topics or choose a file, not both."), field="topics")
        if not (text or given or (earlier and earlier.name != PASTED)):
            raise Refusal(_("Paste the topics, or choose a file."), field="topics")
        if not text:
            return super().stored_file(form, seen)
        if earlier and earlier.size == len(text) and b"".join(files.chunks(earlier)) == text:
            return earlier
        return file_store.save([text], name=PASTED, owner=self.user)

    def preview(self, upload: Upload) -> Context:
        axis, done = start_from_upload(upload, dry_run=True)
        duplicates = done.result.duplicates
        return {
            "planned": axis,
            "outline": Outline(done.drafts),
            "counts": done.result.labelled_counts,
            "duplicates": duplicates[: payloads.LISTED_WARNINGS],
            "more_duplicates": len(duplicates[payloads.LISTED_WARNINGS :]),
        }

    def finished(self, job: Job) -> HttpResponse | Context:
        messages.success(self.request, self.job().summary(job.report))
        return redirect(url_of("axis", job.report["done"]["axis"]))
