"""A row of tabs between the pages of one job. A page puts it in its context as `tabs`, for `ui/tabs.html`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from django.http import HttpRequest
from django.urls import reverse_lazy


@dataclass(frozen=True)
class Tab:
    """Unless `current` says, the tab is current on the page that its address names."""

    label: Any
    url: Any
    current: bool | None = None
    count: Any = None


Tabs = Sequence[Tab]


def tab(label: Any, route: str, **query: str) -> Tab:
    """A tab to the admin's URL of that name."""
    return Tab(label, reverse_lazy(f"admin:{route}", query=query))


def current_tab(tabs: Tabs, request: HttpRequest) -> Tab | None:
    """Of several tabs to this page, it is the one that names the most of the page's query."""
    asked = set(request.GET.items())
    fitting = []
    for each in tabs:
        if each.current:
            return each
        address = urlsplit(str(each.url))
        query = set(parse_qsl(address.query))
        if each.current is None and address.path == request.path and query <= asked:
            fitting.append((len(query), each))
    return max(fitting, key=lambda pair: pair[0])[1] if fitting else None
