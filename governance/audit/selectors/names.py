"""What codes are called, and were called, read for a whole page at once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from governance.audit.records import history_of
from governance.host.models import Birth, Node
from governance.host.selectors import entities
from governance.ui import links

AXES = "axis_registry"
MOST_RENAMES = 2000


@dataclass(frozen=True)
class Moment:
    """A time in the past, and the audit entry whose rows hold the wording nearest before it."""

    at: datetime
    event_id: int | None = None

    @classmethod
    def of(cls, record: Any) -> "Moment":
        return cls(record.history_date, record.history_event_id)


@dataclass(frozen=True)
class Wording:
    """What something was called from `since` on and, for a rename, before it."""

    since: datetime
    name: str
    earlier_name: str = ""


class Names:
    """With `event_ids`, each method takes a `Moment`, and gives the name of that time with today's beside it.

    An assignment keeps the words that it was proposed and decided in. For anything else, and for assignments from
    before they were kept, only the renames that the console made are known.
    """

    def __init__(self, codes: Iterable[str | None], event_ids: Iterable[int] | None = None) -> None:
        wanted = {code for code in codes if code}
        self.topics = {node.code: node.label for node in Node.objects.filter(code__in=wanted)}
        births = Birth.objects.filter(entity_code__in=wanted - self.topics.keys())
        described = entities.describe(births.values_list("collection_name", "entity_code"))
        self.entities = {entity.code: entity for entity in described.values()}
        self.kept: dict[tuple[int | None, str], Wording] = {}
        self.renames: dict[str, list[Wording]] = defaultdict(list)
        if event_ids is not None:
            self._read_kept(list(event_ids))
            self._read_renames()

    def topic(self, code: str, moment: Moment | None = None) -> SafeString:
        return self._link("topic", code, self.topics.get(code), moment)

    def entity(self, code: str, moment: Moment | None = None) -> SafeString:
        return self._link("entity", code, self.entities[code].label if code in self.entities else None, moment)

    def pair(self, entity: str, topic: str, moment: Moment | None = None) -> SafeString:
        return format_html("{} → {}", self.entity(entity, moment), self.topic(topic, moment))

    def anything(self, code: str, moment: Moment | None = None) -> SafeString:
        """A link if the text is the code of a topic, an axis or an entity."""
        if code in self.topics:
            return self.topic(code, moment)
        if code not in self.entities:
            return conditional_escape(code)
        entity = self.entities[code]
        return links.link("axis", code, entity.label) if entity.collection == AXES else self.entity(code, moment)

    def plain(self, code: str, moment: Moment) -> str:
        """A topic's name or an entity's title as text: that of the time if it is known, and otherwise today's."""
        today = self.topics.get(code) or (self.entities[code].label if code in self.entities else code)
        return self._name_at(code, moment) or today

    def _link(self, kind: str, code: str, today: str | None, moment: Moment | None) -> SafeString:
        return then_and_now(kind, code, self._name_at(code, moment) if moment else None, today)

    def _name_at(self, code: str, moment: Moment) -> str | None:
        renames = self.renames[code]
        known = [rename for rename in renames if rename.since <= moment.at]
        if kept := self.kept.get((moment.event_id, code)):
            return max([kept, *known], key=lambda wording: wording.since).name
        following = next((rename for rename in renames if rename.since > moment.at), None)
        if following:
            return following.earlier_name
        return known[-1].name if known else None

    def _read_kept(self, event_ids: list[int]) -> None:
        history = history_of("review.assignment").objects.order_by().defer("evidence", "provenance")
        for record in history.filter(entity_code__in=list(self.entities), history_event_id__in=event_ids):
            # Being superseded leaves a row's words as they were.
            since = (record.decided_at or record.created_at) if record.status == "superseded" else record.history_date
            topic = record.topic_name and Node(name=record.topic_name, name_en=record.topic_name_en).label
            for code, name in ((record.entity_code, record.entity_title), (record.node_id, topic)):
                earlier = self.kept.get((record.history_event_id, code))
                if name and (earlier is None or earlier.since < since):
                    self.kept[record.history_event_id, code] = Wording(since, name)

    def _read_renames(self) -> None:
        for record in _renames("host.node", self.topics, ["name", "name_en"]):
            now = {"name": record.name, "name_en": record.name_en}
            before = {field: record.history_before.get(field, value) for field, value in now.items()}
            self.renames[record.code].append(Wording(record.history_date, Node(**now).label, Node(**before).label))
        for record in _renames("host.importedentity", self.entities, ["title"]):
            self.renames[record.code].append(Wording(record.history_date, record.title, record.history_before["title"]))


def then_and_now(kind: str, code: str, then: str | None, today: str | None) -> SafeString:
    """A kept title may be cut short, which is no difference."""
    if not then or (today and (then == today or (len(then) >= entities.LONGEST_KEPT_TITLE and today.startswith(then)))):
        return links.link(kind, code, today)
    if today in (None, code):
        return links.link(kind, code, then)
    return format_html(
        '{} <span class="quiet">({})</span>', links.link(kind, code, then), _("now “%(name)s”") % {"name": today}
    )


def _renames(label: str, codes: Iterable[str], fields: list[str]) -> list[Any]:
    found = history_of(label).objects.filter(code__in=list(codes), history_before__has_any_keys=fields)
    return list(found.only("code", "history_date", "history_before", *fields).order_by("history_id")[:MOST_RENAMES])
