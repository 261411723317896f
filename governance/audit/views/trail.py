from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from governance.audit import timeline
from governance.audit.selectors import outside
from governance.audit.selectors.trail import NEWEST_FIRST, TrailFilters
from governance.audit.tabs import TABS
from governance.ui import pages, periods
from governance.ui.counts import bounded_count
from governance.ui.paging import paginate


def trail(request: HttpRequest) -> HttpResponse:
    filters = TrailFilters(request.GET)
    page = paginate(request, filters.qs, NEWEST_FIRST)
    code = filters.applied.get("request")
    context = {
        "title": _("Audit trail"),
        "filters": filters,
        "periods": periods.presets(),
        "page": page,
        "count": bounded_count(filters.qs),
        "lines": timeline.lines(page.rows, filters.applied.get("entity", "")),
        "about": urlencode(_about(filters)),
        "outside_request": code and outside.requests().filter(request_code=code).exists(),
        "outside_votes": code and outside.votes().filter(request_code=code).exists(),
    }
    return pages.render(request, "audit/trail.html", context | {"tabs": TABS})


def _about(filters: TrailFilters) -> dict[str, str]:
    return {name: value for name, value in filters.applied.items() if name in ("entity", "topic")}
