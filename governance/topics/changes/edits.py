"""Renames, moves and deprecates an official topic."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from governance.audit import host_writes
from governance.core.errors import Refusal
from governance.council.actions import Action
from governance.council.kinds import Description, Difference, Payload
from governance.host.models import Node, Request
from governance.review.selectors import tally
from governance.topics.changes.base import TopicChange, named, rule_warnings
from governance.topics.drafts import BadTopics, Draft, longest_texts, text_problems
from governance.topics.models import State
from governance.topics.selectors import similarity, vocabulary
from governance.topics.selectors.hierarchy import Place, TopicTree
from governance.topics.services import writes

TEXTS = ("name", "name_en", "description")


class Rename(TopicChange):
    kind = "topic_rename"
    action = Action("rename_topic_node", "medium", gettext_noop("Change a topic's names or description"))
    watched = (*TEXTS, "status")

    def title(self, payload: Payload) -> str:
        return _("Rename topic %(code)s to %(name)s") % (payload | {"code": named(payload["code"])})

    def check(self, payload: Payload) -> None:
        node = self.topic(payload)
        if problems := list(text_problems(self._draft(payload), longest_texts(), new_code=False)):
            raise BadTopics(problems)
        if all((getattr(node, column) or None) == payload[column] for column in TEXTS):
            raise Refusal(_("That is how the topic reads now. Change a name or the description."))

    def apply(self, payload: Payload, request: Request) -> None:
        host_writes.update(self.topic(payload), **{column: payload[column] for column in TEXTS})

    def describe(self, payload: Payload, before: Any) -> Description:
        old = before[payload["code"]]
        differences = [
            Difference(str(Node._meta.get_field(column).verbose_name), old[column], payload[column])  # type: ignore[union-attr]
            for column in TEXTS
            if (old[column] or None) != payload[column]
        ]
        warnings = [
            _("“%(name)s” resembles “%(other)s” (%(code)s).")
            % {"name": payload["name"], "other": other.name, "code": other.code}
            for other in similarity.Names(payload["axis_code"]).like(self._draft(payload))
        ]
        question = _("Reword the topic “%(name)s” (%(code)s)?") % old
        return self.description(payload, question, differences=differences, warnings=warnings)

    def _draft(self, payload: Payload) -> Draft:
        return Draft(payload["code"], **{column: payload[column] for column in TEXTS})


class Move(TopicChange):
    kind = "topic_move"
    action = Action("move_topic_node", "medium", gettext_noop("Give a topic another parent"))
    watched = ("status", "parent__code")

    def title(self, payload: Payload) -> str:
        names = {"code": named(payload["code"]), "parent_code": named(payload["parent_code"])}
        if payload["parent_code"]:
            return _("Move topic %(code)s to %(parent_code)s") % names
        return _("Move topic %(code)s to the root") % names

    def check(self, payload: Payload) -> None:
        self._plan(payload)

    def apply(self, payload: Payload, request: Request) -> None:
        writes.place(self._plan(payload))

    def describe(self, payload: Payload, before: Any) -> Description:
        code, parent = payload["code"], payload["parent_code"]
        question = _("Move %(topic)s under %(parent)s?") if parent else _("Make %(topic)s a root topic?")
        has_children = Node.objects.filter(parent__code=code).exists()
        return self.description(
            payload,
            question % {"topic": named(code), "parent": named(parent)},
            differences=[Difference(_("Parent"), named(before[code]["parent__code"]), named(parent))],
            warnings=[_("The topics under it move with it.")] if has_children else [],
        )

    def _plan(self, payload: Payload) -> list[Place]:
        node, parent = self.topic(payload), payload["parent_code"]
        if parent:
            vocabulary.official(parent, vocabulary.open_axis(payload["axis_code"]), field="parent_code")
        if parent == (node.parent.code if node.parent else None):
            raise Refusal(_("The topic is there already."), field="parent_code")
        return TopicTree().rearrange({node.code: parent})


class Deprecate(TopicChange):
    kind = "topic_deprecate"
    action = Action("deprecate_topic_node", "medium", gettext_noop("Stop giving a topic to entities"))

    def title(self, payload: Payload) -> str:
        return _("Deprecate topic %(code)s") % {"code": named(payload["code"])}

    def check(self, payload: Payload) -> None:
        children = self.topic(payload).children.filter(status=State.ACTIVE).order_by("code")
        if codes := list(children.values_list("code", flat=True)[:10]):
            raise Refusal(
                _("Move or deprecate the active topics under it first: %(codes)s.") % {"codes": ", ".join(codes)}
            )

    def apply(self, payload: Payload, request: Request) -> None:
        host_writes.update(self.topic(payload), status=State.DEPRECATED.value)
        writes.reject_waiting([payload["code"]], request.code)

    def describe(self, payload: Payload, before: Any) -> Description:
        code = payload["code"]
        counts = tally.of_nodes([code])[code]
        irreversible = [_("The topic takes no new labels, and only a new edition can restore it. Its labels stay.")]
        if waiting := counts.total() - counts["approved"]:
            irreversible.append(_("Candidates that are rejected with it: %(count)d.") % {"count": waiting})
        return self.description(
            payload,
            _("Deprecate %(topic)s?") % {"topic": named(code)},
            differences=[Difference(_("Status"), State.ACTIVE.label, State.DEPRECATED.label)],
            irreversible=irreversible,
            warnings=rule_warnings(code),
        )
