from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from ninja import Query, Router
from pydantic import BaseModel, Field, StrictBool

from governance.api import limits, lists
from governance.api.auth import Bearer, Request
from governance.api.errors import Invalid, responses
from governance.api.inputs import Code, Input, StorableJson
from governance.api.models import Scope
from governance.core.transactions import service
from governance.intake.proposals import LARGEST_INTEGER, LARGEST_MATCH_SCORE
from governance.review.filters import AssignmentFilter
from governance.review.models import Assignment
from governance.review.services import gate

router = Router(tags=["Candidates"])


class Candidate(Input):
    entity_code: Code
    node_ref: Code = Field(description="The topic's code.")
    entity_collection: Code | None = Field(None, description="By default, the one that the entity was born in.")
    confidence: float | None = Field(None, ge=0, le=1, strict=True)
    match_score: float | None = Field(None, ge=-LARGEST_MATCH_SCORE, le=LARGEST_MATCH_SCORE, strict=True)
    evidence: Annotated[Any, StorableJson] = Field(None, description="Usually a list of {kind, ref, weight}.")
    provenance: Annotated[dict[str, Any] | None, StorableJson] = Field(
        None, description="Usually {source, extraction_method, ts}. Without it, the row goes to quarantine."
    )
    assigned_by: Literal["agent", "dot", "rule"] = "agent"
    rule_ref: int | None = Field(None, ge=0, le=LARGEST_INTEGER, strict=True)
    entity_kind: Literal["information_unit", "born_entity", "collection"] | None = None
    entity_uuid: UUID | None = None
    created_by: str | None = Field(None, description="Ignored: the proposer is the token's agent.")


class Batch(Input):
    axis_code: Code
    candidates: list[Candidate] = Field(max_length=limits.BATCH_ROWS)
    dry_run: StrictBool = False


class RowResult(BaseModel):
    outcome: Literal["added", "quarantined", "superseded", "unchanged"]
    id: UUID | None = Field(description="The latest revision as it now stands. A dry run makes none.")
    revision: int | None
    zone: str | None
    status: str | None
    quarantine_reason: str | None


class BatchResult(BaseModel):
    added: int
    quarantined: int
    superseded: int
    unchanged: int
    dry_run: bool
    warnings: list[str] = Field(description="Why candidates that were taken cannot be approved.")
    results: list[RowResult] = Field(description="One for each candidate, in order.")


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


@router.post("/candidates", auth=Bearer(Scope.CANDIDATES), response=responses(BatchResult, 400, 409, 413))
def submit_candidates(request: Request, batch: Batch) -> dict[str, Any]:
    """Passes a batch through the input gate: all of it, or none. Sending it again changes nothing."""
    try:
        return _submit(request, batch)
    except gate.BadProposals as refusal:
        problems = ((f"candidates[{problem.line}].{problem.column}", problem.cause) for problem in refusal.problems)
        raise Invalid(problems, refusal.total) from None


@service
def _submit(request: Request, batch: Batch) -> dict[str, Any]:
    agent = request.auth.agent
    proposals = [
        gate.Proposal(line=index, **vars(row))._replace(created_by=agent.name)
        for index, row in enumerate(batch.candidates)
    ]
    report = gate.submit(
        actor=agent, axis_code=batch.axis_code, proposals=proposals, dry_run=batch.dry_run, source=request.auth.prefix
    )
    return vars(report) | {"dry_run": batch.dry_run, "results": gate.outcomes(batch.axis_code)}


@router.get(
    "/assignments",
    auth=Bearer(Scope.READ),
    response=responses(lists.Page[StoredAssignment]),
    openapi_extra=lists.documented(AssignmentFilter),
)
def list_assignments(request: Request, paging: Query[lists.Paging]) -> dict[str, Any]:
    """Candidates and what became of them, oldest first."""
    rows, cursor = lists.page(request, paging, AssignmentFilter, Assignment.objects.all(), ("created_at", "id"))
    aliases = {"axis_code": "axis_id", "node_ref": "node_id"}
    fields = StoredAssignment.model_fields
    return {"items": [{name: getattr(row, aliases.get(name, name)) for name in fields} for row in rows], "next": cursor}
