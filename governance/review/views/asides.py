"""What a card's form does besides deciding its own row: a note, a missing topic, or another candidate of the entity.

After each of these the same card is shown again, with what was typed.
"""

import re
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal, Stale
from governance.host.models import Node
from governance.host.selectors import typed
from governance.review import services
from governance.review.models import Assignment
from governance.review.reasons import OVERRIDE_REASONS, QUICK_REASONS
from governance.review.selectors.assessment import Decision
from governance.review.services import adding, notes
from governance.review.views import decisions
from governance.review.views.notes import kept
from governance.ui import pages

OTHER = re.compile(r"(approve|override|reject):([0-9a-f-]{36}):([0-9]{1,9}):([0-9a-f]+)")
ADDED = {
    "added": gettext_lazy("Proposed “%(topic)s”. Another reviewer decides it."),
    "candidate": gettext_lazy("“%(topic)s” is already a candidate for this entity."),
    "approved": gettext_lazy("The entity already has “%(topic)s” as a label."),
    "quarantine": gettext_lazy("“%(topic)s” went to quarantine, because the entity cannot take a label."),
    "rejected": gettext_lazy("“%(topic)s” was rejected before. Reopen it from the entity's page."),
}
# The context's name for each field that a card keeps.
TYPED = {"reason": "reason", "note": "note_text", "ask": "note_ask", "add_text": "add_text"}


class ChooseAddition(Refusal):
    """What was typed names no single topic."""

    def __init__(self, choices: list[Node]) -> None:
        super().__init__(_("Choose one of these topics.") if choices else _("No other topic of this axis matches."))
        self.choices = choices


def is_asked(request: HttpRequest) -> bool:
    return request.POST.get("action") in ("note", "add") or bool(request.POST.keys() & {"other", "add_topic"})


def carry_out(request: HttpRequest) -> tuple[Assignment, dict[str, Any]]:
    """The card's row, and the context to show it with: `said` or `error`, and the text that is still unsent."""
    sent: dict[str, Any]
    row, unsent = decisions.shown_row(request), still_typed(request)
    try:
        if "other" in request.POST:
            said, sent = _decide_other(request, row), {"quietly": True}  # The receipt says it.
        elif request.POST.get("action") == "note":
            said, sent = _write(request, row, request.POST.get("note", "")), {"note_text": "", "note_ask": ""}
        else:
            said, sent = _add(request, row), {"add_text": ""}
    except Refusal as refusal:
        choices = refusal.choices if isinstance(refusal, ChooseAddition) else []
        return row, unsent | {"error": str(refusal), "add_choices": choices}
    return row, unsent | sent | {"said": said}


def still_typed(request: HttpRequest) -> dict[str, Any]:
    return {name: request.POST.get(field, "") for field, name in TYPED.items()}


def keep_note(request: HttpRequest, row: Assignment) -> str:
    """A note that was typed is kept, whichever button leaves the card. On Skip, so is the reason. Says so if it was."""
    texts = [request.POST.get("note", "")]
    is_skipped = request.POST.get("action") == "skip"
    if is_skipped:
        texts.insert(0, request.POST.get("reason", ""))
    text = "\n".join(part.strip() for part in texts if part.strip())
    said = _write(request, row, text) if text or request.POST.get("ask", "").strip() else ""
    if is_skipped:
        notes.skip(actor=pages.user_of(request), ids=[row.pk])
    return said


def _write(request: HttpRequest, row: Assignment, text: str) -> str:
    return kept(
        notes.on_assignment(actor=pages.user_of(request), id=row.pk, text=text, ask=request.POST.get("ask", ""))
    )


def _add(request: HttpRequest, row: Assignment) -> str:
    text = request.POST.get("add_topic") or request.POST.get("add_text", "")
    resolution = typed.topic(text, facet_code=row.axis.facet_code or "")
    if resolution.match is None:
        raise ChooseAddition([node for node in resolution.choices if node.code != row.node_id])
    state = adding.add_topic(actor=pages.user_of(request), beside=row.pk, node_code=resolution.match.code)
    return ADDED[state] % {"topic": resolution.match.label}


def _decide_other(request: HttpRequest, row: Assignment) -> str:
    """The entity's text is the card's, so the card's fingerprint holds for this row too."""
    pin = OTHER.fullmatch(request.POST["other"])
    of_entity = Assignment.objects.filter(entity_code=row.entity_code).select_related("node")
    other = of_entity.filter(pk__in=services.as_keys([pin[2]])).first() if pin else None
    if pin is None or other is None:
        raise Stale(_("The form did not say which candidate it showed, so nothing was decided."))
    decision = Decision.REJECT if pin[1] == "reject" else Decision.APPROVE
    outcome = services.decide(
        actor=pages.user_of(request),
        decision=decision,
        ids=[other.pk],
        reason=str({"reject": QUICK_REASONS[0], "override": OVERRIDE_REASONS[0]}.get(pin[1], "")),
        revisions={other.pk: int(pin[3])},
        fingerprints={other.pk: request.POST.get("fingerprint")},
        topic_fingerprints={other.node_id: pin[4]},
    )
    values = {"topic": other.node.label, "request": ", ".join(outcome.request_codes)}
    if outcome.waiting:
        return _("Your vote on “%(topic)s” is recorded. It waits for another reviewer.") % values
    return decisions.DONE[decision] % values
