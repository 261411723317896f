"""The review screen: one candidate at a time.

The script posts a decision and gets the next card in the same reply. Without it, a post redirects.
"""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from governance.core import reads
from governance.core.errors import Refusal
from governance.core.roles import Capability, can
from governance.core.text import as_number
from governance.council.selectors import voters
from governance.review import services
from governance.review.filters import QueueFilter, read_reviewed_axes
from governance.review.models import Act, Assignment, Sample
from governance.review.models.assignment import WAITING, Zone
from governance.review.reasons import QUICK_REASONS
from governance.review.selectors import acts, daily_progress, during_imports, queue, sample_desk
from governance.review.selectors.assessment import Blocker
from governance.review.selectors.card import card
from governance.review.services import leases
from governance.review.views import asides, decisions, undoing
from governance.ui import links, pages, paging
from governance.ui.counts import Count, bounded_count

ROWS = Assignment.objects.select_related("node", "axis")


def review(request: HttpRequest) -> HttpResponse:
    sample = _sample_of(request)
    if request.method != "POST":
        return _show(request, sample, _asked_for(request))
    row, action = None, decisions.action_of(request)
    if action == "undo" and "id" not in request.POST:
        return _undo(request, sample)
    try:
        if asides.is_asked(request):
            return _aside(request, sample)
        row = decisions.shown_row(request)
        noted = asides.keep_note(request, row)
        if action == "undo":  # The script sends the card along if a note is typed on it.
            return _undo(request, sample)
        if action == "skip" and sample and sample.is_sequential:
            raise Refusal(_("A drawn candidate cannot be skipped. Decide it, or stop the sample on its page."))
        outcome = None if action == "skip" else decisions.carry_out(request, row)
    except Refusal as refusal:
        return _show_refusal(request, sample, row, refusal)
    if outcome is None or (outcome.waiting and row.zone == Zone.CANDIDATE):
        params = request.GET.copy()
        params["after"] = queue.cursor_of(row)
        request.GET = params  # type: ignore[assignment]
    said = decisions.announcement(request, row, outcome) if outcome else noted
    if _scripted(request):
        quietly = bool(outcome and outcome.decided and not outcome.other_topic)
        return _show(request, sample, last=row, said=said, quietly=quietly)
    if said:
        messages.success(request, said)
    return redirect(_address(request))


def topics(request: HttpRequest, id: str) -> HttpResponse:
    row, text = get_object_or_404(ROWS, pk=id), request.GET.get("q", "")[:200]
    matches = decisions.topic_matches(row, text)
    context = {"matches": matches, "suggested": decisions.suggestion(row, text, matches), "typed": text}
    return render(request, "review/topic_matches.html", context)


def _aside(request: HttpRequest, sample: Sample | None) -> HttpResponse:
    row, context = asides.carry_out(request)
    if again := _leased(request, row.pk):
        return _show(request, sample, again, **context)
    # What was typed for this card must not turn up on the next.
    error = f"{row.node.label}: {Blocker.DECIDED.label} {context.get('error', '')}"
    typed = " ".join(filter(None, (context["reason"], context["note_text"])))
    return _show(request, sample, said=context.get("said", ""), error=error, lost_reason=typed)


def _undo(request: HttpRequest, sample: Sample | None) -> HttpResponse:
    """Brings the candidate back on screen."""
    try:
        undone = undoing.undo_shown(request)
    except Refusal as refusal:
        return _show(request, sample, error=str(refusal))
    said = undoing.announcement(undone)
    if sample and undone.act and undone.act.kind in (Act.Kind.REJECT, Act.Kind.CHANGE_TOPIC):
        said += ". " + _("The sample still counts it as wrong.")
    first = undone.act.assignment_id if undone.act else None
    key = first if first in undone.waiting else next(iter(undone.waiting), None)
    if _scripted(request):
        return _show(request, sample, _leased(request, key), said=said)
    messages.success(request, said)
    params = request.GET.copy()
    params.setlist("candidate", [str(key)] if key else [])
    return redirect(links.with_query(request.path, params.urlencode()))


def _asked_for(request: HttpRequest) -> Assignment | None:
    """`?candidate=<id>` shows that candidate first, once. The queue then goes on from where it was."""
    if "candidate" not in request.GET:
        return None
    params = request.GET.copy()
    (key,) = services.as_keys(params.pop("candidate")[:1])
    request.GET = params  # type: ignore[assignment]
    return _leased(request, key)


def _leased(request: HttpRequest, key: UUID | None) -> Assignment | None:
    chosen, user = ROWS.filter(WAITING, pk__in=[key]), pages.user_of(request)
    if key and can(user, Capability.DECIDE):
        leases.lease_next([chosen], user, voters.as_reviewer(user))
    return chosen.first()


