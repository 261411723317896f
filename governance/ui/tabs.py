"""A row of tabs between the pages of one job."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse

Tabs = Sequence[tuple[Any, str]]


def tab_links(tabs: Tabs, current: str) -> list[dict[str, Any]]:
    """`tabs` are labels with URL names. `ui/tabs.html` shows the result."""
    return [{"label": label, "url": reverse(f"admin:{name}"), "current": name == current} for label, name in tabs]
