"""What the topic pages share."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from governance.core.errors import Refusal, Unavailable
from governance.council.selectors import voters
from governance.council.selectors.constitution import is_council_of_one
from governance.registry.models import Axis
from governance.topics.selectors import queue, vocabulary
from governance.ui import links, pages


def address(name: str, **query: Any) -> str:
    given = urlencode({key: value for key, value in query.items() if value}, doseq=True)
    return reverse(f"admin:{name}") + (f"?{given}" if given else "")


def chosen_axis(request: HttpRequest) -> tuple[Axis, list[Axis]]:
    """The axis named in the address, or else the first, and all that have topics."""
    axes = list(vocabulary.axes())
    if not axes:
        raise Unavailable(_("No axis has topics yet. An admin can register one whose vocabulary is a facet."))
    code = request.GET.get("axis") or axes[0].pk
    if axis := next((axis for axis in axes if axis.pk == code), None):
        return axis, axes
    raise Http404


def crumbs(axis: Axis | None) -> list[tuple[str, str]]:
    return [(_("Topics"), address("topics")), *([(str(axis), address("topics", axis=axis.pk))] if axis else [])]


def explained(request: HttpRequest, topics: list[queue.Waiting]) -> list[queue.Waiting]:
    """Adds what the queue shows of each topic, and why this reader cannot vote on it."""
    queue.explain(topics)
    try:
        voter, blocker = voters.as_member(pages.user_of(request)), ""
    except Refusal as refusal:
        voter, blocker = None, str(refusal)
    alone = is_council_of_one(request.user.pk)
    for topic in topics:
        own = voter and queue.is_barred_as_proposer(topic, voter, alone=alone)
        topic.blocker = _("You proposed this topic, so other members must decide.") if own else blocker
    return topics


def announce(request: HttpRequest, text: str, request_code: str | None) -> None:
    """`text` has a place, `{request}`, for a link to the request."""
    messages.success(request, format_html(text, request=links.link("request", request_code)))


def filed(request: HttpRequest, request_code: str | None, otherwise: str) -> HttpResponse:
    announce(request, _("Request {request} waits for the council's vote."), request_code)
    return redirect(links.url_of("request", request_code) or otherwise)
