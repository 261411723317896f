from datetime import datetime
from typing import Any, Literal

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from ninja import Query, Router, Status
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from governance.api import lists
from governance.api.auth import Bearer, Request
from governance.api.errors import responses
from governance.api.inputs import Input, Reason, Withdrawal
from governance.api.jobs import vote_or_start
from governance.api.models import Scope, Token
from governance.api.selectors.voting import vote_blocker
from governance.audit.models import Event
from governance.council import services as council
from governance.council.models import Motion
from governance.council.selectors import queue
from governance.council.selectors.status import blocker, state_of, vote_status
from governance.files.problems import excerpt
from governance.host.models import Request as HostRequest
from governance.host.models import Vote
from governance.ui.filters import ConsoleFilterSet

router = Router(tags=["Council"], auth=Bearer(Scope.READ))


class RequestFilter(ConsoleFilterSet):
    state = django_filters.ChoiceFilter(
        label=gettext_lazy("State"),
        method="by_state",
        choices=[("open", gettext_lazy("Open")), ("closed", gettext_lazy("Closed"))],
    )
    kind = django_filters.CharFilter(label=gettext_lazy("Kind"))
    axis = django_filters.CharFilter("axis_code", label=gettext_lazy("Axis"))
    proposer = django_filters.CharFilter(label=gettext_lazy("Proposer"))

    def by_state(self, rows: QuerySet[Motion], name: str, value: str) -> QuerySet[Motion]:
        chosen = queue.open_motions() if value == "open" else queue.closed_motions()
        return rows.filter(pk__in=chosen.values("pk"))


class RequestSummary(BaseModel):
    code: str | None
    kind: str
    title: str
    target: str
    axis_code: str | None
    proposer: str
    state: str = Field(description="open, applied, rejected, withdrawn, expired, failed or closed.")
    filed_at: datetime
    expires_at: datetime | None = Field(description="Null for a decision on assignments, which never waits.")


class CastVote(BaseModel):
    approver: str
    approver_type: str
    decision: str
    rationale: str


class RequestDetail(RequestSummary):
    reason: str | None
    proposal: Any = Field(description="Exactly what is voted on.")
    before: Any = Field(description="The target as it was at filing.")
    votes: list[CastVote]
    still_needed: str | None = Field(description="Who has yet to approve an open request.")
    obstacle: str | None = Field(description="Why an open request could not apply even with every vote.")
    why_no_vote: str | None = Field(description="Null if this token can vote on it now.")


class Ballot(Input):
    decision: Literal["approve", "reject", "abstain"]
    rationale: Reason


def _find(code: str) -> Motion:
    if motion := Motion.objects.filter(request__code=code).select_related("request").first():
        return motion
    raise HttpError(404, _("There is no council request %(code)s.") % {"code": excerpt(code)})


def _summary(motion: Motion, request: HostRequest) -> dict[str, Any]:
    return vars(motion) | {"code": request.code, "title": request.title, "state": state_of(motion, request.status)}


def _detail(token: Token, motion: Motion) -> dict[str, Any]:
    request = motion.request
    summary = _summary(motion, request)
    is_open = summary["state"] == Motion.Outcome.OPEN
    return summary | {
        "reason": request.evidence,
        "proposal": request.proposed_action,
        "before": request.current_state,
        "votes": _votes(request),
        "still_needed": str(vote_status(motion).needed) if is_open else None,
        "obstacle": blocker(motion) if is_open else None,
        "why_no_vote": vote_blocker(token, motion),
    }


def _decision_detail(request: HostRequest) -> dict[str, Any]:
    entry = Event.objects.filter(request_code=request.code).order_by("pk").first()
    return dict.fromkeys(RequestDetail.model_fields) | {
        "code": request.code,
        "kind": request.request_type or "",
        "title": request.title,
        "target": request.target_entity_code or "",
        "axis_code": entry and entry.axis_code,
        "proposer": request.proposer,
        "state": request.status,
        "filed_at": entry.at if entry else request.date_created,
        "reason": request.evidence,
        "proposal": request.proposed_action,
        "votes": _votes(request),
        "why_no_vote": _("No token decides an assignment."),
    }


def _votes(request: HostRequest) -> list[Any]:
    return list(Vote.objects.filter(request=request).order_by("pk").values(*CastVote.model_fields))


@router.get("/requests", response=responses(lists.Page[RequestSummary]), openapi_extra=lists.documented(RequestFilter))
def list_requests(request: Request, paging: Query[lists.Paging]) -> dict[str, Any]:
    """The council's requests, oldest first. Decisions on assignments are not among them."""
    motions, cursor = lists.page(request, paging, RequestFilter, Motion.objects.all(), ("pk",))
    filed = HostRequest.objects.only("code", "title", "status").in_bulk([motion.pk for motion in motions])
    return {"items": [_summary(motion, filed[motion.pk]) for motion in motions if motion.pk in filed], "next": cursor}


@router.get("/requests/{code}", response=responses(RequestDetail, 404, 409))
def get_request(request: Request, code: str) -> dict[str, Any]:
    """All that a member needs in order to vote, or the record of a decision on assignments."""
    decision = HostRequest.objects.filter(code=code, target_collection="axis_assignment").first()
    if decision and not Motion.objects.filter(request=decision).exists():
        return _decision_detail(decision)
    return _detail(request.auth, _find(code))


@router.post(
    "/requests/{code}/withdraw", auth=Bearer(Scope.TOPICS), response=responses(RequestDetail, 400, 404, 409, 413)
)
def withdraw_request(request: Request, code: str, body: Withdrawal | None = None) -> dict[str, Any]:
    """Takes back the agent's own open request. Withdrawing it again gives 409."""
    _find(code)
    council.withdraw(actor=request.auth.agent, code=code, reason=body.reason if body else "")
    return _detail(request.auth, _find(code))


@router.post(
    "/requests/{code}/votes",
    auth=Bearer(Scope.VOTE),
    response=responses(RequestDetail, 400, 404, 409, 413) | {202: RequestDetail},
)
def cast_vote(request: Request, code: str, ballot: Ballot) -> Status[dict[str, Any]]:
    """Votes from the agent's AI seat. A reject closes the request. A second vote gives 409.

    202 means that the vote decides a long change, and a job will cast it. Read the request until the vote shows.
    """
    is_cast = vote_or_start(token=request.auth, motion=_find(code), **vars(ballot))
    return Status(200 if is_cast else 202, _detail(request.auth, _find(code)))
