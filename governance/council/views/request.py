"""The page of any request: a council's, a decision on assignments, or another tool's."""

import re
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.audit.selectors.names import Moment, Names
from governance.council.forms import RationaleForm
from governance.council.jobs import ActOnRequest
from governance.council.models import Motion
from governance.council.quorum import counts
from governance.council.selectors import outside_votes, queue, titles
from governance.council.selectors.detail import request_detail
from governance.host.models import Request, Vote
from governance.jobs import services as jobs
from governance.jobs.selectors.jobs import unfinished
from governance.jobs.views import respond
from governance.ui import pages

DIFFERENCES_UNFOLDED = 15
MOST_VOTES = 200
# What a decision's payload always holds. Anything else in it is the basis that the reviewer gave.
DECISION_KEYS = {"decision", "count", "digest", "assignments", "mode", "override", "replace", "undoes"}


def request_page(request: HttpRequest, code: str) -> HttpResponse:
    form = RationaleForm(pages.posted(request))
    if form.is_bound:
        form.fields["reason"].required = request.POST.get("do") in Vote.Decision.values
        if form.is_valid():
            with pages.refusals_shown(request, form):
                args = {"code": code, "do": request.POST.get("do"), "reason": form.cleaned_data["reason"]}
                job = jobs.run_or_start(actor=pages.user_of(request), kind=ActOnRequest, args=args)
                return respond(request, job, reverse("admin:request", args=[code]))
    row = _find(code)
    context: dict[str, Any] = {
        "title": titles.readable([row.title])[0],
        "crumbs": [(_("Council requests"), reverse("admin:requests"))],
        "row": row,
        "form": form,
        "votes": list(Vote.objects.filter(request=row).order_by("pk")[:MOST_VOTES]),
    }
    context["outside_votes"] = outside_votes.among(context["votes"])
    if motion := Motion.objects.filter(request=row).first():
        motion.request = row
        return pages.render(request, "council/motion.html", context | _motion(request, motion, context["votes"]))
    # The console's own history says what it filed, whatever the host's row has come to say.
    filed = Request.history.filter(id=row.pk, history_type="+").first()  # type: ignore[attr-defined]
    if filed and filed.target_collection == "axis_assignment":
        return pages.render(request, "council/decision.html", context | _decision(row, filed))
    return pages.render(request, "council/other.html", context)


def _find(code: str) -> Request:
    row = Request.objects.filter(code=code).first()
    if row is None and re.fullmatch(r"#[0-9]{1,9}", code):
        row = Request.objects.filter(pk=int(code[1:])).first()
    if row is None:
        raise Http404
    return row


def _motion(request: HttpRequest, motion: Motion, votes: list[Vote]) -> dict[str, Any]:
    detail = request_detail(motion, pages.user_of(request))
    differences = detail.description.differences if detail.description else []
    status = detail.status
    counted = {vote.pk for voter, vote in status.votes if counts(status.policy, voter)} if status else None
    return {
        "title": motion.title,
        "detail": detail,
        "under_way": unfinished(ActOnRequest).filter(args__code=motion.request.code).first(),
        "motion": motion,
        "differences": differences[:DIFFERENCES_UNFOLDED],
        "folded": differences[DIFFERENCES_UNFOLDED:],
        "uncounted": [vote.pk for vote in votes if counted is not None and vote.pk not in counted],
        "is_proposer": motion.proposer_id == request.user.pk,
        **({} if detail.voter else _next_for(request, motion)),
    }


def _next_for(request: HttpRequest, motion: Motion) -> dict[str, Any]:
    """The oldest other request that waits for this member's vote."""
    others = [key for key in queue.awaiting(pages.user_of(request)) if key != motion.pk]
    return {"next_motion": Motion.objects.get(pk=min(others)), "awaiting": len(others)} if others else {}


def _decision(row: Request, filed: Any) -> dict[str, Any]:
    payload = filed.proposed_action
    listed = payload.get("assignments", [])
    moment = Moment.of(filed)
    names = Names((item[key] for item in listed for key in ("entity_code", "node_id")), [filed.history_event_id])
    return {
        "decision": payload,
        "decided_by": filed.history_actor,
        "edited": payload != row.proposed_action,
        "basis": {key: value for key, value in payload.items() if key not in DECISION_KEYS},
        "assignments": [
            item | {"topic": names.topic(item["node_id"], moment), "entity": names.entity(item["entity_code"], moment)}
            for item in listed
        ],
    }
