from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _

from governance import files
from governance.audit.selectors import outside
from governance.audit.tabs import TABS
from governance.core.text import as_number
from governance.ui import pages
from governance.ui.paging import PAGE_SIZE, KeysetPage

COMMON = ("id", "at", "actor", "request_code")
REQUEST_COLUMNS = (*COMMON, "title", "status", "proposed_action_code", "target_entity_code", "source", "reviewed_by")
VOTE_COLUMNS = (*COMMON, "approver_type", "decision", "rationale")


def requests(request: HttpRequest) -> HttpResponseBase:
    return _respond(request, "requests", outside.OutsideFilters(request.GET, outside.requests()), REQUEST_COLUMNS)


def votes(request: HttpRequest) -> HttpResponseBase:
    return _respond(request, "votes", outside.OutsideFilters(request.GET, outside.votes()), VOTE_COLUMNS)


def _respond(
    request: HttpRequest, kind: str, filters: outside.OutsideFilters, columns: tuple[str, ...]
) -> HttpResponseBase:
    if form := request.GET.get("format"):
        lines = ([getattr(row, name) for name in columns] for row in outside.every(filters.checked()))
        return files.download(f"host-{kind}", form, columns, lines)
    below = as_number(request.GET.get("after", ""))
    rows, onward = outside.read(filters, below, PAGE_SIZE)
    first = f"?{filters.query}"
    page = KeysetPage(rows, first="" if below is None else first, next=f"{first}&after={onward}" if onward else "")
    title = _("Outside votes") if kind == "votes" else _("Outside requests")
    context = {"title": title, "kind": kind, "filters": filters, "page": page}
    return pages.render(request, "audit/outside.html", context | {"tabs": TABS})
