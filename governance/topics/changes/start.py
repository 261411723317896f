"""Activates a new axis and makes its first topics official, on one vote from each member."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.core.errors import Refusal
from governance.council import actions
from governance.council.kinds import Description, Difference, Payload
from governance.council.models import QuorumPolicy
from governance.council.quorum import stricter
from governance.host.models import Request
from governance.registry.changes import ActivateAxis
from governance.registry.selectors import owners
from governance.registry.services.locking import lock_registry
from governance.topics.changes.register import Register
from governance.topics.selectors import payloads

TOPICS = Register()


class StartAxis(ActivateAxis):
    """The payload is that of `Register`, for an axis that is still a draft."""

    kind = "axis_start"

    def title(self, payload: Payload) -> str:
        count = payloads.length(payload, "nodes")
        text = ngettext("Start axis %(code)s with %(count)d topic", "Start axis %(code)s with %(count)d topics", count)
        return text % {"code": payload["axis_code"], "count": count}

    def quorum(self, policy: QuorumPolicy, recused: str) -> QuorumPolicy:
        """It is never an easier way to a topic's birth."""
        return stricter(policy, actions.policy_for(TOPICS.action.code))

    def lock(self, payload: Payload) -> None:
        lock_registry()
        TOPICS.lock(payload)
        super().lock(payload)

    def check(self, payload: Payload) -> None:
        super().check(payload)
        TOPICS.check(payload)
        # While the axis's own action is unclaimed, the request can be filed and waits for the operator.
        if not actions.unclaimed(self.action.code) and (blocker := actions.unclaimed(TOPICS.action.code)):
            raise Refusal(blocker)

    def apply(self, payload: Payload, request: Request) -> None:
        super().apply(payload, request)
        TOPICS.apply(payload, request)

    def describe(self, payload: Payload, before: Any) -> Description:
        of_axis, of_topics = super().describe(payload, before), TOPICS.describe(payload, None)
        count = payloads.length(payload, "nodes")
        question = ngettext(
            "Make “%(name)s” an official axis, with %(count)d topic?",
            "Make “%(name)s” an official axis, with %(count)d topics?",
            count,
        )
        short = self._in_short(payload, before)
        rest = [line for line in of_axis.differences if line.label not in {each.label for each in short}]
        return replace(
            of_axis,
            question=question % {"name": self.axis(payload), "count": count},
            differences=[*short, *of_topics.differences, *rest],
            irreversible=[*of_axis.irreversible, *of_topics.irreversible],
            warnings=[*of_axis.warnings, *of_topics.warnings],
        )

    def _in_short(self, payload: Payload, before: Payload) -> list[Difference]:
        filed = self.axis(payload)
        vars(filed).update(before)
        owner = owners.accountable(filed)
        limit = _("At most %(limit)d") % {"limit": filed.label_limit} if filed.label_limit else _("No limit")
        return [
            Difference(_("Labels per entity"), None, limit),
            Difference(_("Owner"), None, owners.name_of(owner.owner) if owner else filed.owner_scope_ref),
        ]
