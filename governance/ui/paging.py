"""Pages by key, so that a deep page costs what the first one does."""

import base64
import binascii
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import BooleanField, F, Field, Func, QuerySet, Value
from django.http import HttpRequest

from governance.core.text import is_storable

PAGE_SIZE = 50
CURSORS = ("after", "before")


@dataclass(frozen=True)
class KeysetPage:
    """`previous` and `next` are query strings, or empty. `ui/pager.html` shows them."""

    rows: list[Any]
    first: str = ""
    previous: str = ""
    next: str = ""


def paginate(
    request: HttpRequest, queryset: QuerySet[Any], ordering: Sequence[str], size: int = PAGE_SIZE
) -> KeysetPage:
    """`ordering` names the model's own non-null fields, all in one direction, and ends in a unique one."""
    after, before = (read_cursor(request.GET.get(name, ""), queryset, ordering) for name in CURSORS)
    backwards = before is not None and after is None
    found = list(seek(queryset, ordering, before if backwards else after, backwards=backwards)[: size + 1])
    more, rows = len(found) > size, found[:size][:: -1 if backwards else 1]
    has_previous, has_next = (more, True) if backwards else (after is not None, more)
    return KeysetPage(
        rows,
        first=_query(request) if has_previous or (backwards and not rows) else "",
        previous=_query(request, before=cursor_of(rows[0], ordering)) if rows and has_previous else "",
        next=_query(request, after=cursor_of(rows[-1], ordering)) if rows and has_next else "",
    )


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


def cursor_of(row: Any, ordering: Sequence[str]) -> str:
    key = [str(getattr(row, name.removeprefix("-"))) for name in ordering]
    return base64.urlsafe_b64encode(json.dumps(key).encode()).decode().rstrip("=")


def read_cursor(text: str, queryset: QuerySet[Any], ordering: Sequence[str]) -> list[Any] | None:
    """The key in a cursor. One that is damaged, or from another ordering, reads as none: the first page."""
    try:
        parts = json.loads(base64.urlsafe_b64decode(text + "=="))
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
