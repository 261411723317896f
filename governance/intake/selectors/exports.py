"""What each export holds: assignments, official labels, and examples to train a model on."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy

from governance.audit.models import Event
from governance.core import sql
from governance.core.transactions import read_and_let_go
from governance.files.copying import Export, Kind, Statement, statement_of
from governance.host.models import Birth, Label, Node
from governance.host.selectors import entities
from governance.registry.models import Axis
from governance.review.filters import AssignmentFilter
from governance.review.models import Assignment
from governance.review.models.assignment import Status, Zone
from governance.ui.counts import bounded_count
from governance.ui.filters import CodeFilter, ConsoleFilterSet

# The rows of one statement. An export of more than LARGE rows is made by a job, for a browser.
PAGE_ROWS = 100_000
TRAINING_PAGE_ROWS = 20_000
LARGE = 20_000
MOST_SPELLED_OUT = 5000

PLAIN, TEXT, TIME, JSON = Kind.PLAIN, Kind.TEXT, Kind.TIME, Kind.JSON
# Each column of the file, with the field that it comes from.
ASSIGNMENT_FIELDS = {
    "created_at": ("created_at", TIME),
    "id": ("id", PLAIN),
    "axis_code": ("axis_id", TEXT),
    "entity_kind": ("entity_kind", PLAIN),
    "entity_collection": ("entity_collection", TEXT),
    "entity_code": ("entity_code", TEXT),
    "entity_uuid": ("entity_uuid", PLAIN),
    "node_ref": ("node_id", TEXT),
    "match_score": ("match_score", PLAIN),
    "confidence": ("confidence", PLAIN),
    "assigned_by": ("assigned_by", PLAIN),
    "rule_ref": ("rule_id", PLAIN),
    "created_by": ("created_by", TEXT),
    "zone": ("zone", PLAIN),
    "status": ("status", PLAIN),
    "quarantine_reason": ("quarantine_reason", TEXT),
    "revision": ("revision", PLAIN),
    "superseded_by": ("superseded_by_id", PLAIN),
    "review_decision_ref": ("review_decision_ref", TEXT),
    "decided_at": ("decided_at", TIME),
    "valid_from": ("valid_time__startswith", TIME),
    "valid_until": ("valid_time__endswith", TIME),
    "evidence": ("evidence", JSON),
    "provenance": ("provenance", JSON),
}
LABEL_COLUMNS = {
    "entity_collection": TEXT,
    "entity_code": TEXT,
    "entity_title": TEXT,
    "axis_code": TEXT,
    "node_ref": TEXT,
    "node_name": TEXT,
    "node_name_en": TEXT,
    "labelled_by": TEXT,
    "labelled_at": TIME,
    "review_decision_ref": TEXT,
}
TRAINING_COLUMNS = {
    "entity_collection": TEXT,
    "entity_code": TEXT,
    "title": TEXT,
    "text": TEXT,
    "approved": PLAIN,
    "approved_names": PLAIN,
    "rejected": PLAIN,
    "rejected_names": PLAIN,
}
# The `datasets` library takes the type of a list from the first rows, and an empty list has none.
FILLED_LISTS = (re.compile(rb',"approved":\["'), re.compile(rb',"rejected":\["'))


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


def assignments(filters: Mapping[str, Any]) -> Export:
    """`filters` are those of the assignment list."""
    chosen = _assignments(filters)
    rows = chosen.order_by("created_at", "id").values_list(*(field for field, _kind in ASSIGNMENT_FIELDS.values()))
    columns = {name: kind for name, (_field, kind) in ASSIGNMENT_FIELDS.items()}
    return Export("assignments", columns, lambda: filter(None, [statement_of(rows)]), partial(_is_large, chosen))


def labels(filters: Mapping[str, Any]) -> Export:
    chosen = LabelFilter(filters, Label.objects.all()).checked().qs

    def statements() -> Iterator[Statement]:
        rows = chosen.values_list("id", "entity_code", "label_code", "assigned_by", "assigned_at")
        for query, params in _pages(rows, "id", PAGE_ROWS):
            yield sql.load("intake/exports/labels", labels=query), params

    return Export("labels", LABEL_COLUMNS, statements, partial(_is_large, chosen))


def training(filters: Mapping[str, Any]) -> Export:
    """One row for each entity that has a decision among the assignments that `filters` choose."""
    is_approved = Q(status=Status.ACTIVE, zone=Zone.APPROVED)
    # Nobody judged the topic of a row that was rejected in quarantine, or that the council ended with its topic.
    by_council = Event.objects.filter(request_code=OuterRef("review_decision_ref"), action__startswith="request.")
    is_rejected = Q(~Exists(by_council), status=Status.RETRACTED) & ~Q(zone=Zone.QUARANTINE)
    chosen = _assignments(filters).filter(is_approved | is_rejected)

    def statements() -> Iterator[Statement]:
        rows = chosen.annotate(is_approved=is_approved).values_list(
            "entity_collection", "entity_code", "node_id", "is_approved", "decided_fingerprint"
        )
        for query, params in _pages(rows, "entity_code", TRAINING_PAGE_ROWS):
            yield sql.load("intake/exports/training", decided=query), params

    return Export("training", TRAINING_COLUMNS, statements, partial(_is_large, chosen), ("jsonl",), FILLED_LISTS)


EXPORTS = {export.__name__: export for export in (assignments, labels, training)}


def _assignments(filters: Mapping[str, Any]) -> QuerySet[Assignment]:
    return AssignmentFilter(filters, Assignment.objects.all()).checked().qs


def _is_large(chosen: QuerySet[Any]) -> bool:
    return not bounded_count(chosen, LARGE).exact


def _pages(rows: QuerySet[Any, Any], key: str, size: int) -> Iterator[Statement]:
    """Queries of about `size` rows each. Rows with the same key stay together."""
    rest = rows.order_by()
    while True:
        ends: list[Any] = read_and_let_go(
            partial(list, rest.order_by(key).values_list(key, flat=True)[size - 1 : size])
        )
        if statement := statement_of(rest.filter(**{f"{key}__lte": ends[0]}) if ends else rest):
            yield statement
        if not ends:
            return
        rest = rows.order_by().filter(**{f"{key}__gt": ends[0]})


def describe_labels(ids: list[int]) -> list[dict[str, Any]]:
    """These labels in order, each with all of LABEL_COLUMNS."""
    rows = sql.rows(sql.load("intake/label_rows"), {"ids": sql.array(ids)})
    keys = [(row["entity_collection"] or "", row["entity_code"]) for row in rows]
    described = entities.describe(keys)
    return [row | {"entity_title": described[key].title} for row, key in zip(rows, keys, strict=True)]
