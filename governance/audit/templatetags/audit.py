"""`{% load audit %}`: the names of actions, and badges for an entry."""

from typing import Any

from django import template
from django.utils.html import format_html_join
from django.utils.translation import gettext as _

from governance.audit.models import Event
from governance.audit.selectors import actions, arrival
from governance.core.actors import Channel
from governance.core.roles import Role
from governance.host.models import Request, Vote
from governance.ui.content import badge

register = template.Library()

register.filter("action_name", actions.name_of)


@register.filter
def channel_badge(channel: str) -> str:
    return badge(channel, dict(Channel.choices).get(channel))


@register.filter
def outcome_badges(event: Event) -> str:
    """How a vote went or what it settled, the role concerned, or that an approval overrode the threshold."""
    details = event.details if isinstance(event.details, dict) else {}
    labels = dict([*Vote.Decision.choices, *Request.Status.choices])
    state, role = str(details.get("outcome") or details.get("decision")), details.get("role")
    badges = [badge(state, labels[state])] if state in labels else []
    if role in Role.values:
        badges.append(badge("role", Role(role).label))
    if details.get("override"):
        badges.append(badge("warning", _("Override")))
    return format_html_join(" ", "{}", ((shown,) for shown in badges))


@register.inclusion_tag("audit/arrival.html")
def arrival_facts(assignment: Any) -> dict[str, Any]:
    """Terms for a list of facts: who or what really wrote this proposal, and when."""
    return {"assignment": assignment, "arrival": arrival.of(assignment)}
