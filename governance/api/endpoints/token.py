from datetime import datetime
from typing import Any

from ninja import Router
from pydantic import BaseModel, Field

from governance.api.auth import Bearer, Request
from governance.api.errors import responses
from governance.api.models import Scope
from governance.assurance.selectors import quality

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


class Rate(BaseModel):
    approved: int = Field(description="Includes those that were retracted later.")
    rejected: int
    retracted: int
    rate: float | None = Field(description="The share that was approved. Null before the first decision.")


class BandRate(Rate):
    confidence_from: float | None = Field(description="Null for candidates that had no confidence.")
    confidence_to: float | None


class AxisRates(BaseModel):
    axis_code: str
    seen: Rate = Field(description="Candidates that a reviewer saw, on a card or a sheet.")
    bands: list[BandRate] = Field(description="The same candidates, by tenths of confidence.")
    in_batches: Rate = Field(description="Candidates that were decided unseen, which says little about them.")


class ApprovalRates(BaseModel):
    axes: list[AxisRates]


def _rate(record: quality.Record) -> dict[str, Any]:
    return vars(record) | {"rate": record.rate if record.reviewed else None}


def _band(band: int, record: quality.Record) -> dict[str, Any]:
    least, most = (None, None) if band == quality.UNSCORED else quality.limits(band)
    return _rate(record) | {"confidence_from": least, "confidence_to": most}


@router.get("/me/approval-rates", auth=Bearer(Scope.READ), response=responses(ApprovalRates))
def read_approval_rates(request: Request) -> dict[str, Any]:
    """How this agent's candidates fared on each axis."""
    axes = [
        {
            "axis_code": found.axis_code,
            "seen": _rate(found.seen),
            "bands": [_band(band, record) for band, record in sorted(found.seen_bands.items())],
            "in_batches": _rate(found.batch),
        }
        for found in quality.by_proposer(proposer=request.auth.agent_name)
    ]
    return {"axes": axes}
