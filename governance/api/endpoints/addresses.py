from datetime import datetime
from typing import Any
from uuid import UUID

from ninja import Query, Router
from pydantic import AwareDatetime, BaseModel, Field

from governance.api import lists
from governance.api.auth import Bearer, Request
from governance.api.errors import responses
from governance.api.models import Scope
from governance.identity.selectors import addresses

router = Router(tags=["Addresses"], auth=Bearer(Scope.READ))


class AddressQuery(BaseModel):
    address: str = Field(min_length=1, max_length=1000)
    at: AwareDatetime | None = Field(None, description="Use the aliases that were valid then. By default, now.")


class Match(BaseModel):
    entity_collection: str
    entity_code: str
    unit_id: UUID
    address: str | None = Field(description="The unit's address now. Null if an alias's target is gone.")
    title: str
    through_alias: bool


class Resolution(BaseModel):
    address: str
    at: datetime
    matches: list[Match] = Field(description="Current addresses first, then aliases.")
    is_ambiguous: bool
    aliases_available: bool = Field(description="False on a host that has no alias table.")


@router.get("/addresses", response=responses(Resolution))
def resolve_address(request: Request, query: Query[AddressQuery]) -> dict[str, Any]:
    """Every unit that an address names, directly or through an alias. An unknown address has no matches."""
    lists.refuse_unknown(request, *AddressQuery.model_fields)
    found = addresses.resolve(query.address, at=query.at)
    matches = [
        vars(match)
        | {"entity_collection": match.collection, "entity_code": match.entity_code, "through_alias": bool(match.alias)}
        for match in found.matches
    ]
    return vars(found) | {"matches": matches, "is_ambiguous": found.is_ambiguous}
