"""Carries out the decision that a card's form posted, and words the result."""

from typing import Any

from django import forms
from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal, Stale
from governance.core.text import fold, spelling
from governance.host.models import Node
from governance.host.selectors import nodes, typed
from governance.review import services
from governance.review.models import Assignment
from governance.review.selectors.assessment import Blocker, Decision
from governance.review.selectors.labels import kept_in_words
from governance.review.services.promotion import Outcome
from governance.ui import pages

DONE: dict[str, Any] = {
    Decision.APPROVE: gettext_lazy("Approved “%(topic)s” · %(request)s"),
    Decision.REJECT: gettext_lazy("Rejected “%(topic)s” · %(request)s"),
    Decision.RETRACT: gettext_lazy("Retracted “%(topic)s” · %(request)s"),
    Decision.CONFIRM: gettext_lazy("Confirmed “%(topic)s” · %(request)s"),
    Decision.REOPEN: gettext_lazy("Reopened “%(topic)s” · %(request)s"),
}
OTHER_TOPIC = {
    "candidate": gettext_lazy("The other topic waits for a second reviewer."),
    "approved": gettext_lazy("The entity already has the other topic as a label."),
    "quarantine": gettext_lazy("The other topic is in quarantine, because the entity cannot take a label."),
    "rejected": gettext_lazy("The other topic was rejected before. Reopen it from the entity's page."),
}


class ChooseTopic(Refusal):
    """What was typed names no single topic."""


class ShownForm(forms.Form):
    """The row and revision that were on screen."""

    id = forms.UUIDField()
    revision = forms.IntegerField(min_value=0, max_value=2**31 - 1)


def shown_row(request: HttpRequest) -> Assignment:
    """The row that the form showed, at the revision that it showed."""
    form = ShownForm(request.POST)
    if not form.is_valid():
        raise Stale(_("The form did not say which candidate it showed, so nothing was decided."))
    row = next(iter(Assignment.objects.select_related("node").filter(pk=form.cleaned_data["id"])), None)
    if row is None:
        raise Stale(Blocker.MISSING.label)
    row.revision = form.cleaned_data["revision"]
    return row


def action_of(request: HttpRequest) -> str:
    """A quick reason or a topic is a button of its own, and stands for its action."""
    buttons = {"topic": "change", "quick": Decision.REJECT, "override": Decision.APPROVE}
    return next((action for name, action in buttons.items() if name in request.POST), request.POST.get("action", ""))


def carry_out(request: HttpRequest, row: Assignment) -> Outcome:
    user, data, action = pages.user_of(request), request.POST, action_of(request)
    reason, fingerprint = _reason(data), data.get("fingerprint")
    if action == "change":
        code = data.get("topic") or _one_topic(row, data.get("topic_text", ""))
        return services.change_topic(
            actor=user, id=row.pk, node_code=code, reason=reason, revision=row.revision, fingerprint=fingerprint
        )
    if action not in Decision.values:
        raise Refusal(_("Choose approve, reject or retract."))
    replaces = data.getlist("replaces") if action == Decision.APPROVE else []
    return services.decide(
        actor=user,
        decision=Decision(action),
        ids=[row.pk],
        reason=reason,
        revisions={row.pk: row.revision},
        fingerprints={row.pk: fingerprint},
        topic_fingerprints={row.node_id: data["topic_fingerprint"]} if data.get("topic_fingerprint") else None,
        replace=any(replaces),
        replaces=replaces,
    )


def _reason(data: QueryDict) -> str:
    """A number on its own was meant to choose a quick reason, and is not one itself."""
    quick, typed_reason = data.get("quick") or data.get("override"), data.get("reason", "").strip()
    if typed_reason and not any(letter.isalpha() for letter in typed_reason):
        if not quick:
            raise Refusal(_("Give the reason in words, or choose one of the quick reasons."), field="reason")
        typed_reason = ""
    return ": ".join(part for part in (quick, typed_reason) if part)


def topic_matches(row: Assignment, text: str) -> list[Node]:
    found = nodes.search(text, facet_code=row.axis.facet_code or "", active_only=True, limit=9)
    return [node for node in found if node.code != row.node_id]


def suggestion(row: Assignment, text: str, matches: list[Node]) -> Node | None:
    """The match that Enter may take: never one with other accents than were typed, nor one of two equals."""
    if not matches or nodes.is_called(row.node, text):
        return None
    first, *others = matches
    if nodes.is_called(first, text):
        return None if any(nodes.is_called(other, text) for other in others) else first
    if nodes.has_words(first, text):
        return first
    has_accents = spelling(text) != fold(text)
    has_twin = any(fold(other.name) == fold(first.name) for other in (row.node, *others))
    return None if has_accents or has_twin else first


def _one_topic(row: Assignment, text: str) -> str:
    resolution = typed.topic(text, facet_code=row.axis.facet_code or "")
    if resolution.match:
        return resolution.match.code
    others = [node for node in resolution.choices if node.code != row.node_id]
    raise ChooseTopic(_("Choose one of these topics.") if others else _("No other topic of this axis matches."))


def summary(outcome: Outcome) -> str:
    parts = []
    if outcome.decided:
        parts.append(
            _("Decided: %(decided)s. Labels added: %(added)s, removed: %(removed)s. Request: %(requests)s.")
            % {
                "decided": intcomma(outcome.decided),
                "added": intcomma(outcome.labels_added),
                "removed": intcomma(outcome.labels_removed),
                "requests": ", ".join(outcome.request_codes),
            }
        )
    if outcome.labels_kept:
        parts.append(kept_in_words(outcome.labels_kept))
    if outcome.waiting:
        parts.append(_("Waiting for another reviewer: %(count)s.") % {"count": intcomma(outcome.waiting)})
    return " ".join(parts)


def announcement(request: HttpRequest, row: Assignment, outcome: Outcome) -> str:
    values = {"topic": row.node.label, "request": ", ".join(outcome.request_codes)}
    if outcome.waiting:
        return _("Your vote on “%(topic)s” is recorded. It waits for another reviewer.") % values
    if outcome.other_topic:
        return _("Rejected “%(topic)s” · %(request)s") % values + f". {OTHER_TOPIC[outcome.other_topic]}"
    done = DONE[action_of(request)] % values
    return f"{done}. {kept_in_words(outcome.labels_kept)}" if outcome.labels_kept else done
