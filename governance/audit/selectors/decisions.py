"""The decisions in a view of the trail, as a table that someone who has never seen the console can read."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import orjson
from django.db.models import Q, QuerySet, TextField
from django.db.models.expressions import RawSQL
from django.db.models.lookups import In
from django.http import QueryDict
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from governance.audit.ledger.selectors import head
from governance.audit.records import history_of
from governance.audit.selectors import actions, exports, trail
from governance.audit.selectors.names import Moment, Names
from governance.core import sql
from governance.core.collation import reads_english
from governance.core.transactions import read_and_let_go
from governance.files.copying import Export, Kind, Statement
from governance.ui import stored_words
from governance.ui.paging import seek

FORMATS = ("xlsx", "csv")
# These write only undecided rows, and may write millions.
PROPOSING = ("assignment.import", "assignment.propose", "assignment.fold_in", "sql.insert")
RETURNING = ("assignment.reopen", "assignment.undo")
OLDEST_FIRST = ("moment", "number")
TIME_FORMAT = "%Y-%m-%d %H:%M:%S"
# The most that one statement reads, unless a single entry has more rows.
PAGE_ENTRIES, PAGE_ROWS = 5000, 50_000
NAMED_AT_ONCE = 1000
COLUMNS = {
    "at": Kind.PLAIN,
    "decision": Kind.TEXT,
    "entity": Kind.TEXT,
    "topic": Kind.TEXT,
    "proposer": Kind.TEXT,
    "reviewer": Kind.TEXT,
    "reason": Kind.TEXT,
    "manner": Kind.TEXT,
    "seats": Kind.TEXT,
    "entity_code": Kind.TEXT,
    "topic_code": Kind.TEXT,
    "axis": Kind.TEXT,
    "request": Kind.TEXT,
    "position": Kind.PLAIN,
}


def report(query: QueryDict) -> Export:
    """It stops at the ledger's head as it was when the report was asked for, which is the head that it names."""
    filters = trail.TrailFilters(query).checked()
    position, last_hash = head()
    found = filters.qs.exclude(action__in=PROPOSING).exclude(seal__position__gt=position)
    return Export(
        "decisions",
        COLUMNS,
        partial(_statements, found, filters.applied),
        partial(exports.is_large, found, by_rows="entity" not in filters.applied),
        FORMATS,
        headings=_headings(),
        above=_introduction(filters, position, last_hash),
        zone=timezone.get_current_timezone_name(),
    )


def _headings() -> tuple[str, ...]:
    return (
        _("Time (%(zone)s)") % {"zone": timezone.get_current_timezone()},
        _("Decision"),
        _("Entity"),
        _("Topic"),
        _("Proposer"),
        _("Reviewer"),
        _("Reason"),
        _("How it was decided"),
        _("Seats that voted"),
        _("Entity code"),
        _("Topic code"),
        _("Axis"),
        _("Request"),
        _("Ledger position"),
    )


def _introduction(filters: trail.TrailFilters, position: int, last_hash: str) -> list[tuple[str, ...]]:
    used = [(capfirst(str(chip["label"])), _filter_value(filters, chip)) for chip in filters.chips()]
    return [
        (_("Decisions on labels, from the audit trail of the Axis Governance Console"),),
        (_("Each line is a decision on whether a topic describes an entity, such as a document."),),
        (_("Titles and topic names are those of the time, where the console kept them, and otherwise today's."),),
        (_("Made"), f"{timezone.localtime():{TIME_FORMAT}} {timezone.get_current_timezone()}"),
        *((_("Filter"), f"{label}: {value}") for label, value in used),
        *([] if used else [(_("Filter"), _("None: these are all the decisions."))]),
        (_("Ledger position"), str(position)),
        (_("Ledger head"), last_hash),
        (_("To check"), f"axis-console audit_verify --expect-head {last_hash}"),
        (),
    ]


def _filter_value(filters: trail.TrailFilters, chip: dict[str, Any]) -> str:
    """A name is followed by the code that it stands for."""
    applied = filters.applied[chip["name"]]
    is_name = chip["name"] in ("entity", *trail.MENTIONED) and applied != chip["value"]
    return f"{chip['value']} ({applied})" if is_name else str(chip["value"])


def _words() -> dict[str, Any]:
    return {
        "approved": _("Approved"),
        "confirmed": actions.name_of("assignment.confirm"),
        "rejected": _("Rejected"),
        "retracted": _("Retracted"),
        "returned": _("Returned to the queue"),
        "overriding": _("%(manner)s, overriding the confidence threshold"),
        "modes": {"single": _("One at a time"), "sheet": _("On a sheet"), "batch": _("In a batch")},
        "actions": {action: actions.name_of(action) for action in actions.in_use()},
    }


def _statements(found: QuerySet[Any], applied: dict[str, Any]) -> Iterator[Statement]:
    rows = history_of("review.assignment").objects.all()
    rows = trail.narrowed(rows, applied.get("entity", ""), applied.get("topic", ""))
    rows = rows.filter(axis=applied["axis"]) if "axis" in applied else rows
    is_decided = Q(status="retracted") | Q(status="active", zone="approved")
    is_returned = Q(In(RawSQL("entry.action", [], TextField()), RETURNING), status="active")
    decided, params = exports.of_each_entry(rows.filter(is_decided | is_returned)).query.sql_with_params()
    topic_name = "coalesce(nullif(h.topic_name_en, ''), h.topic_name)" if reads_english() else "h.topic_name"
    query, words = sql.load("audit/exports/decisions", decided=decided, topic_name=topic_name), _words()
    for page in _pages(found):
        returning = [entry.id for entry in page if entry.action in RETURNING]
        event_ids = [entry.id for entry in page]
        listed = rows.filter(is_decided | Q(status="active", history_event_id__in=returning))
        named = read_and_let_go(partial(_missing_words, listed.filter(history_event_id__in=event_ids)))
        reasons = {reason: stored_words.phrase(reason) for reason in {entry.reason for entry in page}}
        given = (_as_json(words | {"reasons": reasons}), _as_json(named), sql.array(event_ids), list(RETURNING))
        yield query, (*given, *params)


def _pages(found: QuerySet[Any]) -> Iterator[list[Any]]:
    """Entries, oldest first."""
    entries, key = found.values_list("id", "action", "reason", "row_count", *OLDEST_FIRST, named=True), None
    while read := list(seek(entries, OLDEST_FIRST, key)[:PAGE_ENTRIES]):
        page: list[Any] = []
        rows = 0
        for entry in read:
            if page and rows + entry.row_count > PAGE_ROWS:
                yield page
                page, rows = [], 0
            page.append(entry)
            rows += entry.row_count
        yield page
        key = (read[-1].moment, read[-1].number)


def _missing_words(rows: QuerySet[Any]) -> dict[str, tuple[str, str]]:
    """A title and a topic's name, by history id, for rows that did not keep both."""
    unworded = rows.exclude(entity_title__gt="", topic_name__gt="").order_by()
    fields = ("history_id", "history_date", "history_event_id", "entity_code", "node_id")
    records, found = list(unworded.values_list(*fields, named=True)), {}
    for start in range(0, len(records), NAMED_AT_ONCE):
        some = records[start : start + NAMED_AT_ONCE]
        names = Names([code for record in some for code in (record.entity_code, record.node_id)], [])
        for record in some:
            moment = Moment.of(record)
            found[str(record.history_id)] = names.plain(record.entity_code, moment), names.plain(record.node_id, moment)
    return found


def _as_json(value: Any) -> str:
    return orjson.dumps(value).decode()
