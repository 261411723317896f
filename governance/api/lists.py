"""Lists: filtered by django-filter, and paged by key."""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _
from pydantic import BaseModel, Field

from governance.api import limits
from governance.api.errors import Invalid
from governance.files.problems import excerpt
from governance.ui.filters import ConsoleFilterSet
from governance.ui.paging import cursor_of, read_cursor, seek

T = TypeVar("T")


class Paging(BaseModel):
    after: str | None = Field(None, max_length=1000, description="The `next` of the page before.")
    limit: int = Field(limits.DEFAULT_PAGE_ROWS, ge=1, le=limits.PAGE_ROWS)


class Page(BaseModel, Generic[T]):
    items: list[T]
    next: str | None = Field(description="Null on the last page.")


def page(
    request: HttpRequest, paging: Paging, filters: type[ConsoleFilterSet], rows: QuerySet[Any], order: Sequence[str]
) -> tuple[list[Any], str | None]:
    """The rows, and the next page's cursor. A filter that is misspelt or bad is an error, never ignored."""
    refuse_unknown(request, *filters.base_filters, *Paging.model_fields)
    if empty := [name for name in filters.base_filters if name in request.GET and not request.GET[name].strip()]:
        raise Invalid((name, _("Give a value, or leave the parameter out.")) for name in empty)
    chosen = filters(request.GET, rows)
    if chosen.errors:
        raise Invalid((name, errors[0]) for name, errors in chosen.errors.items())
    return page_of(paging, chosen.qs, order)


def page_of(paging: Paging, rows: QuerySet[Any], order: Sequence[str]) -> tuple[list[Any], str | None]:
    key = read_cursor(paging.after, rows, order) if paging.after else None
    if paging.after and key is None:
        raise Invalid([("after", _("This is not a cursor of this list."))])
    found = list(seek(rows, order, key)[: paging.limit + 1])
    return found[: paging.limit], cursor_of(found[-2], order) if len(found) > paging.limit else None


def refuse_unknown(request: HttpRequest, *known: str) -> None:
    if unknown := sorted(set(request.GET) - set(known)):
        cause = _("There is no such parameter. These are known: %(names)s.") % {"names": ", ".join(known)}
        raise Invalid((excerpt(name), cause) for name in unknown)


def documented(filters: type[ConsoleFilterSet]) -> dict[str, Any]:
    """The filters, as an operation's OpenAPI parameters."""
    return {
        "parameters": [
            {"in": "query", "name": name, "required": False, "description": declared.label, "schema": _schema(declared)}
            for name, declared in filters.base_filters.items()
        ]
    }


def _schema(declared: django_filters.Filter) -> dict[str, Any]:
    if isinstance(declared, django_filters.NumberFilter):
        return {"type": "number"}
    if isinstance(declared, django_filters.DateFilter):
        return {"type": "string", "format": "date"}
    values = [value for value, _label in declared.extra.get("choices", ()) if value]
    return {"type": "string"} | ({"enum": values} if values else {})
