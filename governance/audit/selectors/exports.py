"""The trail as rows for a file. They are read by key, a chunk at a time, with no cursor held open."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone

from governance.audit.models import Event
from governance.audit.records import histories
from governance.audit.selectors import spans, trail
from governance.audit.selectors.differences import SECRET
from governance.ui.paging import seek

CHUNK = 1000
# More rows than this take seconds to write.
LARGE = 5000
COMMON = ("entry", "at", "action", "actor", "channel", "reason", "request")
ENTRY_COLUMNS = (*COMMON, "axis", "subject", "rows", "details", "ledger_position", "ledger_hash")
ROW_COLUMNS = (*COMMON, "record", "key", "change", "axis", "entity", "topic", "values", "replaced")
CHANGES = {"+": "added", "~": "changed", "-": "removed"}


@dataclass(frozen=True)
class Export:
    """The entries in `found` or, if `of_rows`, the history rows that they wrote."""

    name: str
    format: str
    found: QuerySet[Any]
    of_rows: bool
    about: dict[str, str]

    @property
    def columns(self) -> Sequence[str]:
        return ROW_COLUMNS if self.of_rows else ENTRY_COLUMNS

    def rows(self) -> Iterator[dict[str, Any]]:
        return rows(self.found, **self.about) if self.of_rows else entries(self.found)

    def is_large(self) -> bool:
        counts = list(self.found.order_by().values_list("row_count", flat=True)[: LARGE + 1])
        return (sum(counts) if self.of_rows and not self.about else len(counts)) > LARGE


def chosen(query: QueryDict, entry: int | None = None) -> Export:
    """What an export's address asks for."""
    form = query.get("format", "csv")
    about = {name: value for name in ("entity", "topic") if (value := query.get(name, "").strip())}
    if entry is not None:
        return Export(f"audit-entry-{entry}", form, trail.entries().filter(pk=entry), True, about)
    filters, of_rows = trail.TrailFilters(query).checked(), bool(query.get("rows"))
    about = {name: filters.applied[name] for name in about}
    return Export("audit-rows" if of_rows else "audit-trail", form, filters.qs, of_rows, about)


def entries(found: QuerySet[Any]) -> Iterator[dict[str, Any]]:
    zone = timezone.get_current_timezone()  # The response streams after the request's time zone has ended.
    chunks = _chunks(found.select_related("seal").defer("seal__covers"))
    return (_entry(event, zone) for events in chunks for event in events)


def rows(found: QuerySet[Any], **about: str) -> Iterator[dict[str, Any]]:
    """The history rows that these entries wrote. `about` narrows them to an `entity` or a `topic`."""
    zone = timezone.get_current_timezone()
    return (_row(*row, zone) for events in _chunks(found) for row in _history(events, about))


def _chunks(found: QuerySet[Any]) -> Iterator[list[Any]]:
    key = None
    while events := list(seek(found, trail.NEWEST_FIRST, key)[:CHUNK]):
        yield events
        key = (events[-1].moment, events[-1].number)


def _history(events: Sequence[Event], about: dict[str, str]) -> Iterator[tuple[Event, Any, dict[str, Any]]]:
    """Small entries are read together. The list is halved until it fits, or is one large entry to page through."""
    if len(events) == 1:
        for span in spans.of_event(events[0].pk):
            rest, last = trail.narrowed(span.rows(), **about).values(), 0
            while chunk := list(rest.filter(history_id__gt=last)[:CHUNK]):
                yield from ((events[0], span.history, row) for row in chunk)
                last = chunk[-1]["history_id"]
    elif (together := _read_together(events, about)) is not None:
        yield from ((event, history, row) for event in events for history, row in together[event.pk])
    else:
        yield from _history(events[: len(events) // 2], about)
        yield from _history(events[len(events) // 2 :], about)


def _read_together(events: Sequence[Event], about: dict[str, str]) -> dict[int, list[Any]] | None:
    most = 2 * CHUNK
    if sum(event.row_count for event in events) > most:
        return None
    together = defaultdict(list)
    for history in histories().values():
        found = trail.narrowed(history.objects.filter(history_event_id__in=[event.pk for event in events]), **about)
        chunk = list(found.order_by("history_event_id", "history_id").values()[: most + 1])
        if len(chunk) > most:
            return None
        for row in chunk:
            together[row["history_event_id"]].append((history, row))
    return together


def _common(event: Event, zone: Any) -> dict[str, Any]:
    values = (event.pk, event.at.astimezone(zone), event.action, event.actor, event.channel, event.reason)
    return dict(zip(COMMON, (*values, event.request_code), strict=True))


def _entry(event: Event, zone: Any) -> dict[str, Any]:
    seal = getattr(event, "seal", None)
    return _common(event, zone) | {
        "axis": event.axis_code,
        "subject": event.subject,
        "rows": event.row_count,
        "details": event.details,
        "ledger_position": seal and seal.position,
        "ledger_hash": seal and seal.hash,
    }


def _row(event: Event, history: Any, row: dict[str, Any], zone: Any) -> dict[str, Any]:
    meta = history.instance_type._meta
    values = {field.column: row[field.attname] for field in _exported(history)}
    return _common(event, zone) | {
        "record": meta.label_lower,
        "key": row[meta.pk.attname],
        "change": CHANGES.get(row["history_type"]),
        "axis": values.get("axis_code"),
        "entity": values.get("entity_code"),
        "topic": values.get("node_ref") or values.get("label_code"),
        "values": values,
        "replaced": row.get("history_before"),
    }


@cache
def _exported(history: Any) -> list[Any]:
    return [field for field in history.tracked_fields if not SECRET.search(field.column)]
