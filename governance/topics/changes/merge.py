"""Merges one topic into another."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from governance.audit import host_writes
from governance.audit.recording import current
from governance.core import sql
from governance.core.errors import Refusal
from governance.council.actions import Action
from governance.council.kinds import Description, Difference, Payload
from governance.host.models import Node, Request
from governance.review.selectors import tally
from governance.topics.changes.base import TopicChange, named, rule_warnings
from governance.topics.models import WAITING, ProposedTopic, State
from governance.topics.selectors import impact, vocabulary
from governance.topics.selectors.hierarchy import Misplaced, Place, TopicTree
from governance.topics.services import links, reassignment, writes


class Merge(TopicChange):
    """The payload's `into` is the topic that remains."""

    kind = "topic_merge"
    action = Action(
        "merge_topic_nodes", "high", gettext_noop("Merge a topic into another, with its candidates and labels")
    )

    def title(self, payload: Payload) -> str:
        return _("Merge topic %(code)s into %(into)s") % {
            "code": named(payload["code"]),
            "into": named(payload["into"]),
        }

    def involved(self, payload: Payload) -> list[str]:
        return [payload["code"], payload["into"]]

    def check(self, payload: Payload) -> None:
        self._plan(payload)

    def apply(self, payload: Payload, request: Request) -> None:
        source, target, placed = self._plan(payload)
        writes.place(placed)
        host_writes.update(source, status=State.DEPRECATED.value, replaced_by=target.code)
        ProposedTopic.objects.filter(parent_code=source.code, state__in=WAITING).update(parent_code=target.code)
        current().details |= {"into": target.code, "entities": impact.entities(source.code)}
        current().details |= reassignment.merge(source.code, target.code)
        links.hand_over(source, target)

    def describe(self, payload: Payload, before: Any) -> Description:
        code, into = payload["code"], payload["into"]
        warnings = rule_warnings(code)
        if children := Node.objects.filter(parent__code=code).exclude(code=into).count():
            warnings.append(_("Topics that move under %(into)s: %(count)d.") % {"into": into, "count": children})
        small = all(counts.total() <= impact.MOST_COUNTED for counts in tally.of_nodes([code, into]).values())
        if small and (overruled := sql.value(sql.load("topics/reassignment/overruled"), payload)):
            warning = _("Entities that get %(into)s although a reviewer once turned it down for them: %(count)d.")
            warnings.append(warning % {"into": into, "count": overruled})
        return self.description(
            payload,
            _("Merge %(topic)s into %(into)s?") % {"topic": named(code), "into": named(into)},
            differences=[
                Difference(_("Status"), State.ACTIVE.label, State.DEPRECATED.label),
                Difference(_("Replaced by"), None, named(into)),
            ],
            irreversible=[
                _("Its labels, candidates and links pass to %(into)s. A merge cannot be undone.")
                % {"into": named(into)}
            ],
            warnings=warnings,
        )

    def _plan(self, payload: Payload) -> tuple[Node, Node, list[Place]]:
        axis, source = vocabulary.open_axis(payload["axis_code"]), vocabulary.topic(payload["code"])
        # A deprecated topic still has labels, and other programs may go on adding to one that was merged.
        if source.status != State.DEPRECATED or source.replaced_by not in {None, payload["into"]}:
            source = self.topic(payload)
        target = vocabulary.official(payload["into"], axis, field="into")
        if source == target:
            raise Refusal(_("A topic cannot be merged into itself."), field="into")
        tree = TopicTree()
        tree.load([source.code, target.code])
        tree.broader.pop(source.code, None)
        for broader in tree.broader.values():
            broader.discard(source.code)
        parents: dict[str, str | None] = dict.fromkeys(tree.children(source.code), target.code)
        if source.code in _ancestors(tree, target.code):
            parents[target.code] = tree.places[source.code].parent
        try:
            return source, target, tree.rearrange(parents)
        except Misplaced as refusal:
            raise Refusal(refusal, field="into") from None


def _ancestors(tree: TopicTree, code: str) -> set[str]:
    found: set[str] = set()
    while (parent := tree.places[code].parent) and parent not in found:
        found.add(code := parent)
    return found
