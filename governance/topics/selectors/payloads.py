"""A request holds the start of each long list. The whole is a `TopicList`, which the request names by its digest."""

from typing import Any

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from governance.core.errors import Stale
from governance.council.digests import digest
from governance.council.kinds import Payload
from governance.files import FileReport
from governance.topics.models import TopicList
from governance.topics.selectors.duplicates import Duplicate

LISTED = 200
LISTED_WARNINGS = 20


def whole(payload: Payload, key: str) -> list[Any]:
    if "list" not in payload:
        return list(payload.get(key, []))
    return list(stored_list(payload["list"]).get(key, []))


def stored_list(key: str) -> dict[str, Any]:
    content = TopicList.objects.filter(pk=key).values_list("content", flat=True).first()
    if content is None or digest(content) != key:
        raise Stale(_("The request's list of topics is missing, or was edited outside the console."))
    return dict(content)


def length(payload: Payload, key: str) -> int:
    return int(payload["lengths"].get(key, 0) if "list" in payload else len(payload.get(key, [])))


def link_to_rest(payload: Payload, key: str) -> str:
    """Empty if the request shows the whole list itself."""
    if not (more := length(payload, key) - len(payload.get(key, []))):
        return ""
    address = reverse("admin:topic_list", args=[payload["list"], key])
    return format_html('<a href="{}">{}</a>', address, _("%(count)s more: see them all") % {"count": f"{more:,}"})


def warnings(payload: Payload) -> list[str]:
    """What was not read from the file, and what may be a duplicate."""
    found = FileReport.from_json(payload["file"]).lines() if "file" in payload else []
    found += [str(Duplicate(*each)) for each in payload.get("duplicates", [])]
    rest = link_to_rest(payload, "duplicates")
    return [*found, rest] if rest else found


def duplicates_in(payload: Payload) -> list[Duplicate]:
    if length(payload, "duplicates") <= LISTED_WARNINGS:
        return [Duplicate(*each) for each in payload.get("duplicates", [])]
    return [Duplicate(*each) for each in whole(payload, "duplicates")]
