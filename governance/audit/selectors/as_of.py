"""Rows as they were at a chosen moment."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from governance.audit.records import history_of
from governance.core import sql
from governance.host.models import Node

MOST_ASSIGNMENTS = 500
MOST_TOPICS = 500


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


@dataclass(frozen=True)
class TopicLine:
    """`then` is the topic as it was, and `today` its name now. `hidden` counts the children that are not listed."""

    then: Node
    today: str
    depth: int
    hidden: int


def topic_tree(facet_code: str, moment: datetime, under: str = "") -> list[TopicLine]:
    """Today's topics with the console's later changes taken back. A large tree is given one level at a time."""
    found = sql.rows(sql.load("audit/topics_as_of"), {"facet": facet_code, "moment": moment})
    known = {topic["id"] for topic in found}
    children = defaultdict(list)
    for topic in found:
        children[topic["parent_id"] if topic["parent_id"] in known else None].append(topic)
    top = next((topic["id"] for topic in found if topic["code"] == under), None)
    whole = len(found) <= MOST_TOPICS
    lines: list[TopicLine] = []
    pending = [(topic, 0) for topic in reversed(children[top][:MOST_TOPICS])]
    while pending and len(lines) < MOST_TOPICS:
        topic, depth = pending.pop()
        below = children[topic["id"]]
        then = Node(**{name: topic[name] for name in ("code", "name", "name_en", "status")})
        today = Node(name=topic["name_today"], name_en=topic["name_en_today"]).label
        lines.append(TopicLine(then, today, depth, 0 if whole else len(below)))
        if whole:
            pending += [(child, depth + 1) for child in reversed(below)]
    return lines
