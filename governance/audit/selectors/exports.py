"""The trail's entries, or the history rows that they wrote, as queries for an export."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.contrib.postgres.fields import DateTimeRangeField
from django.db.models import DateTimeField, Func, QuerySet, TextField, Value
from django.db.models.expressions import RawSQL
from django.http import QueryDict
from django.utils import timezone

from governance.audit.records import HostAttribution, histories
from governance.audit.selectors import trail
from governance.audit.selectors.differences import SECRET
from governance.core import sql
from governance.files.copying import Export, Kind, Statement, in_utc, statement_of
from governance.host.models.base import TextJSONField

# A browser that asks for more rows than this is offered a job.
LARGE = 5000

PLAIN, TEXT = Kind.PLAIN, Kind.TEXT
LOCAL_TIME = Func("at", Value('YYYY-MM-DD"T"HH24:MI:SS.USTZH:TZM'), function="to_char", output_field=TextField())
# Each column of the file, with the entry's field that it comes from.
COMMON_FIELDS: dict[str, tuple[Any, Kind]] = {
    "entry": ("id", PLAIN),
    "at": (LOCAL_TIME, PLAIN),
    "action": ("action", TEXT),
    "actor": ("actor", TEXT),
    "channel": ("channel", TEXT),
    "reason": ("reason", TEXT),
    "request": ("request_code", TEXT),
}
ENTRY_FIELDS = COMMON_FIELDS | {
    "axis": ("axis_code", TEXT),
    "subject": ("subject", TEXT),
    "rows": ("row_count", PLAIN),
    "details": ("details", Kind.JSON),
    "ledger_position": ("seal__position", PLAIN),
    "ledger_hash": ("seal__hash", TEXT),
}
ROW_COLUMNS = {name: kind for name, (_field, kind) in COMMON_FIELDS.items()} | {
    "record": PLAIN,
    "key": Kind.KEY,
    "change": PLAIN,
    "axis": TEXT,
    "entity": TEXT,
    "topic": TEXT,
    "values": Kind.OBJECT,
    "replaced": Kind.OBJECT,
}


def chosen(query: QueryDict, entry: int | None = None) -> Export:
    """What an export's address asks for."""
    about = {name: value for name in ("entity", "topic") if (value := query.get(name, "").strip())}
    if entry is not None:
        return _rows(f"audit-entry-{entry}", trail.entries().filter(pk=entry), about)
    filters = trail.TrailFilters(query).checked()
    if query.get("rows"):
        return _rows("audit-rows", filters.qs, {name: filters.applied[name] for name in about})
    return _entries(filters.qs)


def is_large(found: QuerySet[Any], *, by_rows: bool) -> bool:
    counts = list(found.order_by().values_list("row_count", flat=True)[: LARGE + 1])
    return (sum(counts) if by_rows else len(counts)) > LARGE


def of_each_entry(rows: QuerySet[Any]) -> QuerySet[Any]:
    """History rows for a lateral join to `entry`. With "=", the planner may walk the primary key for each entry."""
    entry = RawSQL("entry.id", [])
    return rows.filter(history_event_id__range=(entry, entry)).order_by("history_event_id", "history_id")


def _entries(found: QuerySet[Any]) -> Export:
    return Export(
        "audit-trail",
        {name: kind for name, (_field, kind) in ENTRY_FIELDS.items()},
        lambda: filter(None, [_newest_first(found, ENTRY_FIELDS)]),
        partial(is_large, found, by_rows=False),
        zone=timezone.get_current_timezone_name(),
    )


def _rows(name: str, found: QuerySet[Any], about: dict[str, str]) -> Export:
    """`about` narrows the rows to an `entity` or a `topic`."""

    def statements() -> Iterator[Statement]:
        if entries := _newest_first(found, COMMON_FIELDS):
            tables = [_table_rows(history, about) for history in histories().values()]
            united = "UNION ALL\n".join(query for query, _params in tables)
            params = tuple(param for _query, params in (entries, *tables) for param in params)
            yield sql.load("audit/exports/rows", entries=entries[0], tables=united), params

    zone = timezone.get_current_timezone_name()
    return Export(name, ROW_COLUMNS, statements, partial(is_large, found, by_rows=not about), zone=zone)


def _newest_first(found: QuerySet[Any], fields: dict[str, tuple[Any, Kind]]) -> Statement | None:
    return statement_of(found.order_by(*trail.NEWEST_FIRST).values_list(*(field for field, _kind in fields.values())))


def _table_rows(history: Any, about: dict[str, str]) -> Statement:
    rows, params = of_each_entry(trail.narrowed(history.objects.all(), **about)).query.sql_with_params()
    meta = history.instance_type._meta
    values = {field.column: _value(field) for field in history.tracked_fields if not SECRET.search(field.column)}
    query = sql.load(
        "audit/exports/table_rows",
        rows=rows,
        record=meta.label_lower,
        key=sql.identifier("h", meta.pk.column),
        axis=values.get("axis_code", "NULL"),
        entity=values.get("entity_code", "NULL"),
        topic=values.get("node_ref") or values.get("label_code", "NULL"),
        values=", ".join(f"{value} AS {sql.identifier(column)}" for column, value in values.items()),
        replaced="h.history_before" if issubclass(history, HostAttribution) else "NULL",
    )
    return query, params


def _value(field: Any) -> str:
    column = sql.identifier("h", field.column)
    if isinstance(field, DateTimeRangeField):
        return sql.load("audit/exports/period", column=column)
    if isinstance(field, TextJSONField):
        # A `json` column keeps its writer's line breaks, and an export has one line for each row.
        return f"translate({column}::text, E'\\r\\n', '')::json"
    return in_utc(column) if isinstance(field, DateTimeField) else column
