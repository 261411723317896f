"""Finds what an agent might label. Each read is bounded, so a page may be short although more follows."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet, TextChoices

from governance.host.models import Birth, Label, Node
from governance.host.selectors import entities
from governance.registry.models import Axis
from governance.review.models.assignment import WAITING, Assignment, Zone
from governance.topics.selectors import vocabulary

# The most entities that one call looks at. Checking a text costs more than checking for a label.
LOOKED_AT = 5000
TEXTS_CHECKED = 1000


class State(TextChoices):
    UNLABELLED = "unlabelled"
    PROPOSED = "proposed"
    LABELLED = "labelled"
    CHANGED = "changed"


@dataclass(frozen=True)
class Found:
    """`last` is the birth after which the next page starts, or None at the end."""

    births: list[Birth]
    last: Birth | None


def page(*, axis: Axis | None, state: str | None, collection: str | None, after: Birth | None, limit: int) -> Found:
    """In order of birth, or of code where the state makes the console's or the labels' index the better start."""
    births = Birth.objects.only("entity_code", "collection_name")
    if collection:
        births = births.filter(collection_name=collection)
    later = births.filter(pk__gt=after.pk if after else 0).order_by("pk")
    if axis is None or state is None:
        found = list(later[: limit + 1])
        return Found(found[:limit], found[-2] if len(found) > limit else None)
    if state == State.UNLABELLED:
        return _unlabelled(later, axis, limit)
    on_axis = Assignment.objects.filter(axis=axis, **({"entity_collection": collection} if collection else {}))
    if state == State.CHANGED:
        window = _births_named(on_axis, after, TEXTS_CHECKED)
        return _page_of(window, _changed(window, axis), TEXTS_CHECKED, limit)
    source = on_axis.filter(WAITING) if state == State.PROPOSED else _labels_to_walk(axis)
    # Labels do not name their collection, so it is checked afterwards.
    size = LOOKED_AT if collection and state == State.LABELLED else limit + 1
    window = _births_named(source, after, size)
    return _page_of(window, [birth for birth in window if collection in (None, birth.collection_name)], size, limit)


def _page_of(window: list[Birth], matching: list[Birth], size: int, limit: int) -> Found:
    if len(matching) > limit:
        return Found(matching[:limit], matching[limit - 1])
    return Found(matching, window[-1] if len(window) == size else None)


def _topic_codes(axis: Axis) -> QuerySet[Node, str]:
    return Node.objects.filter(facet__code=axis.facet_code).values_list("code", flat=True)


def _labels_to_walk(axis: Axis) -> QuerySet[Label]:
    """A few labels are named by key. Walking in order of entity would read every other axis's labels to find them."""
    # As a list, not a subquery, so that the planner knows how many labels these topics have.
    labels = Label.objects.filter(label_code__in=list(_topic_codes(axis))).order_by()
    keys = list(labels.values_list("pk", flat=True)[: LOOKED_AT + 1])
    return Label.objects.filter(pk__in=keys) if len(keys) <= LOOKED_AT else labels


def _births_named(rows: QuerySet[Any], after: Birth | None, size: int) -> list[Birth]:
    born = Exists(Birth.objects.filter(entity_code=OuterRef("entity_code")))
    later = rows.filter(born, entity_code__gt=after.entity_code if after else "").order_by("entity_code")
    codes = list(later.values_list("entity_code", flat=True).distinct()[:size])
    found = Birth.objects.only("entity_code", "collection_name").in_bulk(codes, field_name="entity_code")
    return [found[code] for code in codes if code in found]


def _unlabelled(later: QuerySet[Birth], axis: Axis, limit: int) -> Found:
    """It looks a page's worth ahead first, which is enough while most entities are still unlabelled."""
    for size in (limit + 1, LOOKED_AT):
        window = list(later[:size])
        codes = [birth.entity_code for birth in window]
        labels = Label.objects.filter(entity_code__in=codes, label_code__in=_topic_codes(axis))
        taken = set(labels.values_list("entity_code", flat=True))
        # Filtered here: given the axis or the zone, the planner might read one of their indexes from end to end.
        rows = Assignment.objects.filter(entity_code__in=codes).values_list("entity_code", "axis", "zone", "status")
        taken |= {code for code, *where in rows if where == [axis.pk, Zone.CANDIDATE, "active"]}
        matching = [birth for birth in window if birth.entity_code not in taken]
        if len(matching) > limit or len(window) < size:
            break
    return _page_of(window, matching, size, limit)


def _changed(window: list[Birth], axis: Axis) -> list[Birth]:
    """Those whose present text no proposal or decision was about. An unknown fingerprint is no change."""
    seen: dict[str, set[str]] = defaultdict(set)
    rows = Assignment.objects.filter(entity_code__in=[birth.entity_code for birth in window])
    for code, axis_code, *fingerprints in rows.values_list("entity_code", "axis", "fingerprint", "decided_fingerprint"):
        if axis_code == axis.pk:
            seen[code].update(filter(None, fingerprints))
    known = [birth for birth in window if seen[birth.entity_code]]
    now = entities.describe(map(_key, known), with_text=True)
    return [birth for birth in known if all(map(now[_key(birth)].has_changed_since, seen[birth.entity_code]))]


def _key(birth: Birth) -> entities.EntityKey:
    return birth.collection_name, birth.entity_code


def described(births: list[Birth], axis: Axis | None) -> list[dict[str, Any]]:
    """Each entity with its text, and with its labels and assignments on `axis`, or on every axis."""
    texts = entities.describe(map(_key, births), with_text=True)
    codes = [birth.entity_code for birth in births]
    labels, assignments = _labels_of(codes, axis), _assignments_of(codes, axis)
    return [
        vars(texts[_key(birth)])
        | {"entity_collection": birth.collection_name, "entity_code": birth.entity_code}
        | {"labels": labels[birth.entity_code], "assignments": assignments[birth.entity_code]}
        for birth in births
    ]


def _labels_of(codes: list[str], axis: Axis | None) -> dict[str, list[dict[str, Any]]]:
    held = list(Label.objects.filter(entity_code__in=codes).order_by("pk").values_list("entity_code", "label_code"))
    topics = Node.objects.select_related("facet").in_bulk({code for _entity, code in held}, field_name="code")
    axes = {axis.facet_code: axis} if axis else vocabulary.axes_by_facet()
    labels = defaultdict(list)
    for entity_code, code in held:
        topic = topics.get(code)
        its_axis = axes.get(topic.facet.code) if topic else None
        if its_axis or not axis:
            names = {"node_name": topic and topic.name, "node_name_en": topic and topic.name_en}
            labels[entity_code].append({"axis_code": its_axis and its_axis.pk, "node_ref": code} | names)
    return labels


def _assignments_of(codes: list[str], axis: Axis | None) -> dict[str, list[dict[str, Any]]]:
    found = defaultdict(list)
    for row in Assignment.objects.filter(entity_code__in=codes).defer("evidence", "provenance").order_by("created_at"):
        if row.state != "superseded" and (axis is None or row.axis_id == axis.pk):
            summary = {"id": row.pk, "axis_code": row.axis_id, "node_ref": row.node_id, "state": row.state}
            found[row.entity_code].append(summary | {"created_by": row.created_by})
    return found
