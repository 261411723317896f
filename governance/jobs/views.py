from django.contrib import messages
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from governance.core.errors import NotAllowed
from governance.jobs import kinds, services
from governance.jobs.models import Job
from governance.jobs.selectors import files, jobs
from governance.ui import links, pages


def respond(request: HttpRequest, job: Job, then: str) -> HttpResponse:
    """Leads to the job's page or, if the work was done at once, to `then` with its summary."""
    if job.pk:
        return redirect(links.url_of("job", job.pk))
    kind = kinds.named(job.kind)
    level = messages.WARNING if kind.is_warning(job.report) else messages.SUCCESS
    messages.add_message(request, level, kind.summary(job.report))
    return redirect(then)


def cancel(request: HttpRequest, id: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=id)
    with pages.refusals_shown(request):
        services.cancel(actor=pages.user_of(request), job_id=job.pk)
    return redirect(links.url_of("job", job.pk))


def download(request: HttpRequest, id: int) -> HttpResponseBase:
    job = get_object_or_404(Job.objects.select_related("file"), pk=id)
    if job.file is None:
        messages.error(request, _("This job has no file, or it is no longer kept."))
        return redirect(links.url_of("job", job.pk))
    if blocker := jobs.control_blocker(pages.user_of(request), job):
        raise NotAllowed(blocker)
    headers = {"Content-Length": job.file.size, "Content-Disposition": content_disposition_header(True, job.file.name)}
    return StreamingHttpResponse(files.chunks(job.file), content_type=job.file.content_type, headers=headers)
