"""The queue of council requests, and the list of other tools' requests."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.core.reads import Read
from governance.council import services
from governance.council.models import Motion
from governance.council.selectors import other_requests, queue
from governance.council.selectors.status import state_of
from governance.council.services import other_tools
from governance.council.tabs import REQUEST_TABS
from governance.host.models import Request, Vote
from governance.ui import pages, paging
from governance.ui.counts import bounded_count

NEWEST_FIRST = ["-pk"]
BULKY = ("proposed_action", "current_state")


def queue_page(request: HttpRequest) -> HttpResponse:
    show = request.GET["show"] if request.GET.get("show") in ("closed", "other") else "open"
    if request.method == "POST":
        with pages.refusals_shown(request):
            _tidy(request, show)
        return redirect(f"{reverse('admin:requests')}?show={show}")
    context = {"title": _("Council requests"), "tabs": REQUEST_TABS, "show": show}
    if show == "other":
        return pages.render(request, "council/queue_other.html", context | _others(request))
    return pages.render(request, "council/queue.html", context | (_open if show == "open" else _closed)(request))


def badge(request: HttpRequest) -> Read[int]:
    return queue.read_count_awaiting(pages.user_of(request))


def _tidy(request: HttpRequest, show: str) -> None:
    if show == "other":
        other_tools.scan()
    else:
        count = services.expire_due(actor=pages.user_of(request))
        messages.success(request, ngettext("Closed %(n)d request.", "Closed %(n)d requests.", count) % {"n": count})


def _open(request: HttpRequest) -> dict[str, Any]:
    mine = queue.awaiting(pages.user_of(request))
    page = paging.paginate(request, queue.open_motions().exclude(pk__in=mine), NEWEST_FIRST)
    soonest = Motion.objects.filter(pk__in=mine).order_by("expires_at", "pk")[: paging.PAGE_SIZE]
    return {
        "mine": [] if page.first else _lines(list(soonest)),
        "mine_count": len(mine),
        "lines": _lines(page.rows),
        "page": page,
        "lapsed": bounded_count(queue.lapsed_motions()),
    }


def _closed(request: HttpRequest) -> dict[str, Any]:
    page = paging.paginate(request, queue.closed_motions(), NEWEST_FIRST)
    return {"lines": _lines(page.rows), "page": page}


def _lines(motions: list[Motion]) -> list[dict[str, Any]]:
    keys = [motion.pk for motion in motions]
    rows = Request.objects.defer(*BULKY).in_bulk(keys)
    approvals = Vote.objects.filter(request__in=keys, decision=Vote.Decision.APPROVE)
    counts = dict(approvals.values_list("request").annotate(Count("pk")))
    return [
        {
            "motion": motion,
            "row": rows.get(motion.pk),
            "state": state_of(motion, rows[motion.pk].status if motion.pk in rows else None),
            "approvals": counts.get(motion.pk, 0),
        }
        for motion in motions
    ]


def _others(request: HttpRequest) -> dict[str, Any]:
    rows: QuerySet[Request] = Request.objects.defer(*BULKY)
    after, before = (paging.read_cursor(request.GET.get(name, ""), rows, NEWEST_FIRST) for name in paging.CURSORS)
    keys = other_requests.ids(
        limit=paging.PAGE_SIZE + 1, below=after[0] if after else None, above=before[0] if before and not after else None
    )
    return {
        "page": paging.paginate(request, rows.filter(pk__in=keys), NEWEST_FIRST),
        "behind": other_requests.is_behind(),
    }
