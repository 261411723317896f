"""What the changes to one official topic have in common."""

from typing import Any

from django.utils.translation import gettext as _

from governance.audit.models import Event
from governance.council.kinds import Change, Description, Payload
from governance.council.models import Motion
from governance.host.models import LabelRule, Node
from governance.topics.models import COLLECTION
from governance.topics.selectors import impact, vocabulary
from governance.topics.services import locking
from governance.ui.links import url_of


class TopicChange(Change):
    """The payload has `axis_code` and `code`."""

    target_collection = COLLECTION
    may_pass_alone = True
    # The columns whose change since filing makes the request stale.
    watched: tuple[str, ...] = ("name", "name_en", "status", "replaced_by")

    def target(self, payload: Payload) -> str:
        return str(payload["code"])

    def involved(self, payload: Payload) -> list[str]:
        return [payload["code"]]

    def lock(self, payload: Payload) -> None:
        locking.lock_topics(payload["axis_code"])

    def lock_to_apply(self, payload: Payload) -> None:
        locking.take_axis_alone(payload["axis_code"])
        self.check(payload)  # Decisions and imports went on until now.

    def snapshot(self, payload: Payload) -> Any:
        rows = Node.objects.filter(code__in=self.involved(payload)).values("code", *self.watched)
        return {row["code"]: row for row in rows}

    def topic(self, payload: Payload) -> Node:
        return vocabulary.official(payload["code"], vocabulary.open_axis(payload["axis_code"]))

    def description(self, payload: Payload, question: str, **parts: Any) -> Description:
        code = payload["code"]
        return Description(question, entities_touched=self._touched(code), target_url=url_of("topic", code), **parts)

    def _touched(self, code: str) -> int | None:
        """A merge or a split empties the topic, so its audit entry keeps the count."""
        applied = Motion.objects.filter(kind=self.kind, target=code, outcome=Motion.Outcome.APPLIED)
        entries = Event.objects.filter(request_code__in=applied.values("request__code"), details__has_key="entities")
        if entry := entries.order_by("pk").last():
            return impact.entities(code) or entry.details["entities"]
        return impact.entities(code)


def named(code: str | None) -> str:
    """A topic's name with its code, or the words for having no parent."""
    if not code:
        return _("None: a root topic")
    node = Node.objects.filter(code=code).first()
    return f"{node.label} ({code})" if node else code


def rule_warnings(code: str) -> list[str]:
    rules = LabelRule.objects.filter(result_label=code, status="active").order_by("pk")
    warning = _("The label rule “%(rule)s” will go on giving %(code)s until its owner changes it.")
    return [warning % {"rule": rule.name, "code": code} for rule in rules[:10]]
