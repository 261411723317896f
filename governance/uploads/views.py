"""The base of the pages that import a file: choose it, see it as it will be stored, map its columns, import it."""

from dataclasses import replace
from typing import Any, ClassVar

from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.core.roles import Capability, can, role_blocker
from governance.files import BadFile, FileReport, Layout, download, limits
from governance.files.problems import excerpt
from governance.jobs.models import Job, StoredFile
from governance.jobs.selectors import files
from governance.jobs.services import files as file_store
from governance.jobs.services import run_or_start
from governance.ui import links, pages
from governance.uploads import problems, selectors, services
from governance.uploads.forms import PreviewState, UploadForm, column_menus
from governance.uploads.jobs import ImportJob, ImportRefused
from governance.uploads.upload import Upload

REPORT_SALT = "governance.uploads.error_report"

Context = dict[str, Any]


class UploadPage:
    """Route `Subclass.view`. A POST with `dry_run` previews the file, and any other imports it."""

    kind: ClassVar[str]
    layout: ClassVar[Layout]
    job: ClassVar[type[ImportJob]]
    needs: ClassVar[Capability] = Capability.PROPOSE
    form_class: ClassVar[type[UploadForm]] = UploadForm
    # It may extend this one, which has the blocks `intro` and `guide`.
    template: ClassVar[str] = "uploads/page.html"
    preview_template: ClassVar[str]
    submit: ClassVar[Any] = gettext_lazy("Import")

    def __init__(self, request: HttpRequest) -> None:
        self.request, self.user = request, pages.user_of(request)

    @classmethod
    def view(cls, request: HttpRequest) -> HttpResponse:
        return cls(request).respond()

    def context(self) -> Context:
        """The page's `title`, and whatever else its templates need."""
        return {}

    def initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def blocker(self) -> str:
        """Why nothing can be imported here."""
        return "" if can(self.user, self.needs) else role_blocker(self.needs)

    def layout_for(self, fields: dict[str, Any]) -> Layout:
        """The layout whose fields the menus offer, given the values of the page's own fields."""
        return self.layout

    def preview(self, upload: Upload) -> Context:
        """For `preview_template`. It changes nothing. It may raise BadFile, or give one as `error` with its rows."""
        raise NotImplementedError

    def commit(self, upload: Upload) -> HttpResponse | Context:
        """Imports a small file at once. For a large one it leads to the page of a job."""
        job = run_or_start(actor=self.user, kind=self.job, args=self.job.args_for(upload))
        return redirect(links.url_of("job", job.pk)) if job.pk else self.finished(job)

    def finished(self, job: Job) -> HttpResponse | Context:
        """After an import that was done at once."""
        return {"job": job, "report": job.report}

    def respond(self) -> HttpResponse:
        request, shown = self.request, {}
        if request.method == "POST":
            form = self.form_class(request.POST, request.FILES)
            with pages.refusals_shown(request, form):
                outcome = self._posted(form)
                if isinstance(outcome, HttpResponse):
                    return outcome
                shown = outcome
            if "job" in shown:
                form = self.form_class(initial=form.own_values())
        else:
            form = self.form_class(initial=self.initial())
        common = {"form": form, "blocker": self.blocker(), "submit": self.submit}
        return pages.render(request, self.template, self.context() | common | shown)

    def _posted(self, form: UploadForm) -> HttpResponse | Context:
        seen = PreviewState.read(self.request.POST.get("state", ""))
        is_valid = form.is_valid()
        if "file" in form.errors:
            return {}
        stored = self.stored_file(form, seen)
        state = self._state_now(form, seen, stored)
        if not is_valid:
            return {"name": stored.name, "state": replace(seen, file=state.file).signed()}
        with files.opened(stored) as stream:
            upload = Upload(self.user, stored, stream, state.options(), form.own_values())
            # What is imported from a preview is what the preview showed.
            is_unseen = bool(seen.file) and state != seen
            if "dry_run" in self.request.POST or is_unseen:
                held_back = "dry_run" not in self.request.POST
                return self._previewed(form, upload, state) | {"held_back": held_back}
            try:
                outcome = self.commit(upload)
            except Refusal as refusal:
                return self._previewed(form, upload, state, refusal)
        if state.signature:
            services.remember_choices(actor=self.user, kind=self.kind, signature=state.signature, choices=state.choices)
        return outcome

    def stored_file(self, form: UploadForm, seen: PreviewState) -> StoredFile:
        earlier = files.find(seen.file, self.user) if seen.file else None
        if (given := form.cleaned_data["file"]) is None:
            if earlier is None:
                cause = _("The file is no longer kept. Choose it again.") if seen.file else _("Choose a file.")
                raise Refusal(cause, field="file")
            return earlier
        if given.size > limits.FILE_BYTES:
            cause = _("The file is larger than %(limit)s MiB. Split it.") % {"limit": limits.FILE_BYTES >> 20}
            raise Refusal(cause, field="file")
        return file_store.save(given.chunks(), name=given.name, owner=self.user)

    def _state_now(self, form: UploadForm, seen: PreviewState, stored: StoredFile) -> PreviewState:
        values = form.cleaned_data
        reading = {"file": str(stored.pk), "encoding": values.get("encoding", ""), "no_header": values["no_header"]}
        storing = {"prefix": values.get("prefix", ""), "values": [values.get(name) for name in form.previewed_fields]}
        if replace(seen, **reading) != seen:  # The headers may be others, so the menus say nothing about them.
            return PreviewState(**reading, **storing)
        layout = self.layout_for(form.own_values()) if form.is_valid() else self.layout
        return replace(seen, **storing, choices=seen.choices_after(self.request.POST, layout))

    def _previewed(
        self, form: UploadForm, upload: Upload, state: PreviewState, refusal: Refusal | None = None
    ) -> Context:
        """`refusal` is why an import has just failed, which may lie past the rows that a preview reads."""
        shown, remembered = self._try_preview(upload), {}
        if not state.signature:
            state.signature = selectors.signature_of(upload.report.headers)
            remembered = {} if refusal else selectors.remembered_choices(self.user.pk, self.kind, state.signature)
        if remembered:
            state.choices = PreviewState(choices=remembered).choices_after({}, self.layout_for(upload.fields))
            upload = replace(upload, options=state.options(), report=FileReport())
            shown = self._try_preview(upload)
        if refusal:
            shown["error"] = refusal.error if isinstance(refusal, ImportRefused) else refusal
        error = shown.pop("error", None)
        if isinstance(error, BadFile):
            rows = problems.report_rows(error)
            shown |= {
                "error": error,
                "reported": len(rows),
                "report": signing.dumps(rows, salt=REPORT_SALT, compress=True),
            }
        elif error:
            form.add_error(error.field if error.field in form.fields else None, str(error))
        menus = column_menus(upload.report, self.layout_for(upload.fields))
        state.shown = [(menu["header"], menu["field"]) for menu in menus]
        return shown | {
            "name": excerpt(upload.name, 200),
            "state": state.signed(),
            "file_report": upload.report,
            "menus": menus,
            "remembered": bool(remembered),
            "previewed": True,
        }

    def _try_preview(self, upload: Upload) -> Context:
        try:
            return {"preview_template": self.preview_template} | self.preview(upload)
        except Refusal as refusal:
            return {"error": refusal}


def error_report(request: HttpRequest) -> HttpResponseBase:
    try:
        rows = signing.loads(request.POST.get("report", ""), salt=REPORT_SALT)
    except signing.BadSignature:
        raise Refusal(_("This error report is damaged. Check the file again.")) from None
    return download("import-errors", "csv", problems.REPORT_COLUMNS, rows)
