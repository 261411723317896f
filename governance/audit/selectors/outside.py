"""Requests and votes that other programs wrote. The console has no trigger there, so they have no entry."""

from collections.abc import Iterator
from typing import Any

from django.db.models import F, Func, OuterRef, QuerySet, Subquery, TextField
from django.utils.translation import gettext_lazy as _

from governance.host.models import Request, Vote
from governance.ui.filters import CodeFilter, ConsoleFilterSet, DayFilter

# The host has no index for these filters, so one read looks at no more than this many of its ids.
WINDOW = 5000


class OutsideFilters(ConsoleFilterSet):
    request = CodeFilter("request_code", kind="request", label=_("Request"))
    actor = CodeFilter(kind="actor", label=_("Actor"))
    date_from = DayFilter("at", "gte", label=_("first day"))
    date_to = DayFilter("at", "lte", label=_("last day"))


def requests() -> QuerySet[Any]:
    proposer = Func("source_context", template="(%(expressions)s::json ->> 'proposer')", output_field=TextField())
    return _unrecorded(Request).annotate(at=F("date_created"), actor=proposer, request_code=F("code"))


def votes() -> QuerySet[Any]:
    found = _unrecorded(Vote)
    return found.annotate(at=F("created_at"), actor=F("approver"), request_code=F("request__code"))


def read(filters: OutsideFilters, below: int | None, size: int) -> tuple[list[Any], int | None]:
    """The newest matches with an id under `below`, and the id to go on from if older rows are left."""
    everything = filters.queryset.model.objects.order_by("-pk").values_list("pk", flat=True)
    older = everything if below is None else everything.filter(pk__lt=below)
    if (top := older.first()) is None:
        return [], None
    found = filters.qs.filter(pk__lte=top).order_by("-pk")
    windowed = "request" not in filters.applied
    rows = list((found.filter(pk__gt=top - WINDOW) if windowed else found)[: size + 1])
    if len(rows) > size:
        return rows[:size], rows[size - 1].pk
    return rows, top - WINDOW + 1 if windowed and older.filter(pk__lte=top - WINDOW).first() is not None else None


def every(filters: OutsideFilters) -> Iterator[Any]:
    rows, below = read(filters, None, WINDOW)
    yield from rows
    while below is not None:
        rows, below = read(filters, below, WINDOW)
        yield from rows


def _unrecorded(model: Any) -> QuerySet[Any]:
    recorded = model.history.filter(id=OuterRef("pk"), history_type="+")
    # One probe for each row. With NOT EXISTS, the planner may hash the whole history.
    return model.objects.alias(recorded=Subquery(recorded.order_by().values("id")[:1])).filter(recorded__isnull=True)
