"""Audit entries as readable lines: for the trail, and for one entity's page."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.db.models import F, Window
from django.db.models.functions import RowNumber
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from governance.audit.models import Event
from governance.audit.records import history_of
from governance.audit.selectors import first_votes, trail
from governance.audit.selectors.differences import codes_of, instance_of
from governance.audit.selectors.names import Moment, Names
from governance.ui import links
from governance.ui.content import badge

ASSIGNMENTS, LABELS = "review.assignment", "host.label"
MOST_ITEMS = 6


@dataclass(frozen=True)
class Line:
    """`subject` and `items` are HTML. An item is a state and the topic that reached it."""

    event: Event
    subject: str
    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Timeline:
    """`url` is the trail with the same filter, and `more` says that it has older entries."""

    lines: list[Line]
    more: bool
    url: str
    as_of_url: str
    query: str


def of_entity(code: str, limit: int = 20) -> Timeline:
    """The newest entries that touched an entity. Show it with `{% include "audit/timeline.html" %}`."""
    events = list(trail.about_entity(trail.entries(), code).order_by(*trail.NEWEST_FIRST)[: limit + 1])
    rows = defaultdict(list)
    for label in (ASSIGNMENTS, LABELS):
        found = history_of(label).objects.filter(entity_code=code, history_event_id__in=[e.pk for e in events])
        numbered = found.annotate(place=Window(RowNumber(), partition_by=F("history_event_id"), order_by="history_id"))
        for record in numbered.filter(place__lte=MOST_ITEMS).order_by("history_id"):
            rows[record.history_event_id].append(record)
    event_ids = [event.pk for event in events]
    for record in first_votes.written_by(event_ids, code).exclude(history_type="~"):
        rows[record.history_event_id].append(record)
    voided = first_votes.voided_by(event_ids, [code])
    names = Names([code, *(codes_of(record)[1] for records in rows.values() for record in records)], event_ids)
    shown = []
    for event in events[:limit]:
        items = [(state_of(record), names.topic(codes_of(record)[1], Moment.of(record))) for record in rows[event.pk]]
        items += [(_void(vote), names.topic(vote["node_ref"], _moment(event))) for vote in voided[event.pk]]
        shown.append(Line(event, "", items))
    query = urlencode({"entity": code})
    urls = (f"{reverse(name)}?{query}" for name in ("admin:audit", "admin:audit_as_of"))
    return Timeline(shown, len(events) > limit, next(urls), next(urls), query)


def lines(events: Sequence[Event], entity_code: str = "") -> list[Line]:
    """An entry about one assignment names its entity and topic. Any other names its subject.

    Each also names the first votes that it made void, for that entity or for `entity_code`.
    """
    event_ids = [event.pk for event in events]
    single = [event.pk for event in events if event.row_count == 1 and event.action.startswith(("assignment.", "sql."))]
    rows = (
        history_of(ASSIGNMENTS).objects.filter(history_event_id__in=single).order_by("history_event_id", "history_id")
    )
    columns = ("history_event_id", "entity_code", "node_id")
    written = [*first_votes.written_by(single).values_list(*columns), *rows.values_list(*columns)]
    pairs = {event: (entity, topic) for event, entity, topic in written}
    voided = first_votes.voided_by(event_ids, [entity_code] if entity_code else [pair[0] for pair in pairs.values()])
    names = Names(
        [*(event.subject for event in events), *(code for pair in pairs.values() for code in pair)], event_ids
    )
    found = []
    for event in events:
        subject = names.pair(*pairs[event.pk], _moment(event)) if event.pk in pairs else _subject(event, names)
        if entity_code or event.pk in pairs:
            subject += format_html_join("", " {}", ((_void(vote),) for vote in voided[event.pk]))
        found.append(Line(event, subject, []))
    return found


def _moment(event: Event) -> Moment:
    return Moment(event.at, event.pk)


def _void(vote: dict[str, str]) -> str:
    return badge("superseded", _("First vote by %(name)s is void") % {"name": vote["reviewer"]})


def _subject(event: Event, names: Names) -> SafeString:
    if event.action.startswith("sample."):
        number = event.subject.removeprefix("sample:")
        return links.link("sample", number, _("Sample %(number)s") % {"number": number})
    # A draft axis is not born, so only its entry can say that the code is an axis's.
    if event.subject == event.axis_code and event.subject not in names.entities:
        return links.link("axis", event.subject)
    return names.anything(event.subject, _moment(event))


def state_of(record: Any) -> str:
    """A badge for the history row of an assignment, a label or a first vote."""
    if record.instance_type is history_of(first_votes.VOTES).instance_type:
        if record.history_type == "-":
            return _void({"reviewer": record.reviewer})
        return badge("candidate", _("First vote by %(name)s") % {"name": record.reviewer})
    if record.instance_type is history_of(LABELS).instance_type:
        kinds = {"+": ("official", _("Label added")), "-": ("retracted", _("Label removed"))}
        return badge(*kinds.get(record.history_type, ("changed", _("Label changed"))))
    return assignment_state(instance_of(record))


def assignment_state(assignment: Any) -> str:
    labels = {
        "candidate": _("Candidate"),
        "approved": _("Approved"),
        "quarantine": _("Quarantine"),
        "rejected": _("Rejected"),
        "retracted": _("Retracted"),
        "superseded": _("Superseded"),
    }
    return badge(assignment.state, labels.get(assignment.state))
