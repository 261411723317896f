"""The queue's actions on one waiting topic."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from governance.core.errors import Stale
from governance.council.models import Motion
from governance.council.selectors.status import vote_status
from governance.jobs import services as jobs
from governance.registry.models import Axis
from governance.topics import forms, services
from governance.topics.jobs import ApproveTopic
from governance.topics.selectors import queue
from governance.topics.views.common import address, announce, explained
from governance.ui import links, pages


def vote(request: HttpRequest, action: str, code: str) -> HttpResponse:
    labels = {"root": _("Approve as root"), "child": _("Approve as child"), "reject": _("Reject")}
    if action not in labels:
        raise Http404
    if not (found := explained(request, queue.waiting(code=code).topics)):
        raise Stale(_("Topic %(code)s is not waiting for a decision.") % {"code": code})
    topic = found[0]
    form_class = forms.PlaceForm if action == "child" else forms.VoteForm
    form = form_class(
        request.POST.copy() if request.method == "POST" else None,
        initial={"seen": topic.seen, "parent_code": topic.parent_code},
        facet_code=Axis.objects.get(pk=topic.axis_code).facet_code,
    )
    if form.is_valid():
        with pages.refusals_shown(request, form):
            user = pages.user_of(request)
            if action == "reject":
                _announce_vote(request, services.reject(actor=user, code=code, **form.cleaned_data))
                return redirect(_back(request))
            args = {"code": code, "parent_code": None, **form.cleaned_data}
            job = jobs.run_or_start(actor=user, kind=ApproveTopic, args=args)
            if job.pk:
                return redirect(links.url_of("job", job.pk))
            _announce_vote(request, Motion.objects.get(request__code=job.report["request"]))
            return redirect(_back(request))
    if form.is_bound:
        form.data["seen"] = topic.seen  # type: ignore[index]
    motion = queue.open_motions().filter(pk=topic.motion_id).first()
    context = {
        "title": f"{labels[action]}: {topic.names.label}",
        "crumbs": [(_("Topics"), address("topics")), (_("Topic queue"), address("topic_queue"))],
        "form": form,
        "topic": topic,
        "rejecting": action == "reject",
        "others": motion.topics.count() - 1 if motion else 0,
        "votes": motion.request.votes.count() if motion else 0,
        "submit": labels[action],
        "cancel_url": _back(request),
    }
    return pages.render(request, "topics/vote.html", context)


def sort(request: HttpRequest, code: str) -> HttpResponse:
    step = request.POST.get("step")
    arguments: dict[str, Any] = {"actor": pages.user_of(request), "code": code, "seen": request.POST.get("seen", "")}
    done = {
        "provisional": _("%(code)s is now provisional. It is still not official."),
        "defer": _("%(code)s is deferred."),
        "resume": _("%(code)s is back in the queue."),
    }
    if step not in done:
        raise Http404
    with pages.refusals_shown(request):
        if step == "provisional":
            services.make_provisional(**arguments)
        else:
            services.defer(**arguments, deferred=step == "defer")
        messages.success(request, done[step] % {"code": code})
    return redirect(_back(request))


def _back(request: HttpRequest) -> str:
    return pages.next_address(request, address("topic_queue"))


def _announce_vote(request: HttpRequest, motion: Motion) -> None:
    if motion.outcome == Motion.Outcome.APPLIED:
        text = _("The topic is now official, by request {request}.")
    elif motion.outcome == Motion.Outcome.REJECTED:
        text = _("The topic is rejected, by request {request}.")
    else:
        text = _("Your vote is on request {request}.")
    announce(request, text, motion.request.code)
    if motion.outcome == Motion.Outcome.OPEN:
        status = vote_status(motion)
        needed = status.needed and _("The request still needs %(who)s.") % {"who": status.needed}
        messages.info(request, needed or status.unclaimed or _("The database's own quorum rule is not met yet."))
