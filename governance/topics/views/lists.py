"""The whole of a list that is too long for its request's page."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from governance.core.text import fold
from governance.council.kinds import Difference
from governance.topics.drafts import Draft
from governance.topics.models import TopicList
from governance.topics.revisions import Revision, summary
from governance.topics.selectors import payloads
from governance.topics.selectors.duplicates import Duplicate
from governance.topics.views.common import crumbs
from governance.ui import pages


def whole_list(request: HttpRequest, digest: str, key: str) -> HttpResponse:
    if not TopicList.objects.filter(pk=digest).exists() or not (items := payloads.stored_list(digest).get(key)):
        raise Http404
    if text := request.GET.get("q", "").strip():
        wanted = fold(text)
        items = [item for item in items if wanted in fold(_names(key, item))]
    found = Paginator(items, payloads.LISTED).get_page(request.GET.get("page"))
    context = {
        "title": _("Possible duplicates") if key == "duplicates" else _("Every topic of the request"),
        "crumbs": crumbs(None),
        "text": text,
        "found": found,
        "warnings": [str(Duplicate(*item)) for item in found] if key == "duplicates" else [],
        "differences": [] if key == "duplicates" else [_difference(key, item) for item in found],
    }
    return pages.render(request, "topics/list.html", context)


def _names(key: str, item: Any) -> str:
    if key == "duplicates":
        return " ".join(item[1:])
    drafts = [item] if key == "nodes" else filter(None, item.values())
    return " ".join(draft[column] or "" for draft in drafts for column in ("code", "name", "name_en"))


def _difference(key: str, item: Any) -> Difference:
    if key == "nodes":
        return Difference(item["code"], None, summary(Draft.from_json(item)))
    return Difference(*Revision.from_json(item).in_words())
