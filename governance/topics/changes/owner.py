"""Gives one topic another accountable owner than its axis's."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from governance.core.errors import Refusal, Unavailable
from governance.council.actions import Action
from governance.council.kinds import Description, Difference, Payload
from governance.host.models import Request
from governance.registry.selectors import owners
from governance.registry.selectors.owners import Accountable
from governance.registry.services import ownership
from governance.topics.changes.base import TopicChange, named
from governance.topics.selectors import vocabulary


class ChangeOwner(TopicChange):
    """The payload also has `owner`. The topic keeps its responsibility scope, or takes its axis's."""

    kind = "topic_owner"
    action = Action("change_topic_owner", "medium", gettext_noop("Change who is accountable for a topic"))

    def title(self, payload: Payload) -> str:
        return _("Make %(owner)s the owner of topic %(code)s") % (payload | {"code": named(payload["code"])})

    def snapshot(self, payload: Payload) -> Any:
        held = owners.recorded(owners.TOPIC, payload["code"])
        return {"owner": held and held.owner_gov_code}

    def check(self, payload: Payload) -> None:
        self.topic(payload)
        if blocker := owners.recording_blocker():
            raise Unavailable(blocker)
        if payload["owner"] not in {owner.code for owner in owners.active_owners() or []}:
            raise Refusal(_("There is no active owner %(value)s.") % {"value": payload["owner"]}, field="owner")
        if self.snapshot(payload)["owner"] == payload["owner"]:
            raise Refusal(_("That is already the topic's owner."), field="owner")

    def apply(self, payload: Payload, request: Request) -> None:
        held = owners.recorded(owners.TOPIC, payload["code"]) or owners.accountable(
            vocabulary.open_axis(payload["axis_code"])
        )
        scope = held.scope if held else owners.scope_for(payload["owner"], owners.scopes() or {})
        ownership.record(owners.TOPIC, [payload["code"]], Accountable(payload["owner"], scope))

    def describe(self, payload: Payload, before: Any) -> Description:
        earlier, new = before["owner"] and owners.name_of(before["owner"]), owners.name_of(payload["owner"])
        question = _("Make %(owner)s accountable for %(topic)s?") % {"owner": new, "topic": named(payload["code"])}
        return self.description(payload, question, differences=[Difference(_("Owner"), earlier, new)])
