"""What codes are called, read for a whole page at once."""

from collections.abc import Iterable

from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString

from governance.host.models import Birth, Node
from governance.host.selectors import entities
from governance.ui import links

AXES = "axis_registry"


class Names:
    def __init__(self, codes: Iterable[str | None]) -> None:
        wanted = {code for code in codes if code}
        self.topics = {node.code: node.label for node in Node.objects.filter(code__in=wanted)}
        births = Birth.objects.filter(entity_code__in=wanted - self.topics.keys())
        described = entities.describe(births.values_list("collection_name", "entity_code"))
        self.entities = {entity.code: entity for entity in described.values()}

    def topic(self, code: str) -> SafeString:
        return links.link("topic", code, self.topics.get(code))

    def entity(self, code: str) -> SafeString:
        return links.link("entity", code, self.entities[code].label if code in self.entities else None)

    def pair(self, entity: str, topic: str) -> SafeString:
        return format_html("{} → {}", self.entity(entity), self.topic(topic))

    def anything(self, code: str) -> SafeString:
        """A link if the text is the code of a topic, an axis or an entity."""
        if code in self.topics:
            return self.topic(code)
        if code not in self.entities:
            return conditional_escape(code)
        entity = self.entities[code]
        return links.link("axis" if entity.collection == AXES else "entity", code, entity.label)
