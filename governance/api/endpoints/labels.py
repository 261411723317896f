from datetime import datetime
from typing import Any

from ninja import Query, Router
from pydantic import BaseModel, Field

from governance.api import lists
from governance.api.auth import Bearer, Request
from governance.api.errors import responses
from governance.api.models import Scope
from governance.host.models import Label
from governance.intake.selectors.exports import LabelFilter, describe_labels

router = Router(tags=["Labels"], auth=Bearer(Scope.READ))


class OfficialLabel(BaseModel):
    entity_collection: str | None
    entity_code: str
    entity_title: str
    axis_code: str | None
    node_ref: str
    node_name: str | None
    node_name_en: str | None
    labelled_by: str | None
    labelled_at: datetime | None
    review_decision_ref: str | None = Field(description="The request that approved it, if it came through review.")


@router.get("/labels", response=responses(lists.Page[OfficialLabel]), openapi_extra=lists.documented(LabelFilter))
def list_labels(request: Request, paging: Query[lists.Paging]) -> dict[str, Any]:
    """The official labels, oldest first. No candidate is among them."""
    rows, cursor = lists.page(request, paging, LabelFilter, Label.objects.only("id"), ("id",))
    return {"items": describe_labels([row.pk for row in rows]), "next": cursor}
