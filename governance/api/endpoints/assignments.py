from datetime import datetime
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from ninja import Query, Router
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from governance.api import lists
from governance.api.auth import Bearer, Request
from governance.api.errors import responses
from governance.api.filters import StateFilter
from governance.api.inputs import Withdrawal
from governance.api.models import Scope
from governance.api.selectors import feedback
from governance.review.models import Assignment
from governance.review.services import withdrawal

router = Router(tags=["Candidates"], auth=Bearer(Scope.READ))


class StoredAssignment(BaseModel):
    id: UUID
    axis_code: str
    entity_collection: str
    entity_code: str
    node_ref: str
    state: str = Field(description="candidate, quarantine, approved, rejected, retracted or superseded.")
    zone: str
    status: str
    quarantine_reason: str | None
    revision: int
    confidence: float | None
    match_score: float | None
    evidence: Any
    provenance: Any
    assigned_by: str
    created_by: str
    created_at: datetime
    review_decision_ref: str | None
    fingerprint: str | None = Field(description="Of the text that it was proposed from. Null if unknown.")
    superseded_by: UUID | None = Field(description="The revision that took its place. Null if it was withdrawn.")
    reason: str | None = Field(description="Why it came to its present state, as the person or agent wrote it.")
    changed_by: str | None = Field(description="Who brought it to that state. Null while it waits.")
    changed_at: datetime | None
    request_code: str | None = Field(description="The request that decided it. `/requests/{code}` gives it.")
    right_topic: str | None = Field(description="The topic that the reviewer chose in place of this one.")


def _described(rows: list[Assignment]) -> list[dict[str, Any]]:
    outcomes = feedback.of(rows)
    return [
        vars(row)
        | {"axis_code": row.axis_id, "node_ref": row.node_id, "superseded_by": row.superseded_by_id, "state": row.state}
        | vars(outcomes[row.pk])
        for row in rows
    ]


def _find(assignment_id: UUID) -> Assignment:
    if row := Assignment.objects.filter(pk=assignment_id).first():
        return row
    raise HttpError(404, _("There is no assignment %(id)s.") % {"id": assignment_id})


@router.get(
    "/assignments", response=responses(lists.Page[StoredAssignment]), openapi_extra=lists.documented(StateFilter)
)
def list_assignments(request: Request, paging: Query[lists.Paging]) -> dict[str, Any]:
    """Candidates and what became of them, oldest first."""
    rows, cursor = lists.page(request, paging, StateFilter, Assignment.objects.all(), ("created_at", "id"))
    return {"items": _described(rows), "next": cursor}


@router.get("/assignments/{assignment_id}", response=responses(StoredAssignment, 404))
def get_assignment(request: Request, assignment_id: UUID) -> dict[str, Any]:
    """What became of one candidate, and why."""
    return _described([_find(assignment_id)])[0]


@router.post(
    "/assignments/{assignment_id}/withdraw",
    auth=Bearer(Scope.CANDIDATES),
    response=responses(StoredAssignment, 400, 404, 409, 413),
)
def withdraw_candidate(request: Request, assignment_id: UUID, body: Withdrawal | None = None) -> dict[str, Any]:
    """Takes back the agent's own candidate, unless a reviewer has decided it or voted on it."""
    withdrawal.withdraw(actor=request.auth.agent, id=_find(assignment_id).pk, reason=body.reason if body else "")
    return _described([_find(assignment_id)])[0]
