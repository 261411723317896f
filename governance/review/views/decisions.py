"""Carries out the decision that a card's form posted, and words the result."""

from django import forms
from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import HttpRequest
from django.utils.translation import gettext as _

from governance.core.errors import Refusal, Stale
from governance.host.models import Node
from governance.host.selectors import nodes, typed
from governance.review import services
from governance.review.models import Assignment
from governance.review.selectors import card
from governance.review.selectors.assessment import Blocker, Decision
from governance.review.services.promotion import Outcome
from governance.ui import pages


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
    row = Assignment.objects.select_related("node").filter(pk=form.cleaned_data["id"]).first()
    if row is None:
        raise Stale(Blocker.MISSING.label)
    row.revision = form.cleaned_data["revision"]
    return row


def carry_out(request: HttpRequest, row: Assignment) -> Outcome:
    user = pages.user_of(request)
    data = request.POST
    reason = data.get("reason", "").strip()
    if "topic" in data or data.get("action") == "change":
        code = data.get("topic") or _one_topic(row, data.get("topic_text", ""))
        return services.change_topic(actor=user, id=row.pk, node_code=code, reason=reason, revision=row.revision)
    action = Decision.REJECT if "quick" in data else data.get("action", "")
    if action not in Decision.values:
        raise Refusal(_("Choose approve, reject or retract."))
    replace = action == Decision.APPROVE and bool(data.get("replaces"))
    if replace and data["replaces"] != _current_values(row):
        raise Refusal(_("The entity's current value has changed. Look again before you replace it."))
    return services.decide(
        actor=user,
        decision=Decision(action),
        ids=[row.pk],
        reason=": ".join(part for part in (data.get("quick"), reason) if part),
        revisions={row.pk: row.revision},
        replace=replace,
    )


def _current_values(row: Assignment) -> str:
    same_axis = [other for other in card.neighbours(row) if other["facet_id"] == row.node.facet_id]
    return ",".join(sorted(node.code for node in card.official_values(same_axis)))


def topic_matches(row: Assignment, text: str) -> list[Node]:
    found = nodes.search(text, facet_code=row.axis.facet_code or "", active_only=True, limit=9)
    return [node for node in found if node.code != row.node_id]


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
    if outcome.waiting:
        parts.append(_("Waiting for another reviewer: %(count)s.") % {"count": intcomma(outcome.waiting)})
    return " ".join(parts)


def announcement(request: HttpRequest, row: Assignment, outcome: Outcome) -> str:
    values = {"topic": row.node.label, "request": ", ".join(outcome.request_codes)}
    action = request.POST.get("action")
    if outcome.waiting:
        return _("Your vote on “%(topic)s” is recorded. It waits for another reviewer.") % values
    if action == Decision.APPROVE:
        return _("Approved “%(topic)s” · %(request)s") % values
    if action == Decision.RETRACT:
        return _("Retracted “%(topic)s” · %(request)s") % values
    if action == "change" or "topic" in request.POST:
        return _("Rejected “%(topic)s” · %(request)s. The other topic waits for a second reviewer.") % values
    return _("Rejected “%(topic)s” · %(request)s") % values
