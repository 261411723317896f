"""Rows as they were at a chosen moment."""

from datetime import datetime
from typing import Any

from governance.audit.records import history_of

MOST_ASSIGNMENTS = 500


def assignments(entity_code: str, moment: datetime) -> list[Any]:
    """The history row that was current for each of the entity's assignments."""
    history = history_of("review.assignment").objects
    # An edit can move a candidate to another entity, so the latest row is chosen before the entity is tested.
    ever = history.filter(entity_code=entity_code).order_by().values("id")
    latest = history.filter(id__in=ever, history_date__lte=moment).order_by("id", "-history_id").distinct("id")
    found = history.filter(pk__in=latest.values("pk"), entity_code=entity_code).exclude(history_type="-")
    return list(found.order_by("status", "axis_id", "node_id", "revision")[:MOST_ASSIGNMENTS])


def row(label: str, key: Any, moment: datetime) -> Any:
    """The history row that was current for, say, `("registry.axis", code)`, or None."""
    history = history_of(label)
    found = history.objects.filter(**{history.instance_type._meta.pk.attname: key}, history_date__lte=moment)
    latest = found.order_by("-history_id").first()
    return latest if latest and latest.history_type != "-" else None
