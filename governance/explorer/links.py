"""The explorer's addresses: a path where the codes survive one, and otherwise a query."""

import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote, urlencode

from django.http import Http404, HttpRequest
from django.urls import reverse

from governance.explorer import selectors
from governance.registry.models import Axis
from governance.ui.paging import KeysetPage

PLAIN = re.compile(r"\w[\w.:× -]*")


def url(axis_code: str = "", node_code: str = "", **query: Any) -> str:
    """The page of the explorer, of an axis, or of one of its nodes."""
    codes = [code for code in (axis_code, node_code) if code]
    if codes and all(PLAIN.fullmatch(code) for code in codes):
        path = reverse("admin:explore_at", args=["/".join(codes)])
    else:
        path, query = reverse("admin:explore"), {"axis": axis_code, "node": node_code} | query
    given = {name: int(value) if value is True else value for name, value in query.items() if value}
    return f"{path}?{urlencode(given)}" if given else path


def find(path: str) -> tuple[Axis, str]:
    """The axis and node code of a path. It starts with an axis code, or with a route_prefix inside the explorer."""
    root = reverse("admin:explore")
    starts = [path[: end.start()] for end in re.finditer(r"/|\Z", path[:1000])]
    axes = selectors.live_axes()
    found = {axis.pk: axis for axis in axes.filter(pk__in=starts)}
    if not found:
        for axis in axes.filter(route_prefix__startswith=root).order_by("-created_at"):
            found[unquote(axis.route_prefix or "").removeprefix(root).rstrip("/")] = axis
    for start in starts:
        if start in found:
            return found[start], path[len(start) + 1 :]
    raise Http404


def page_of(request: HttpRequest, items: Sequence[Any], keys: Sequence[str], size: int, name: str) -> KeysetPage:
    """A page of a list in memory. The parameter `name` holds the key of the item before the page."""
    after = request.GET.get(name)
    start = keys.index(after) + 1 if after in keys else 0

    def starting_at(place: int) -> str:
        query = request.GET.copy()
        query.pop(name, None)
        query.update({name: keys[place - 1]} if place > 0 else {})
        return f"?{query.urlencode()}"

    return KeysetPage(
        list(items[start : start + size]),
        first=starting_at(0) if start else "",
        previous=starting_at(start - size) if start else "",
        next=starting_at(start + size) if start + size < len(items) else "",
    )
