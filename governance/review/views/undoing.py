"""Undoes a reviewer's last act, or a request, and words the result."""

from django.contrib import messages
from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.text import as_number
from governance.review import services
from governance.review.models import Assignment
from governance.review.selectors import acts
from governance.review.selectors.assessment import Decision
from governance.review.selectors.labels import kept_in_words
from governance.review.services import batches
from governance.review.services.undoing import Undone
from governance.review.views import batch
from governance.ui import pages


def undo_shown(request: HttpRequest) -> Undone:
    """Undoes the act that the posted receipt named."""
    return services.undo(actor=pages.user_of(request), act_id=as_number(request.POST.get("act", "")) or 0)


def announcement(undone: Undone) -> str:
    if undone.act:
        said = _("Undone: %(act)s") % {"act": acts.in_words(undone.act)}
    else:
        said = _("Undone. Rows: %(rows)s") % {"rows": intcomma(undone.rows)}
    kept = [kept_in_words(undone.labels_kept)] if undone.labels_kept else []
    return " · ".join([said, *undone.request_codes, *kept])


def undo(request: HttpRequest) -> HttpResponse:
    """For pages that do not answer in place."""
    back = reverse("admin:review")
    with pages.refusals_shown(request):
        undone = undo_shown(request)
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
