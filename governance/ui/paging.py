"""Pages by key, so that a deep page costs what the first one does."""

import base64
import binascii
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import BooleanField, F, Field, Func, Q, QuerySet, Value
from django.http import HttpRequest

from governance.core.text import is_storable

PAGE_SIZE = 50
CURSORS = ("after", "before")
# Starts the cursor of a row in the leading part.
LEADING = "."


@dataclass(frozen=True)
class KeysetPage:
    """`previous` and `next` are query strings, or empty. `ui/pager.html` shows them."""

    rows: list[Any]
    first: str = ""
    previous: str = ""
    next: str = ""


def paginate(
    request: HttpRequest,
    queryset: QuerySet[Any],
    ordering: Sequence[str],
    size: int = PAGE_SIZE,
    leading: Q | None = None,
) -> KeysetPage:
    """`ordering` names the model's own non-null fields, all in one direction, and ends in a unique one.

    Rows that meet the condition `leading` come before all the others.
    """
    after, before = (read_cursor(request.GET.get(name, ""), queryset, ordering) for name in CURSORS)
    backwards = before is not None and after is None
    cursor = request.GET.get("before" if backwards else "after", "")
    found: list[tuple[Any, bool]] = []
    for part, leads in parts_past(queryset, ordering, cursor, leading, backwards=backwards):
        found += [(row, leads) for row in part[: size + 1 - len(found)]]
    more, shown = len(found) > size, found[:size][:: -1 if backwards else 1]
    has_previous, has_next = (more, True) if backwards else (after is not None, more)
    ends = [cursor_of(row, ordering, leads=leads) for row, leads in shown[:1] + shown[-1:]]
    return KeysetPage(
        [row for row, _leads in shown],
        first=_query(request) if has_previous or (backwards and not shown) else "",
        previous=_query(request, before=ends[0]) if shown and has_previous else "",
        next=_query(request, after=ends[1]) if shown and has_next else "",
    )


def parts_past(
    queryset: QuerySet[Any], ordering: Sequence[str], cursor: str, leading: Q | None, *, backwards: bool = False
) -> list[tuple[QuerySet[Any], bool]]:
    """The rows past a cursor, as ordered parts to read in turn, each with whether it is the leading one.

    Two reads let the same indexes serve the order with and without a leading part.
    """
    key = read_cursor(cursor, queryset, ordering)
    parts = [(queryset, False)]
    if leading is not None:
        parts = [(queryset.filter(leading), True), (queryset.exclude(leading), False)][:: -1 if backwards else 1]
        if key is not None and parts[0][1] != cursor.startswith(LEADING):
            del parts[0]
    return [
        (seek(rows, ordering, key if index == 0 else None, backwards=backwards), leads)
        for index, (rows, leads) in enumerate(parts)
    ]


def seek(
    queryset: QuerySet[Any], ordering: Sequence[str], key: Sequence[Any] | None, *, backwards: bool = False
) -> QuerySet[Any]:
    """The rows past `key`, in order. One row comparison lets an index serve the whole condition."""
    names = [name.removeprefix("-") for name in ordering]
    descending = ordering[0].startswith("-") != backwards
    if key is not None:
        values = [Value(value, _field(queryset, name)) for name, value in zip(names, key, strict=True)]
        sides = (Func(*map(F, names), function="ROW"), Func(*values, function="ROW"))
        joiner = " < " if descending else " > "
        compared = Func(*sides, template="%(expressions)s", arg_joiner=joiner, output_field=BooleanField())
        for side in sides:
            side.output_field = Field()
        queryset = queryset.filter(compared)
    return queryset.order_by(*(f"-{name}" if descending else name for name in names))


def cursor_of(row: Any, ordering: Sequence[str], *, leads: bool = False) -> str:
    key = [str(getattr(row, name.removeprefix("-"))) for name in ordering]
    return (LEADING if leads else "") + base64.urlsafe_b64encode(json.dumps(key).encode()).decode().rstrip("=")


def read_cursor(text: str, queryset: QuerySet[Any], ordering: Sequence[str]) -> list[Any] | None:
    """The key in a cursor. One that is damaged, or from another ordering, reads as none: the first page."""
    try:
        parts = json.loads(base64.urlsafe_b64decode(text.removeprefix(LEADING) + "=="))
        key = []
        for name, part in zip(ordering, parts, strict=True):
            if not part or not is_storable(part):
                return None
            field = _field(queryset, name.removeprefix("-"))
            key.append(field.to_python(part))
            field.run_validators(key[-1])
    except (ValueError, TypeError, AttributeError, ValidationError, binascii.Error, RecursionError):
        return None
    return key


def _field(queryset: QuerySet[Any], name: str) -> Any:
    if name in queryset.query.annotations:
        return queryset.query.annotations[name].output_field
    field = queryset.model._meta.pk if name == "pk" else queryset.model._meta.get_field(name)
    return field.output_field if field.generated else getattr(field, "target_field", field)


def _query(request: HttpRequest, **cursor: str) -> str:
    params = request.GET.copy()
    for name in CURSORS:
        params.pop(name, None)
    params.update(cursor)
    return f"?{params.urlencode()}"
