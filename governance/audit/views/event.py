from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from governance.audit import timeline
from governance.audit.models import Event
from governance.audit.selectors import actions, differences, spans, trail
from governance.ui import pages
from governance.ui.counts import Count, bounded_count
from governance.ui.paging import paginate
from governance.ui.tabs import Tab

# The paperwork of a decision is listed after what was decided.
LAST = ("host.label", "host.birth", "council.motion", "host.request", "host.vote")


def event(request: HttpRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(Event.objects.select_related("seal"), pk=pk)
    about = _about(request)
    written = sorted(spans.of_event(entry.pk), key=lambda span: LAST.index(span.label) if span.label in LAST else -1)
    chosen = next((span for span in written if span.label == request.GET.get("records")), next(iter(written), None))
    page = chosen and paginate(request, trail.narrowed(chosen.rows(), **about), ["history_id"])
    context = {
        "title": actions.name_of(entry.action),
        "crumbs": [(_("Audit trail"), reverse("admin:audit"))],
        "event": entry,
        "subject": timeline.lines([entry])[0].subject,
        "about": about,
        "query": urlencode(about),
        "tabs": [
            Tab(
                capfirst(span.history.instance_type._meta.verbose_name_plural),
                "?" + urlencode({"records": span.label, **about}),
                current=span is chosen,
                count=_count(entry, span, about),
            )
            for span in written
        ],
        "page": page,
        "versions": differences.versions(page.rows) if page else [],
    }
    return pages.render(request, "audit/event.html", context)


def _about(request: HttpRequest) -> dict[str, str]:
    return {name: value for name in ("entity", "topic") if (value := request.GET.get(name, "").strip())}


def _count(entry: Event, span: spans.Span, about: dict[str, str]) -> Count:
    if not about:
        try:
            return Count(int(entry.seal.covers["tables"][span.table]["rows"]))
        except (AttributeError, LookupError, TypeError, ValueError):
            pass  # Outside SQL has no seal, and a damaged one must not hide the rows.
    return bounded_count(trail.narrowed(span.rows(), **about))
