"""`{% load audit %}`: the names of actions and channels."""

from django import template

from governance.audit import actions
from governance.core.actors import Channel
from governance.ui.content import badge

register = template.Library()

register.filter("action_name", actions.name_of)


@register.filter
def channel_badge(channel: str) -> str:
    return badge(channel, dict(Channel.choices).get(channel))
