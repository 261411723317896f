"""The contract has one label for all readers. A page names and sorts topics in its reader's language."""

from governance.core.collation import reads_english, sort_key
from governance.explorer.selectors.contract import Reading
from governance.host.models import Node as Topic


def in_readers_language(reading: Reading) -> Reading:
    codes = {code for node in reading.nodes for code in node.label_codes or []}
    found = Topic.objects.filter(code__in=codes).only("code", "name", "name_en", "sort")
    topics = {(topic.code, topic.name): topic for topic in found}
    places, english = {}, reads_english()
    for node in reading.nodes:
        if topic := topics.get((node.node_code, node.label)):
            node.label, node.other_label = topic.label, topic.other_label
            places[node] = (topic.sort is None, topic.sort, sort_key(topic.label, english=english))
        elif node.coordinates:
            for side in node.coordinates:
                if topic := topics.get((side["node_code"], side["label"])):
                    side["label"] = topic.label
            node.label = " × ".join(side["label"] for side in node.coordinates)
    given = reading.axis.node_filter
    if len(places) == len(reading.nodes) and not (isinstance(given, dict) and "map" in given):
        reading.nodes.sort(key=places.__getitem__)
    return reading
