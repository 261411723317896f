"""The sidebar. It follows the jobs, and each package adds its own entries in its `apps.py`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import TextChoices
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from governance.core import reads
from governance.core.roles import Capability, can
from governance.ui.links import url_named


class Section(TextChoices):
    TOP = "top", ""
    REVIEW = "review", _("Review")
    REGISTRY = "registry", _("Registry")
    ASSURANCE = "assurance", _("Assurance")
    SETTINGS = "settings", _("Settings")
    MORE = "more", _("More")


@dataclass(frozen=True, eq=False)
class Entry:
    """`badge` runs on every page, and gives a number or a cheap `Read` of one. `also` are paths that light it too."""

    section: Section
    order: int
    label: Any
    url_name: str
    badge: Callable[[HttpRequest], Any] | None = None
    needs: Capability = Capability.READ
    also: tuple[str, ...] = ()


ENTRIES: list[Entry] = []


def add(section: Section, order: int, label: Any, url_name: str, **options: Any) -> None:
    ENTRIES.append(Entry(section, order, label, url_name, **options))


def build(request: HttpRequest, extra: Sequence[Entry] = ()) -> list[dict[str, Any]]:
    entries = [entry for entry in (*ENTRIES, *extra) if can(request.user, entry.needs)]
    entries.sort(key=lambda entry: entry.order)
    urls = {entry: url_named(entry.url_name) for entry in entries}
    root = url_named("index")
    matches = {entry: length for entry in entries if (length := _match(request.path, entry, urls[entry], root))}
    current = max(matches, key=matches.__getitem__, default=None)
    badges = _badges(request, entries)
    sections = []
    for section in Section:
        items = [
            {
                "label": entry.label,
                "url": urls[entry],
                "name": entry.url_name,
                "current": entry is current,
                "badge": badges.get(entry.url_name),
            }
            for entry in entries
            if entry.section == section
        ]
        if items:
            sections.append({"label": section.label, "items": items})
    return sections


def _badges(request: HttpRequest, entries: list[Entry]) -> dict[str, Any]:
    given = {entry.url_name: entry.badge(request) for entry in entries if entry.badge}
    unread = {name: badge for name, badge in given.items() if isinstance(badge, reads.Read)}
    return given | reads.together(**unread) if unread else given


def _match(path: str, entry: Entry, url: str, root: str) -> int:
    """The length of the entry's longest prefix of `path`. The overview's address is a prefix of them all."""
    if entry.section == Section.TOP:
        return len(url) if path == url else 0
    return max(
        (len(start) for start in (url, *(root + tail for tail in entry.also)) if path.startswith(start)), default=0
    )
