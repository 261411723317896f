"""What each history row changed, field by field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import OuterRef, Subquery
from django.urls import reverse
from django.utils.html import conditional_escape
from django.utils.translation import gettext as _

from governance.audit.selectors.names import Moment, Names
from governance.core.differences import Difference
from governance.ui import links, stored_words
from governance.ui.content import content

# The kind of page that a column's value leads to, in whichever table it appears.
LINKED = {
    "approval_ref": "request",
    "assignment_id": "assignment",
    "axis_code": "axis",
    "entity_code": "entity",
    "label_code": "topic",
    "node_ref": "topic",
    "review_decision_ref": "request",
    "rule_id": "rule",
    "rule_ref": "rule",
    "superseded_by": "assignment",
}
SECRET = re.compile(r"(^|_)(password|secret|hash|digest)$")


@dataclass(frozen=True)
class Version:
    """One history row. It is `whole` where there is nothing to compare it with, so that all its values show."""

    record: Any
    title: str
    url: str
    differences: list[Difference]
    whole: bool


def versions(records: Sequence[Any]) -> list[Version]:
    """`records` are rows of one history table. The number of queries does not grow with them."""
    if not records:
        return []
    earlier = _earlier_rows(records)
    names = Names((code for record in records for code in codes_of(record)), {r.history_event_id for r in records})
    found = []
    for record in records:
        before = _values_before(record, earlier.get(record.history_id))
        differences = list(_differences(record, before))
        found.append(Version(record, title_of(record, names), url_of(record), differences, whole=before is None))
    return found


def codes_of(record: Any) -> tuple[str, str]:
    """The entity and the topic that a row is about. Either may be empty."""
    topic = getattr(record, "node_id", None) or getattr(record, "label_code", None)
    return getattr(record, "entity_code", None) or "", topic if isinstance(topic, str) else ""


def key_of(record: Any) -> Any:
    return getattr(record, record.instance_type._meta.pk.attname)


def url_of(record: Any) -> str:
    return reverse("admin:history", args=[record.instance_type._meta.label_lower, key_of(record) or "-"])


def instance_of(record: Any) -> Any:
    """The row as it was. Unlike the record's own `instance`, this reads nothing from the live table."""
    return record.instance_type(**{field.attname: getattr(record, field.attname) for field in record.tracked_fields})


def title_of(record: Any, names: Names) -> str:
    entity, topic = codes_of(record)
    if entity and topic:
        return names.pair(entity, topic, Moment.of(record))
    if record.instance_type.__str__ is models.Model.__str__:
        return conditional_escape(f"#{key_of(record)}")
    return conditional_escape(instance_of(record).__str__() or f"#{key_of(record)}")


def shown(field: Any, value: Any) -> str:
    if value and SECRET.search(field.column):
        return content(_("(hidden)"))
    if value and field.column in LINKED:
        return links.link(LINKED[field.column], value)
    if field.column in stored_words.CODES and not field.choices:
        return content(stored_words.code_name(field.column, value))
    if field.column in ("rationale", "review_note", "evidence"):
        return content(stored_words.phrase(value))
    return content(dict(field.flatchoices).get(value, value) if field.choices else value)


def _earlier_rows(records: Sequence[Any]) -> dict[int, Any]:
    history, key = type(records[0]), records[0].instance_type._meta.pk.attname
    same = history.objects.filter(**{key: OuterRef(key)}, history_id__lt=OuterRef("history_id"))
    updates = history.objects.filter(pk__in=[record.pk for record in records if record.history_type == "~"])
    pairs = dict(updates.values_list("pk", Subquery(same.order_by("-history_id").values("pk")[:1])))
    rows = history.objects.in_bulk([earlier for earlier in pairs.values() if earlier])
    return {later: rows[earlier] for later, earlier in pairs.items() if earlier}


def _values_before(record: Any, earlier: Any) -> dict[str, Any] | None:
    replaced = getattr(record, "history_before", None)
    if replaced is not None:
        return {
            field.attname: _from_json(field, replaced[field.column])
            if field.column in replaced
            else getattr(record, field.attname)
            for field in record.tracked_fields
        }
    return earlier and {field.attname: getattr(earlier, field.attname) for field in record.tracked_fields}


def _from_json(field: Any, value: Any) -> Any:
    try:
        return field.to_python(value) if isinstance(field, models.DateField) else value
    except ValidationError:
        return value


def _differences(record: Any, before: dict[str, Any] | None) -> Iterator[Difference]:
    for field in record.tracked_fields:
        value, label = getattr(record, field.attname), str(field.verbose_name)
        if before is not None:
            if before[field.attname] != value:
                yield Difference(label, shown(field, before[field.attname]), shown(field, value))
        elif value not in (None, ""):
            sides = (shown(field, value), None) if record.history_type == "-" else (None, shown(field, value))
            yield Difference(label, *sides)
