from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from ninja import Query, Router
from pydantic import BaseModel, Field

from governance.api import lists
from governance.api.auth import Bearer, Request
from governance.api.errors import responses
from governance.api.models import Scope
from governance.api.selectors import feed

router = Router(tags=["Decisions"], auth=Bearer(Scope.READ))


class FeedQuery(lists.Paging):
    after: str | None = Field(
        None, pattern=feed.CURSOR, description="The last `next` or `cursor` that you kept, or `now` to skip the past."
    )
    proposer: str | None = Field(
        None, min_length=1, max_length=1000, description="Only what this agent or person proposed."
    )
    axis: str | None = Field(None, min_length=1, max_length=1000, description="Only decisions on this axis.")


class DecidedAssignment(BaseModel):
    id: UUID
    revision: int
    entity_collection: str
    entity_code: str
    node_ref: str
    created_by: str


class DecidedRequest(BaseModel):
    kind: str
    target: str
    proposer: str


class Decision(BaseModel):
    cursor: str = Field(description="Unique to this item. The feed can resume from it.")
    subject: Literal["assignment", "request"]
    decision: str = Field(
        description="For an assignment: approved, rejected, retracted, replaced, reopened, confirmed or withdrawn. "
        "For a request: applied, rejected, withdrawn, expired, failed or closed."
    )
    at: datetime
    decided_by: str
    reason: str
    axis_code: str | None
    request_code: str | None
    assignment: DecidedAssignment | None
    request: DecidedRequest | None


class Feed(BaseModel):
    items: list[Decision]
    next: str = Field(description="Always given. Keep it for the next call.")
    has_more: bool = Field(description="Ask again at once, even if there were no items.")


@router.get("/decisions", response=responses(Feed))
def follow_decisions(request: Request, query: Query[FeedQuery]) -> dict[str, Any]:
    """Every decision once, in the order of their commits. A batch gives one item for each row."""
    lists.refuse_unknown(request, *FeedQuery.model_fields)
    return vars(feed.decisions_after(query.after, query.limit, proposer=query.proposer, axis_code=query.axis))
