"""Previews the undoing of a removal, and carries it out."""

from collections import Counter

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.assurance.jobs import PutBack
from governance.assurance.selectors import removals
from governance.audit.forms import ReasonForm
from governance.core.text import as_number
from governance.jobs import services as jobs
from governance.jobs.views import respond
from governance.ui import links, pages


def put_back(request: HttpRequest) -> HttpResponse:
    user, back = pages.user_of(request), reverse("admin:findings")
    removal = removals.removals().filter(pk=as_number(request.GET.get("entry", "")) or 0).first()
    if removal is None:
        messages.error(request, _("No repair removed labels in that audit entry."))
        return redirect(back)
    form = ReasonForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            args = {"event_id": removal.pk, "seen": as_number(request.POST.get("seen", "")) or 0, **form.cleaned_data}
            job = jobs.run_or_start(actor=user, kind=PutBack, args=args)
            filed = job.report.get("awaits_council") and links.url_of("request", job.report["request_code"])
            return respond(request, job, filed or back)
    counts = Counter(row["blocker"] for row in removals.put_back_verdicts(removal.pk))
    context = {
        "title": _("Put the labels back"),
        "crumbs": [(_("Findings"), back)],
        "form": form,
        "removal": removal,
        "count": counts.pop(None, 0),
        "blockers": [(removals.put_back_blockers()[blocker], number) for blocker, number in counts.most_common()],
        "needs_council": removals.put_back_needs_council(user, removal),
        "cancel_url": back,
    }
    return pages.render(request, "assurance/put_back.html", context)
