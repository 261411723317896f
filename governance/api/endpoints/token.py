from datetime import datetime
from typing import Any

from ninja import Router
from pydantic import BaseModel, Field

from governance.api.auth import Bearer, Request
from governance.api.errors import responses

router = Router(tags=["Token"], auth=Bearer())


class OwnToken(BaseModel):
    agent_name: str = Field(description="The proposer of all that this token submits.")
    scopes: list[str]
    can_vote: bool
    requests_a_minute: int
    expires_at: datetime


@router.get("/me", response=responses(OwnToken))
def describe_token(request: Request) -> dict[str, Any]:
    """Who this token is, and what it may do."""
    return {name: getattr(request.auth, name) for name in OwnToken.model_fields}