def _sample_of(request: HttpRequest) -> Sample | None:
    """`?scope=sample:<number>` confines the screen to that sample's drawn candidates."""
    if scope := request.GET.get("scope"):
        return get_object_or_404(Sample, pk=as_number(scope.removeprefix("sample:")))
    return None


def _show_refusal(
    request: HttpRequest, sample: Sample | None, row: Assignment | None, refusal: Refusal
) -> HttpResponse:
    """Stays on the candidate, with what was typed, for as long as it can still be decided."""
    again = ROWS.filter(WAITING, pk=row.pk).first() if row else None
    if again is None:
        typed = request.POST.get("reason", "")
        error = str(refusal) if row is None else f"{row.node.label}: {refusal}"
        return _show(request, sample, error=error, lost_reason=typed)
    typed_topic = request.POST.get("topic_text", "")
    choosing = isinstance(refusal, decisions.ChooseTopic)
    return _show(
        request,
        sample,
        again,
        error=str(refusal),
        **asides.still_typed(request),
        typed=typed_topic,
        matches=decisions.topic_matches(again, typed_topic) if choosing else [],
        mode=decisions.action_of(request) if choosing or refusal.field == "reason" else "",
    )


def _show(
    request: HttpRequest,
    sample: Sample | None,
    row: Assignment | None = None,
    *,
    last: Assignment | None = None,
    **extra: Any,
) -> HttpResponse:
    user = pages.user_of(request)
    candidates = Assignment.objects.filter(WAITING)
    desk = sample_desk.of(sample, further="further" in request.GET) if sample else None
    if desk:
        candidates = candidates.filter(pk__in=desk.wanted)
    known = _about_the_desk(user)
    filters = QueueFilter(request.GET, candidates, axes=known["axis_choices"])
    (active, held), voter = known["axes"], known.get("voter")
    waiting = sum(active.values()) + sum(held.values())
    if held and not sample and not filters.applied.keys() & {"axis", "topic"}:
        rows = filters.qs.filter(axis__in=list(active))
        left = bounded_count(rows) if filters.query else Count(sum(active.values()))
    elif not (sample or filters.applied or filters.errors):
        rows, left = filters.qs, Count(waiting)
    else:
        rows, held = filters.qs, {}
        left = bounded_count(rows) if sample else filters.count(Zone.CANDIDATE)
    if desk and desk.result.sample.is_sequential:
        position, ordered = None, [rows.filter(pk=key) for key in desk.wanted]
    else:
        position = paging.read_cursor(request.GET.get("after", ""), rows, queue.ORDER)
        ordered = queue.parts_after(rows, request.GET.get("after", ""))
        if last and known.get("is_importing"):
            ordered = during_imports.going_on_from(last, ordered)
    while row is None:
        key = leases.lease_next(ordered, user, voter) if voter else next(iter(queue.first_keys(ordered, 1)), None)
        if key is None:
            break
        # A lease blocks no decision, so someone may have made one since.
        row = next(iter(ROWS.filter(WAITING, pk=key)), None)
    restart = request.GET.copy()
    restart.pop("after", None)
    context = {
        "title": str(sample) if sample else _("Review candidates"),
        "sample": sample,
        "desk": desk,
        "filters": filters,
        "quick_reasons": QUICK_REASONS,
        "address": _address(request),
        "restart": f"?{restart.urlencode()}" if position else "",
        "left": left,
        "waiting": waiting,
        "held": held,
        **({"decided": known["decided"], "receipt": known["receipt"], "can_undo": True} if voter else {}),
        **(card(row, user, voter) if row else {}),
        **extra,
    }
    if row and not voter:
        restart["after"] = queue.cursor_of(row)
        context["next_address"] = f"?{restart.urlencode()}"
    if _scripted(request):
        return render(request, "review/desk.html", context)
    return pages.render(request, "review/screen.html", context)


def _about_the_desk(user: User) -> dict[str, Any]:
    """All that the screen shows around its card."""
    wanted: dict[str, reads.Read[Any]] = {"axis_choices": read_reviewed_axes(), "axes": queue.read_axes()}
    if can(user, Capability.DECIDE):
        wanted["voter"] = voters.read_reviewer(user)
        wanted["decided"] = daily_progress.read_decided_today(user)
        wanted["receipt"] = acts.read_receipt(user)
        wanted["is_importing"] = during_imports.read_is_importing()
    return reads.together(**wanted)


def _scripted(request: HttpRequest) -> bool:
    return request.headers.get("X-Requested-With") == "fetch"


def _address(request: HttpRequest) -> str:
    return links.with_query(request.path, request.GET.urlencode())
