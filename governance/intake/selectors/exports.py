"""Streams assignments and official labels, a page at a time, so that no cursor or transaction stays open."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import django_filters
import orjson
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy

from governance.core import sql
from governance.host.models import Birth, Label, Node
from governance.host.selectors import entities
from governance.registry.models import Axis
from governance.review.filters import AssignmentFilter
from governance.review.models import Assignment
from governance.ui.filters import CodeFilter, ConsoleFilterSet
from governance.ui.paging import seek

PAGE_ROWS = 2000
MOST_SPELLED_OUT = 5000

# Each column of the file, with the field that it comes from.
ASSIGNMENT_FIELDS = {
    "created_at": "created_at",
    "id": "id",
    "axis_code": "axis_id",
    "entity_kind": "entity_kind",
    "entity_collection": "entity_collection",
    "entity_code": "entity_code",
    "entity_uuid": "entity_uuid",
    "node_ref": "node_id",
    "match_score": "match_score",
    "confidence": "confidence",
    "assigned_by": "assigned_by",
    "rule_ref": "rule_id",
    "created_by": "created_by",
    "zone": "zone",
    "status": "status",
    "quarantine_reason": "quarantine_reason",
    "revision": "revision",
    "superseded_by": "superseded_by_id",
    "review_decision_ref": "review_decision_ref",
    "decided_at": "decided_at",
    "valid_from": "valid_time__startswith",
    "valid_until": "valid_time__endswith",
}
JSON_COLUMNS = ("evidence", "provenance")
LABEL_COLUMNS = (
    "entity_collection",
    "entity_code",
    "entity_title",
    "axis_code",
    "node_ref",
    "node_name",
    "node_name_en",
    "labelled_by",
    "labelled_at",
    "review_decision_ref",
)


@dataclass(frozen=True)
class Export:
    name: str
    columns: tuple[str, ...]
    rows: Iterator[tuple[Any, ...]]


class LabelFilter(ConsoleFilterSet):
    axis = django_filters.ChoiceFilter(label=gettext_lazy("Axis"), method="by_axis")
    entity = CodeFilter("entity_code", kind="entity", label=gettext_lazy("Entity"))
    topic = CodeFilter("label_code", kind="topic", label=gettext_lazy("Topic"))
    collection = CodeFilter(kind="collection", label=gettext_lazy("Collection"), method="by_collection")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.axes = {axis.pk: axis for axis in Axis.objects.order_by("pk") if axis.facet_code}
        self.filters["axis"].extra["choices"] = [(code, f"{axis} ({code})") for code, axis in self.axes.items()]

    def by_axis(self, rows: QuerySet[Label], name: str, value: str) -> QuerySet[Label]:
        topics = Node.objects.filter(facet__code=self.axes[value].facet_code)
        return rows.filter(label_code__in=_spelled_out(topics.values_list("code", flat=True)))

    def by_collection(self, rows: QuerySet[Label], name: str, value: str) -> QuerySet[Label]:
        members = Birth.objects.filter(collection_name=value)
        return rows.filter(entity_code__in=_spelled_out(members.values_list("entity_code", flat=True)))


def _spelled_out(codes: QuerySet[Any, str]) -> Iterable[str]:
    """As a list, if they are few. Given a subquery, PostgreSQL expects early matches and probes it for every label."""
    found = list(codes[: MOST_SPELLED_OUT + 1])
    return found if len(found) <= MOST_SPELLED_OUT else codes


def assignments(filters: Mapping[str, Any], format: str) -> Export:
    """`filters` are those of the assignment list."""
    chosen = AssignmentFilter(filters, Assignment.objects.all()).checked().qs
    return Export("assignments", (*ASSIGNMENT_FIELDS, *JSON_COLUMNS), _assignment_rows(chosen, format))


def labels(filters: Mapping[str, Any], format: str) -> Export:
    return Export("labels", LABEL_COLUMNS, _label_rows(LabelFilter(filters, Label.objects.all()).checked().qs))


def _pages(rows: QuerySet[Any], order: tuple[str, ...], *more: Any) -> Iterator[list[tuple[Any, ...]]]:
    """Each row starts with its key."""
    key = None
    while page := list(seek(rows, order, key).values_list(*order, *more)[:PAGE_ROWS]):
        yield page
        key = page[-1][: len(order)]


def _assignment_rows(chosen: QuerySet[Assignment], format: str) -> Iterator[tuple[Any, ...]]:
    created_at, id, *fields = ASSIGNMENT_FIELDS.values()
    stored = [Cast(name, TextField()) for name in JSON_COLUMNS]
    for page in _pages(chosen, (created_at, id), *fields, *stored):
        if format == "jsonl":
            yield from ((*plain, _embedded(evidence), _embedded(provenance)) for *plain, evidence, provenance in page)
        else:
            yield from page


def _embedded(json: str | None) -> Any:
    """A bare JSON string keeps its quotes, since an import would read plain text as a source's name."""
    return json if json is None or json.startswith('"') else orjson.Fragment(json)


def _label_rows(chosen: QuerySet[Label]) -> Iterator[tuple[Any, ...]]:
    for page in _pages(chosen, ("id",)):
        for row in describe_labels([key for (key,) in page]):
            yield tuple(row[column] for column in LABEL_COLUMNS)


def describe_labels(ids: list[int]) -> list[dict[str, Any]]:
    """These labels in order, each with all of LABEL_COLUMNS."""
    rows = sql.rows(sql.load("intake/label_rows"), {"ids": sql.array(ids)})
    keys = [(row["entity_collection"] or "", row["entity_code"]) for row in rows]
    described = entities.describe(keys)
    return [row | {"entity_title": described[key].title} for row, key in zip(rows, keys, strict=True)]
