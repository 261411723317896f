"""Undoes a reviewer's last act, or a request, and words the result."""

from dataclasses import dataclass

from django.contrib import messages
from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason
from governance.core.errors import Refusal
from governance.core.text import as_number
from governance.jobs import services as jobs
from governance.jobs.models import Job
from governance.jobs.views import respond
from governance.review import limits, services
from governance.review.jobs import Undo
from governance.review.models import Assignment
from governance.review.selectors import acts
from governance.review.selectors.assessment import Decision
from governance.review.services import batches
from governance.review.services.undoing import Undone
from governance.review.views import batch, undo_wording
from governance.ui import pages


@dataclass(kw_only=True)
class Queued(Undone):
    """Nothing is undone yet: a job will do it."""

    job: Job


def undo_shown(request: HttpRequest) -> Undone:
    """Undoes the act that the posted receipt named, or starts a job if it is large."""
    user, act_id = pages.user_of(request), as_number(request.POST.get("act", "")) or 0
    last = acts.undoable(user).first()
    if last and last.pk == act_id and last.row_count > limits.MOST_UNDONE_AT_ONCE:
        job = jobs.start(actor=user, kind=Undo, args={"act": act_id, "count": last.row_count})
        return Queued(rows=last.row_count, waiting=[], job=job)
    return services.undo(actor=user, act_id=act_id)


def announcement(undone: Undone) -> str:
    if isinstance(undone, Queued):
        text = _("Undoing %(count)s rows takes a while, so it has not happened yet. Follow it under Jobs.")
        return text % {"count": intcomma(undone.rows)}
    return undo_wording.summary(undone)


def undo(request: HttpRequest) -> HttpResponse:
    """For pages that do not answer in place."""
    back = reverse("admin:review")
    with pages.refusals_shown(request):
        undone = undo_shown(request)
        if isinstance(undone, Queued):
            return respond(request, undone.job, back)
        messages.success(request, announcement(undone))
        if undone.act:
            back = reverse("admin:review_assignment_change", args=[undone.act.assignment_id])
    return redirect(pages.next_address(request, back))


def undo_request(request: HttpRequest, code: str) -> HttpResponse:
    """The request's page posts here. A refusal shows the same form, with its reason kept."""
    user, reason, error = pages.user_of(request), request.POST.get("reason", ""), ""
    if request.method == "POST":
        try:
            if (action := request.POST.get("action")) in (Decision.REOPEN, Decision.RETRACT):
                ids = batches.selection(
                    Assignment.objects.filter(review_decision_ref=code).exclude(status="superseded")
                )
                return batch.open_preview(request, str(action), ids)
            if (event := acts.decision_under(code)) and event.row_count > limits.MOST_UNDONE_AT_ONCE:
                args = {"code": code, "count": event.row_count, "reason": clean_reason(reason, required=True)}
                return respond(request, jobs.start(actor=user, kind=Undo, args=args), request.path)
            messages.success(request, announcement(services.undo_request(actor=user, code=code, reason=reason)))
            return redirect("admin:request", code)
        except Refusal as refusal:
            error = str(refusal)
    sequel = acts.sequel(code, user)
    if sequel is None:
        raise Http404
    context = {"code": code, "sequel": sequel, "reason": reason, "error": error}
    heading = {
        "title": _("Undo request %(code)s") % {"code": code},
        "crumbs": [(code, reverse("admin:request", args=[code]))],
    }
    return pages.render(request, "review/undo_request.html", context | heading)
