"""My work: what I was asked, what I skipped, my proposals, my requests and my decisions."""

from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from governance.core.reads import Read
from governance.council.models import Motion
from governance.review.models import Assignment
from governance.review.selectors import my_work, notes
from governance.review.selectors.card import STATES
from governance.review.views.lists import describe_entities
from governance.ui import pages

LISTED = 10
MOST_LISTED = 500
DAYS = 14
COLUMNS = {
    "assignment.approve": _("Approved"),
    "assignment.reject": _("Rejected"),
    "assignment.endorse": _("First votes"),
    "assignment.retract": _("Retracted"),
    "assignment.undo": _("Undone"),
}


def badge(request: HttpRequest) -> Read[int]:
    return notes.read_count_asked(pages.user_of(request))


def my_work_page(request: HttpRequest) -> HttpResponse:
    """`?all=NAME` shows more of one list."""
    user = pages.user_of(request)

    def size(name: str) -> int:
        return MOST_LISTED if request.GET.get("all") == name else LISTED

    asked = notes.asked_of(user)
    lists: dict[str, list[Any]] = {
        "asked": asked,
        "answers": [note for note in notes.answers_to(user) if note not in asked],
        "skipped": my_work.skipped(user),
        "proposals": my_work.proposals(user, size("proposals") + 1),
        "requests": my_work.requests(user, size("requests") + 1),
    }
    shown = {name: rows[: size(name)] for name, rows in lists.items()}
    _describe_assignments([*shown["skipped"], *shown["proposals"]])
    _describe_subjects([*shown["asked"], *shown["answers"]])
    more = {name: len(rows) > LISTED and size(name) == LISTED for name, rows in lists.items()}
    return pages.render(request, "review/my_work.html", {"title": _("My work"), "more": more, **shown, **_days(user)})


def _describe_assignments(rows: list[Any]) -> None:
    describe_entities(rows)
    last_notes = notes.last_on_each(rows)
    for row in rows:
        row.state_label, row.note = STATES[row.state], last_notes.get((row.entity_code, row.node_id))


def _describe_subjects(found: list[Any]) -> None:
    """A note leads to the revision that is current, if its own has been superseded."""
    about = Assignment.objects.filter(
        entity_code__in={note.entity_code for note in found}, node__in={note.node_code for note in found}
    )
    in_order = about.defer("evidence", "provenance").select_related("node").order_by("revision", "created_at")
    latest = {(row.entity_code, row.node_id): row for row in in_order}
    describe_entities(list(latest.values()))
    motions = Motion.objects.filter(request__code__in={note.request_code for note in found} - {""})
    titles = {motion.request.code: motion.title for motion in motions.select_related("request")}
    for note in found:
        note.row, note.request_title = latest.get((note.entity_code, note.node_code)), titles.get(note.request_code)


def _days(user: User) -> dict[str, Any]:
    counts, is_whole = my_work.decisions_by_day(user, DAYS)

    def trail(action: str, day: Any) -> str:
        query = {"actor": user.get_username(), "action": action, "date_from": day, "date_to": day}
        return reverse("admin:audit", query=query)

    days = [
        (day, [(actions[action], trail(action, day)) for action in COLUMNS])
        for day, actions in counts.items()
        if actions.keys() & COLUMNS.keys()
    ]
    return {"days": days, "day_count": DAYS, "day_columns": COLUMNS.values(), "days_are_whole": is_whole}
