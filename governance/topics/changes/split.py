"""Splits a topic into parts, and returns its assignments to review."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from governance.audit import host_writes
from governance.audit.recording import current
from governance.core.errors import Refusal
from governance.council import actions
from governance.council.actions import Action
from governance.council.kinds import Description, Difference, Payload
from governance.host.models import Node, Request
from governance.host.models.requests import Risk
from governance.review.selectors import tally
from governance.topics.changes.base import TopicChange, named, rule_warnings
from governance.topics.changes.register import Register
from governance.topics.drafts import Draft
from governance.topics.models import WAITING, ProposedTopic, State
from governance.topics.selectors import edges, impact, placement, vocabulary
from governance.topics.selectors.hierarchy import Place, TopicTree
from governance.topics.services import edge_writes, reassignment, writes

MOST_PARTS = 10


class Split(TopicChange):
    """The payload's `parts` are the codes of official topics. Its `new_parts` are born beside the topic."""

    kind = "topic_split"
    action = Action("split_topic_node", "high", gettext_noop("Split a topic, and review its labels again"))
    watched = (*TopicChange.watched, "parent__code")

    def title(self, payload: Payload) -> str:
        return _("Split topic %(code)s into %(parts)s") % {
            "code": named(payload["code"]),
            "parts": ", ".join(_codes(payload)),
        }

    def involved(self, payload: Payload) -> list[str]:
        return [payload["code"], *_codes(payload)]

    def check(self, payload: Payload) -> None:
        self._plan(payload)

    def apply(self, payload: Payload, request: Request) -> None:
        source, drafts, placed = self._plan(payload)
        if drafts:
            writes.activate(vocabulary.open_axis(payload["axis_code"]), drafts, placed)
            ProposedTopic.objects.filter(code__in=[draft.code for draft in drafts]).update(state=State.ACTIVE)
        tree = TopicTree()
        writes.place(tree.rearrange(dict.fromkeys(tree.children(source.code), tree.places[source.code].parent)))
        host_writes.update(source, status=State.DEPRECATED.value)
        for link in edges.of(source.code):
            edge_writes.end(link)
        current().details |= {"parts": _codes(payload), "entities": impact.entities(source.code)}
        current().details |= reassignment.split(source.code, _codes(payload))

    def describe(self, payload: Payload, before: Any) -> Description:
        code = payload["code"]
        differences = [Difference(_("Status"), State.ACTIVE.label, State.DEPRECATED.label)]
        differences += [Difference(_("Part"), None, named(part)) for part in payload["parts"]]
        differences += [
            Difference(_("New part"), None, "{name} ({code})".format(**new)) for new in payload["new_parts"]
        ]
        irreversible = [_("Each entity is proposed for every part. Approved ones lose their label until reviewed.")]
        if payload["new_parts"]:
            irreversible.append(_("The code of each new part is taken for good."))
        warnings = rule_warnings(code)
        if children := Node.objects.filter(parent__code=code).count():
            warnings.append(_("Topics that move up a level: %(count)d.") % {"count": children})
        labels = impact.labels([code], impact.MOST_COUNTED).get(code)
        if labels is None or labels.value > tally.of_nodes([code])[code]["approved"]:
            warnings.append(_("Labels that no review put there stay on the deprecated topic."))
        question = _("Split %(topic)s into %(count)d topics?") % {"topic": named(code), "count": len(_codes(payload))}
        return self.description(
            payload, question, differences=differences, irreversible=irreversible, warnings=warnings
        )

    def _plan(self, payload: Payload) -> tuple[Node, list[Draft], list[Place]]:
        axis, source, codes = vocabulary.open_axis(payload["axis_code"]), self.topic(payload), _codes(payload)
        if not axis.is_reviewed:
            raise Refusal(_("Only a topic of a reviewed axis can be split, because its labels return to review."))
        if not 2 <= len(codes) <= MOST_PARTS or len({source.code, *codes}) <= len(codes):
            raise Refusal(_("Name 2 to %(most)d different parts, other than the topic itself.") % {"most": MOST_PARTS})
        for code in payload["parts"]:
            vocabulary.official(code, axis)
        if not payload["new_parts"]:
            return source, [], []
        self._check_may_register()
        if waiting := ProposedTopic.objects.filter(code__in=codes, state__in=WAITING).first():
            raise Refusal(_("Topic %(code)s waits in the topic queue. Decide it first.") % {"code": waiting.code})
        parent = source.parent.code if source.parent else None
        drafts = [replace(Draft(**new), parent_code=parent) for new in payload["new_parts"]]
        return source, drafts, placement.place_drafts(axis, drafts, TopicTree(), now=True)

    def _check_may_register(self) -> None:
        """A split must not be an easier way to a birth."""
        if blocker := actions.unclaimed(Register.action.code):
            raise Refusal(blocker)
        own, needed = (actions.policy_for(action.code).risk_level for action in (self.action, Register.action))
        if Risk.values.index(own) < Risk.values.index(needed):
            raise Refusal(_("A new topic needs more votes than a split. Propose the parts first, then split."))


def _codes(payload: Payload) -> list[str]:
    return [*payload["parts"], *(new["code"] for new in payload["new_parts"])]
