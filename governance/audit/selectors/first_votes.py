"""First votes, which name an assignment and so are not found by the entity's code."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import F, QuerySet

from governance.audit.records import history_of
from governance.core import sql

VOTES = "review.endorsement"


def written_by(event_ids: Sequence[int], entity_code: str = "") -> QuerySet[Any]:
    """History rows of first votes, each with its assignment's `entity_code` and `node_id`."""
    found = history_of(VOTES).objects.filter(history_event_id__in=event_ids).order_by("history_id")
    found = found.annotate(entity_code=F("assignment__entity_code"), node_id=F("assignment__node"))
    return found.filter(entity_code=entity_code) if entity_code else found


def voided_by(event_ids: Sequence[int], entity_codes: Sequence[str]) -> dict[int, list[dict[str, str]]]:
    """By entry: the `reviewer` and `node_ref` of each vote that it made void, by changing the proposal."""
    found = defaultdict(list)
    if event_ids and entity_codes:
        for vote in sql.rows(
            sql.load("audit/voided_votes"), {"events": sql.array(event_ids), "codes": list(entity_codes)}
        ):
            found[vote["event_id"]].append(vote)
    return found
